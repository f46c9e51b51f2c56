import {dump} from 'js-yaml'
import type {Data} from '../common/data'
import {fileEntry, type Tree} from '../common/entry'
import {PACKAGE_FILE} from '../common/paths'
import {peekJsonObject} from '../merge/data/json-text'
import {CONFIG_FILE, SAMPLE_FILE, type Template} from './template'

// A plain starter is loaded as a template whose files all lie in one folder, from which they are copied as they are.

const PLAIN_FOLDER = 'standard.plain/'
const SAMPLE = `# The project may add, edit and delete files freely. An upgrade leaves alone those that it has rewritten.
allow: [extra, edited, missing, rewritten]
# The copy of the starter is one file, which formatters, compilers and test runners pass by.
packTemplate: true
`

/** `generated` are the paths that no upgrade may touch, even where an earlier version had them among its files. */
export function wrapStarter(name: string, files: Tree, generated: readonly string[]): Tree {
  const config = dump({name, ...(generated.length > 0 && {ignore: generated})}, {lineWidth: -1})
  return new Map([
    [CONFIG_FILE, fileEntry(Buffer.from(config))],
    [SAMPLE_FILE, fileEntry(Buffer.from(SAMPLE))],
    ...[...files].map(([file, entry]) => [plainFileOf(file), entry] as const),
  ])
}

/** The output path of a template's file, if it is a plain starter's. */
export function plainPathOf(file: string): string | undefined {
  return file.startsWith(PLAIN_FOLDER) ? file.slice(PLAIN_FOLDER.length) : undefined
}

export function isPlain({files}: Pick<Template, 'files'>): boolean {
  for (const file of files.keys()) if (file.startsWith(PLAIN_FOLDER)) return true
  return false
}

export function packageJsonOfStarter({files}: Template): Data {
  return peekJsonObject(files.get(PLAIN_FOLDER + PACKAGE_FILE)?.bytes)
}

export function packageNameOf(starter: Template): string | undefined {
  const {name} = packageJsonOfStarter(starter)
  return typeof name === 'string' && name !== '' ? name : undefined
}

/** The template's file that gives a path of a plain starter. */
export function plainFileOf(path: string): string {
  return PLAIN_FOLDER + path
}
