import {laterSetting} from '../../codebase/later-settings'
import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf} from '../../common/data'
import {decode, encode, isBinary} from '../../common/encoding'
import type {Entry} from '../../common/entry'
import type {InputError} from '../../common/errors'
import {baseName} from '../../common/paths'
import {findFaults} from '../../merge/syntax/find-faults'
import {type Language, languageOf} from '../../merge/syntax/languages'
import {isPlain, packageJsonOfStarter, packageNameOf, plainPathOf} from '../../template/plain-starter'
import {layersOf, type Template} from '../../template/template'
import {errorAt} from '../../yaml/read-yaml'
import {isPlainYaml} from '../helpers/builtin-helpers'
import {findName, isFileName, type Occurrence, occurrencesOf, type Project, projectOf} from './find-name'
import {type NamePlace, withSpansReplaced} from './fit-to-syntax'

/** Applies `replace` of ns.yml to the files of a plain starter. */
export interface Replacer {
  inPath: (path: string) => string
  inFile: (path: string, entry: Entry) => Entry
}

interface Word {
  from: string
  to: string
  /** Set for the starter's package name, which is replaced only where it means the project. */
  project?: Project
}

type Place = NamePlace & {word: Word; to: string}

/** It means the same in a string, a comment and a plain scalar. */
const HARMLESS = /^[\p{L}\p{N}_][\p{L}\p{N}_ ./@+-]*$/u

const BEFORE_PACKAGE =
  /(?:"name":\s*"|\b(?:from|import|require)[\s(]*["']|\b(?:npx|bunx|(?:npm|pnpm|yarn|bun|nypm|deno) (?:i|install|add|dlx))(?: -\S+)* |\bnpm:|(?:npm|unpkg|phobia|esm\.sh|fury)\S*[/=]|^# )$/

export function createReplacer(template: Template, settings: SettingsFile): Replacer {
  const pairs = entriesOf(laterSetting(settings.data, 'replace')).filter(([from]) => from !== '')
  const starters = pairs.length === 0 ? [] : layersOf(template).filter(isPlain)
  const words = pairs
    .map(([from, to]): Word => {
      // The name that a starter had earlier stands for the same.
      const starter = starters.find((layer) => pairs.some(([name, own]) => own === to && name === packageNameOf(layer)))
      const paths = [...(starter?.files.keys() ?? [])].flatMap((file) => plainPathOf(file) ?? [])
      return {from, to: String(to), project: starter && projectOf(from, packageJsonOfStarter(starter), paths)}
    })
    .sort((a, b) => b.from.length - a.from.length)

  const inPath = (path: string): string =>
    withSpansReplaced(path, apart(words.filter(isInPaths).flatMap((word) => inNames(path, word))), ({to}) => to)
  const inFile = (path: string, entry: Entry): Entry => {
    if (words.length === 0 || isBinary(entry.bytes)) return entry
    const {text, encoding} = decode(entry.bytes)
    const replaced = entry.link ? inPath(text) : replaceIn(text, path, words, settings)
    return replaced === text ? entry : {...entry, bytes: encode(replaced, encoding)}
  }
  return {inPath, inFile}
}

/** A package may be called `app`, and `src/app/` is then still what a framework looks for. */
function isInPaths({from, project}: Word): boolean {
  return !project || !/^[a-z]+$/.test(from)
}

/** A package's scope is no part of a file's name. */
function inNames(text: string, word: Word): (Occurrence & Place)[] {
  const to = word.project ? baseName(word.to) : word.to
  return occurrencesOf(word.from, text).map((found) => ({...found, word, to}))
}

/** A scope belongs to the package, and not to its command, its repository or its folder. */
function nameAt({start}: NamePlace, text: string, {from, to}: Word): string {
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start)
  return from.startsWith('@') || !to.startsWith('@') || BEFORE_PACKAGE.test(before) ? to : baseName(to)
}

/** In order. Of two that overlap, the first and longer stays. */
function apart(places: readonly Place[]): Place[] {
  let end = 0
  return places.toSorted((a, b) => a.start - b.start).filter((place) => place.start >= end && (end = place.end))
}

function replaceIn(text: string, path: string, words: readonly Word[], settings: SettingsFile): string {
  const places = apart(
    words.flatMap((word): Place[] => {
      const {project} = word
      if (!project) return inNames(text, word)
      const renamed = isInPaths(word) ? inNames(text, word).filter((found) => isFileName(found, project)) : []
      return [
        ...renamed,
        ...findName(text, path, project).map((found) => ({...found, word, to: nameAt(found, text, word)})),
      ]
    }),
  )
  const language = languageOf(path, text)
  const refusal = ({word}: Place): InputError =>
    errorAt(
      settings,
      ['replace', word.from],
      `${JSON.stringify(word.to)} cannot replace "${word.from}" in ${path}, whose syntax it would break. Give it a simpler value.`,
    )
  const replaced = withSpansReplaced(text, places, (place) => {
    const {start, end, word, to, isScalar} = place
    const whole = to + text.slice(start + word.from.length, end)
    if (isScalar) return isPlainYaml(whole) ? whole : JSON.stringify(whole)
    const spelt = HARMLESS.test(to) ? to : spell(to, text.slice(text.lastIndexOf('\n', start) + 1, start), language)
    if (spelt === undefined) throw refusal(place)
    return spelt
  })
  const risky = places.find(({to, word}) => !word.project || !HARMLESS.test(to))
  if (risky && findFaults(replaced, path, language).length > findFaults(text, path, language).length) {
    throw refusal(risky)
  }
  return replaced
}

/** The value as it must be written after `before` on its line to stay text. Nothing if it cannot. */
function spell(
  value: string,
  before: string,
  {format, parser, lineComments, blockComment}: Language,
): string | undefined {
  if (blockComment?.[0] === '<!--') return value.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
  const isPackageName = /^@[\w.-]+\/[\w.-]+$/.test(value)
  if (!lineComments || isPackageName) return value
  const open = before.replace(/\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`/g, '')
  const [, lead = open, quote] = /^([^"'`]*)(["'`])/.exec(open) ?? []
  const isComment = [...lineComments, '/*'].some((mark) => lead.includes(mark)) || /^\s*\*/.test(lead)
  if (isComment) return /[\r\n]|\*\//.test(value) ? undefined : value
  const escaped = JSON.stringify(value).slice(1, -1)
  if (format === 'yaml' && quote === "'") return /[\r\n]/.test(value) ? undefined : value.replaceAll("'", "''")
  if (quote === '"' && (parser || /json|yaml|toml/.test(format ?? ''))) return escaped
  if (quote && parser) return escaped.replaceAll(quote, `\\${quote}`).replace(/\$\{/g, quote === '`' ? '\\${' : '${')
  return format === 'yaml' && !/[#,[\]{}\r\n]|:(?: |$)|^\W/.test(value) ? value : undefined
}
