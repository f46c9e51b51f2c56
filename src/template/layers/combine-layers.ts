import path from 'node:path'
import {groupBy} from '../../common/data'
import type {Entry} from '../../common/entry'
import type {InputError} from '../../common/errors'
import {baseName, isBelow, isWithin} from '../../common/paths'
import {errorAt} from '../../yaml/read-yaml'
import {loadTemplate} from '../load-template'
import {plainPathOf} from '../plain-starter'
import {parentsOf} from '../read-config'
import {CONFIG_FILE, type Giver, labelOf, type Layer, PARTIAL, type Template} from '../template'
import {combineConfigs, withIdentityOfFirst} from './combine-configs'

/** Where `ns` puts the parents in a copy. */
export const LAYERS_FOLDER = 'layers'

/** Where a layer was read from, if not from its folder in the copy. */
export type LayerPlaces = ReadonlyMap<string, Pick<Template, 'dir' | 'label'>>

/** Each layer runs its own code, with its own packages. */
const NOT_SHARED = /^(?:helpers\/|general\/init\.[jt]s$|package(?:-lock)?\.json$|config\.yml$)/

export function circleError(layers: readonly Template[], index: number): InputError {
  const names = layers.map(({label}) => label).join(' extends ')
  const message = `The templates extend each other in a circle: ${names}. Remove one of these from extends.`
  return errorAt((layers.at(-2) as Template).config, ['extends', index], message)
}

/** Whether a copy's `extends` is about layers. In a copy that an earlier release made, it is the author's own key. */
export function holdsLayers({config, files}: Template): boolean {
  return parentsOf(config.data).some(
    (parent) => parent.startsWith(`./${LAYERS_FOLDER}/`) || files.has(path.posix.join(parent, CONFIG_FILE)),
  )
}

/** Makes one template of a copy, in which every parent is a relative path that stays inside. */
export function combineLayers(copy: Template, places: LayerPlaces = new Map()): Template {
  const found = listLayers(copy, places)
  const layers = found.map((layer) => {
    const inner = found.filter(({folder}) => folder !== layer.folder && isBelow(folder, layer.folder))
    const isOwn = ([file]: [string, Entry]): boolean => !inner.some(({folder}) => isWithin(inCopy(layer, file), folder))
    return {...layer, files: new Map([...layer.files].filter(isOwn))}
  })
  return stackLayers(copy, layers)
}

/** Lays each layer over those before it. `copy` has the files of all of them, each layer's in its folder. */
export function stackLayers(copy: Template, layers: readonly Layer[]): Template {
  const files = new Map(copy.files)
  const givers = new Map<string, Giver[]>()
  for (const group of groupByName(layers)) {
    const last = group.at(-1) as Giver
    const hidden = group
      .filter(({layer}) => layer !== last.layer)
      .map((giver) => (giver.layer.folder === '' ? {...giver, source: `./${giver.file}`} : giver))
    for (const {file, layer} of hidden) if (layer.folder === '') files.delete(file)
    for (const {file, layer} of group.filter((giver) => giver.layer === last.layer)) {
      files.set(file, layer.files.get(file) as Entry)
      givers.set(file, [...hidden, {file, layer, source: inCopy(layer, file)}])
    }
  }
  const members = [...groupBy(layers, ({member = ''}) => member)]
  const configs = new Map(members.length > 1 ? members.map(([folder, own]) => [folder, configOf(own).data]) : [])
  const all = configOf(layers)
  const config = configs.size > 0 ? {...all, data: withIdentityOfFirst(all.data, [...configs.values()])} : all
  return {...copy, files, config, layering: {layers, configs, copy: copy.files, givers}}
}

function configOf(layers: readonly Layer[]): Template['config'] {
  return combineConfigs(layers.map(({config}) => config))
}

export function inCopy({folder}: {folder: string}, file: string): string {
  return folder === '' ? file : `${folder}/${file}`
}

export function filesBelow<T>(files: ReadonlyMap<string, T>, folder: string): Map<string, T> {
  const inside = [...files].filter(([file]) => isWithin(file, folder))
  return new Map(inside.map(([file, entry]) => [file.slice(folder.length + 1), entry]))
}

/** Parents first. One that two layers extend stands once, where it comes first. */
function listLayers(copy: Template, places: LayerPlaces): Layer[] {
  const layers: Layer[] = []
  const visit = (layer: Layer, children: readonly Layer[]): void => {
    const chain = [...children, layer]
    for (const [index, parent] of parentsOf(layer.config.data).entries()) {
      const folder = path.posix.join(layer.folder, parent, '.').replace(/^\.$/, '')
      const again = chain.find((child) => child.folder === folder)
      if (again) throw circleError([...chain, again], index)
      if (layers.some((known) => known.folder === folder)) continue
      const files = filesBelow(copy.files, folder)
      if (!files.has(CONFIG_FILE)) {
        const remedy = 'Restore it, or change extends in the template itself and run ns generate -t TEMPLATE.'
        throw errorAt(layer.config, ['extends', index], `The copy does not hold the layer "${parent}". ${remedy}`)
      }
      const {dir, label} = places.get(folder) ?? {dir: path.join(copy.dir, folder), label: labelOf(copy, folder)}
      visit({...copy, ...loadTemplate(dir, files, label), folder}, chain)
    }
    layers.push(layer)
  }
  visit({...copy, folder: ''}, [])
  return layers
}

/** What two files must share for the later to take the place of the earlier. */
function nameOf(file: string, {link}: Entry): string {
  if (file.startsWith('partials/') && PARTIAL.test(file)) return `partial ${baseName(file).replace(PARTIAL, '')}`
  if (plainPathOf(file) !== undefined) return `output ${plainPathOf(file)}`
  const output = /^(?:standard|fileTemplates)\/(.*)/s.exec(file)?.[1]
  if (output !== undefined) return `output ${link ? output : output.replace(/(?<=[^/])\.hbs$/, '')}`
  return `file ${file === 'generic.hbs' ? 'general/generic.hbs' : file}`
}

function groupByName(layers: readonly Layer[]): Giver[][] {
  const groups = new Map<string, Giver[]>()
  for (const layer of layers) {
    for (const [file, entry] of layer.files) {
      if (NOT_SHARED.test(file)) continue
      const name = nameOf(file, entry)
      groups.set(name, [...(groups.get(name) ?? []), {layer, file, source: inCopy(layer, file)}])
    }
  }
  return [...groups.values()]
}
