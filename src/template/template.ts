import path from 'node:path'
import type {Entry, Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {parentOf} from '../common/paths'
import type {YamlFile} from '../yaml/read-yaml'
import type {Config} from './config-schema'

export const CONFIG_FILE = 'config.yml'
export const SAMPLE_FILE = 'sample.ns.yml'
export const INIT_FILES = ['general/init.ts', 'general/init.js']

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
}

const MOST_LINKS = 16

export function labelOf({label}: Pick<Template, 'label'>, file: string): string {
  return label === '' ? file : `${label}/${file}`
}

/** A file that ns itself reads. A link may lead to it, but only from inside: `meta/template` must stand alone. */
export function findFile(template: Pick<Template, 'files' | 'label'>, file: string): Entry | undefined {
  let current = file
  let entry = template.files.get(current)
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
