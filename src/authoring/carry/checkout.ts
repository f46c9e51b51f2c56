import path from 'node:path'
import type {SettingsFile} from '../../codebase/load-code-base'
import type {Data} from '../../common/data'
import {decode, encode, lineEndOf, toLf, withLineEnd} from '../../common/encoding'
import type {Entry} from '../../common/entry'
import {isWithin} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {createRenderer} from '../../render/handlebars/create-renderer'
import {prepareRender, type Rendering} from '../../render/prepare-render'
import {inCopy, stackLayers} from '../../template/layers/combine-layers'
import {loadHelpers} from '../../template/load-helpers'
import {isPlain, plainFileOf, plainPathOf} from '../../template/plain-starter'
import type {Layer, Template} from '../../template/template'

/** What a template is rendered with. */
export interface Answers {
  settings: SettingsFile
  codeDir: string
  packageJson: Data
}

/** New contents of sources, by their paths in the copy of all layers. `undefined` deletes one. */
export type SourceChanges = ReadonlyMap<string, Entry | undefined>

/** A template whose sources are being edited, in memory. Only those that lie in `dir` may be. */
export class Checkout {
  readonly changes = new Map<string, Entry | undefined>()
  private readonly own: Layer

  /** `editable` are the layers that were read from `dir`: its parents, and last its own. */
  constructor(
    readonly dir: string,
    private readonly layers: readonly Layer[],
    private readonly editable: readonly Layer[],
  ) {
    this.own = editable.at(-1) as Layer
  }

  /** As it is now, or would be with `more`. */
  template(more: SourceChanges = new Map()): Template {
    const layers = this.layers.map((layer) => {
      const files = new Map(layer.files)
      for (const [source, entry] of [...this.changes, ...more]) {
        const {layer: holder, file} = this.locate(source)
        if (holder === layer && entry) files.set(file, entry)
        else if (holder === layer) files.delete(file)
      }
      return {...layer, files, layering: undefined}
    })
    const first = layers.find(({folder}) => folder === '') as Layer
    if (layers.length === 1) return first
    const all = layers.flatMap((layer) =>
      [...layer.files].map(([file, entry]) => [inCopy(layer, file), entry] as const),
    )
    return stackLayers({...first, files: new Map(all)}, layers)
  }

  async rendering({settings, codeDir, packageJson}: Answers, more?: SourceChanges): Promise<Rendering> {
    return prepareRender(await createRenderer(this.template(more), loadHelpers), settings, codeDir)(packageJson)
  }

  change(changes: SourceChanges): void {
    for (const [source, entry] of changes) this.changes.set(source, entry)
  }

  /** As it is on the disk. */
  original(source: string): Entry | undefined {
    const {layer, file} = this.locate(source)
    return layer.files.get(file)
  }

  entry(source: string): Entry | undefined {
    return this.changes.has(source) ? this.changes.get(source) : this.original(source)
  }

  text(source: string): string {
    return toLf(decode(this.entry(source)?.bytes ?? Buffer.alloc(0)).text)
  }

  /** The source with another text, in its own encoding and line ends. */
  withText(source: string, text: string): Entry {
    const entry = this.entry(source) as Entry
    const {text: old, encoding} = decode(entry.bytes)
    return {...entry, bytes: encode(withLineEnd(text, lineEndOf(old)), encoding)}
  }

  /** The path from `dir`, if the source lies in it. */
  pathOf(source: string): string | undefined {
    const {layer, file} = this.locate(source)
    const isOurs = this.editable.includes(layer)
    return isOurs ? relativeWithin(this.dir, path.join(layer.dir, plainPathOf(file) ?? file)) : undefined
  }

  /** For a message. */
  placeOf(source: string): string {
    const {layer, file} = this.locate(source)
    return this.pathOf(source) ?? `${layer.label}/${plainPathOf(file) ?? file}`
  }

  /** The source that a file of the checkout's own layer has. A plain starter has only files that are copied. */
  sourceFor(file: string, output: string): string {
    return inCopy(this.own, this.isPlain() ? plainFileOf(output) : file)
  }

  isPlain(): boolean {
    return isPlain(this.own)
  }

  private locate(source: string): {layer: Layer; file: string} {
    const holders = this.layers.filter(({folder}) => folder === '' || isWithin(source, folder))
    const layer = holders.reduce((deepest, next) => (next.folder.length > deepest.folder.length ? next : deepest))
    return {layer, file: layer.folder === '' ? source : source.slice(layer.folder.length + 1)}
  }
}
