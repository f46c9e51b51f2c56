import path from 'node:path'
import type {Entry, Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {isWithin, parentOf} from '../common/paths'
import type {YamlFile} from '../yaml/read-yaml'
import type {Config} from './config-schema'

export const CONFIG_FILE = 'config.yml'
/** Where the copy has the templates that were added to the first. */
export const ADDED_FOLDER = 'added.layers'
export const SAMPLE_FILE = 'sample.ns.yml'
export const INIT_FILES = ['general/init.ts', 'general/init.js']

export const PARTIAL = /\.(?:hbs|handlebars)$/

export interface Template {
  dir: string
  /** Stands for `dir` in messages. */
  label: string
  files: Tree
  config: YamlFile<Config>
  /** Its files are in a pack, and `dir` is where they would lie. */
  isPacked?: boolean
  /** The code base that it is loaded for, whose `.npmrc` applies to the install of its packages. */
  codeDir?: string
  /** Set if it extends others. `files` then also has, under its own name, each file of a parent that none hides. */
  layering?: Layering
}

/** One template among those that make up another, with its own files and config. */
export interface Layer extends Template {
  /** In the copy. The code base's first template has ''. */
  folder: string
  /** The folder of the added template that it is, or is a parent of. */
  member?: string
}

/** One of a code base's templates, with its parents: the first, whose folder in the copy is '', or an added one. */
export interface Member {
  folder: string
  template: Template
}

export interface Layering {
  /** Parents first, and added templates last. */
  layers: readonly Layer[]
  /** Where templates were added: the config of each one alone, by its folder. */
  configs?: ReadonlyMap<string, Config>
  copy: Tree
  /** By the name under which the template has a file: the layers that give one of that name, in order. */
  givers: ReadonlyMap<string, readonly Giver[]>
}

export interface Giver {
  layer: Layer
  /** In the layer. */
  file: string
  /** In the copy. A file at its root that a later layer hides has `./` in front, since its name means that layer's. */
  source: string
}

const MOST_LINKS = 16

export function layersOf(template: Template): readonly Layer[] {
  return template.layering?.layers ?? [{...template, folder: ''}]
}

/** What a code base keeps of the template. */
export function copyOf({layering, files}: Template): Tree {
  return layering?.copy ?? files
}

/** As a message names a template or a layer. */
export function titleOf({config, label}: Template): string {
  return config.data.name?.toString() ?? label
}

/** The layers that give a file, of which the last is the one that the template shows. None if it has no layers. */
export function giversOf({layering}: Pick<Template, 'layering'>, file: string): readonly Giver[] {
  return layering?.givers.get(file) ?? []
}

/** Where the copy has a file of the template: a parent's lies in the folder of its layer. */
export function sourceInCopy(template: Pick<Template, 'layering'>, file: string): string {
  return giversOf(template, file).at(-1)?.source ?? file.replace(/^\.\//, '')
}

/** Each of a code base's templates writes the markers of its files in its own way. */
export function formatFor(template: Template, file: string): Config['format'] {
  const configs = template.layering?.configs
  return (configs?.get(memberOfFile(sourceInCopy(template, file))) ?? template.config.data).format
}

/** The folder of the template that a file of the copy belongs to. */
export function memberOfFile(file: string): string {
  return file.startsWith(`${ADDED_FOLDER}/`) ? file.split('/', 2).join('/') : ''
}

export function labelOf(template: Pick<Template, 'label' | 'layering'>, file: string): string {
  const inCopy = sourceInCopy(template, file)
  const holders = template.layering?.layers.filter(({folder}) => folder !== '' && isWithin(inCopy, folder)) ?? []
  const [layer] = holders.sort((a, b) => b.folder.length - a.folder.length)
  if (layer) return layer.label + inCopy.slice(layer.folder.length)
  return template.label === '' ? inCopy : `${template.label}/${inCopy}`
}

/** A file or a link, as it is. */
export function entryOfSource(template: Pick<Template, 'files' | 'layering'>, file: string): Entry | undefined {
  return template.layering?.copy.get(sourceInCopy(template, file)) ?? template.files.get(file)
}

/** A file that ns itself reads. A link may lead to it, but only from inside: `meta/template` must stand alone. */
export function findFile(template: Pick<Template, 'files' | 'label' | 'layering'>, file: string): Entry | undefined {
  let current = sourceInCopy(template, file)
  let entry = entryOfSource(template, file)
  for (let links = 0; entry?.link; links++) {
    current = path.posix.join(parentOf(current), entry.bytes.toString())
    entry = links < MOST_LINKS && !path.isAbsolute(entry.bytes.toString()) ? template.files.get(current) : undefined
    if (!entry) {
      throw new InputError('This link leads to no file of the template. Put a copy in its place.', {
        file: labelOf(template, file),
      })
    }
  }
  return entry
}

/** The first of several spellings of a file that the template has. */
export function firstPresent({files}: Template, candidates: readonly string[]): string | undefined {
  return candidates.find((file) => files.has(file))
}

/** The files below `folder` that match, by base name without the extension. */
export function filesByName(template: Template, folder: string, extension: RegExp): Map<string, string[]> {
  const byName = new Map<string, string[]>()
  for (const file of template.files.keys()) {
    if (!file.startsWith(`${folder}/`) || !extension.test(file)) continue
    const name = path.posix.basename(file).replace(extension, '')
    byName.set(name, [...(byName.get(name) ?? []), file])
  }
  return byName
}

export function sameNameError(template: Template, what: string, name: string, files: readonly string[]): InputError {
  const [first = '', second = ''] = files.map((file) => labelOf(template, file))
  return new InputError(`Two ${what}s are named "${name}": ${first} and ${second}. Rename one.`, {file: second})
}

/** The repository or package of a template that lies in its `template/` or `src/template/`; or else `dir` itself. */
export function outerFolderOf(dir: string): string {
  return dir.replace(/(?:[\\/]src)?[\\/]template$/, '')
}

export function categoryOf({config}: Template): string | undefined {
  return config.data.category?.toString()
}
