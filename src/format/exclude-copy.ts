import path from 'node:path'
import ignore from 'ignore'
import {applyEdits, modify, parse} from 'jsonc-parser'
import {readIfPresent} from '../codebase/surroundings'
import {isList, valueAt} from '../common/data'
import {lineEndOf} from '../common/encoding'
import type {Tree} from '../common/entry'
import {baseName, matchPaths, META, PACKAGE_FILE, TEMPLATE_COPY} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {peekJsonObject} from '../merge/data/json-text'
import type {Formatter} from './tools/formatter'

/** What keeps one formatter away from the copy of the template. */
export interface Exclusion {
  formatter: Formatter
  /** It may lie above the code base. */
  file: string
  /** In words. */
  change: string
  /** The file's text with the change. */
  text: string
}

const BIOME_CONFIG = '{"root": false, "files": {"includes": ["!**"]}}\n'
// Prettier's Handlebars knows no pragma, so the files are given a parser that does.
const PRETTIER_CONFIG = '{ "requirePragma": true, "parser": "babel" }\n'
const PROBE = '/standard/a'

/** The exclusions that the code base lacks. */
export function missingExclusions(formatters: readonly Formatter[], codeDir: string, copy: Tree): Exclusion[] {
  return formatters.flatMap((formatter) => {
    const found = EXCLUSIONS[formatter.name]?.(formatter, codeDir, copy)
    return found ? {...found, formatter} : []
  })
}

function textIn(file: string): string | undefined {
  return readIfPresent(file)?.toString()
}

function copyFrom(folder: string, codeDir: string): string {
  return relativeWithin(folder, path.join(codeDir, TEMPLATE_COPY)) ?? TEMPLATE_COPY
}

function isPrettierConfig(name: string, bytes: Buffer): boolean {
  if (name === PACKAGE_FILE) return 'prettier' in peekJsonObject(bytes)
  return /^(?:\.prettierrc|prettier\.config\.)/.test(name) && !name.endsWith('.hbs')
}

/** The nearest of a formatter's JSON configurations. */
function configOf(names: string[], folders: string[]): {file: string; text: string} | undefined {
  const files = folders.flatMap((folder) => names.map((name) => path.join(folder, name)))
  return files.map((file) => ({file, text: textIn(file) ?? ''})).find(({text}) => text !== '')
}

function textsAt(text: string, keys: string[]): string[] {
  const value = valueAt(parse(text), keys)
  return isList(value) ? value.map(String) : []
}

function withItems(
  {file, text}: {file: string; text: string},
  keys: string[],
  items: string[],
): Omit<Exclusion, 'formatter'> {
  const indent = /^[ \t]+/m.exec(text)?.[0] ?? '  '
  const formattingOptions = {insertSpaces: !indent.includes('\t'), tabSize: indent.length}
  const add = (own: string, item: string): string =>
    applyEdits(
      own,
      modify(own, [...keys, textsAt(own, keys).length], item, {formattingOptions, isArrayInsertion: true}),
    )
  return {file, change: `add "${items.join('" and "')}" to ${keys.join('.')}`, text: items.reduce(add, text)}
}

const EXCLUSIONS: Record<
  string,
  (formatter: Formatter, codeDir: string, files: Tree) => Omit<Exclusion, 'formatter'> | undefined
> = {
  // Prettier reads only the ignore file of the folder that it is run in.
  Prettier({root}, codeDir, files) {
    const [file, copy] = [path.join(root, '.prettierignore'), copyFrom(root, codeDir)]
    const text = textIn(file) ?? ''
    if (
      ignore()
        .add(text)
        .ignores(copy + PROBE)
    ) {
      return undefined
    }
    // A configuration in meta works from any folder, unless one in the copy overrides it.
    const own = path.join(codeDir, META, '.prettierrc')
    const isOverridden = [...files].some(([name, {bytes}]) => isPrettierConfig(baseName(name), bytes))
    if (!isOverridden && textIn(own)?.includes('requirePragma')) return undefined
    if (!isOverridden && root !== codeDir && textIn(own) === undefined) {
      return {file: own, change: `write ${PRETTIER_CONFIG.trim()}`, text: PRETTIER_CONFIG}
    }
    const [line, lineEnd] = [`/${copy.replace(/[*?[\]\\]/g, '\\$&')}`, lineEndOf(text)]
    return {file, change: `add the line ${line}`, text: `${text}${/[^\n]$/.test(text) ? lineEnd : ''}${line}${lineEnd}`}
  },
  Biome({root, major}, codeDir, files) {
    const names = ['biome.json', 'biome.jsonc']
    const config = configOf(names, [codeDir, root])
    const includes = config ? textsAt(config.text, ['files', major === 1 ? 'include' : 'includes']) : []
    const probe = config ? `${copyFrom(path.dirname(config.file), codeDir)}${PROBE}.ts` : ''
    const excludes = [
      ...includes.filter((glob) => glob.startsWith('!')),
      ...textsAt(config?.text ?? '', ['files', 'ignore']),
    ]
    const isOutside = includes.length > 0 && !matchPaths(includes.filter((glob) => !glob.startsWith('!')))(probe)
    const isExcluded = isOutside || matchPaths(excludes.map((glob) => glob.replace(/^!+/, '')))(probe)
    if (isExcluded) return undefined
    const top = config ?? {file: path.join(root, 'biome.json'), text: '{}\n'}
    const copy = copyFrom(path.dirname(top.file), codeDir)
    // Biome 1 reads only the configuration at the top. Biome 2 refuses to run if it finds a second one in the copy.
    if (major === 1) return withItems(top, ['files', 'ignore'], [copy])
    if ([...files.keys()].some((file) => names.includes(baseName(file)))) {
      return withItems(top, ['files', 'includes'], [...(includes.length > 0 ? [] : ['**']), `!${copy}`])
    }
    if (configOf(names, [path.join(codeDir, META)])) return undefined
    return {file: path.join(codeDir, META, 'biome.json'), change: `write ${BIOME_CONFIG.trim()}`, text: BIOME_CONFIG}
  },
  dprint({root}, codeDir) {
    const config = configOf(['dprint.json', 'dprint.jsonc', '.dprint.json', '.dprint.jsonc'], [codeDir, root])
    if (!config) return undefined
    const [copy, excludes] = [copyFrom(path.dirname(config.file), codeDir), textsAt(config.text, ['excludes'])]
    if (
      ignore()
        .add(excludes)
        .ignores(copy + PROBE)
    ) {
      return undefined
    }
    return withItems(config, ['excludes'], [copy])
  },
}
