import {getLocation} from 'jsonc-parser'
import {baseName, PACKAGE_FILE} from '../../common/paths'
import {findFaults} from '../../merge/syntax/find-faults'
import {type Language, languageOf} from '../../merge/syntax/languages'
import {loadParser} from '../../merge/syntax/load-parser'
import {LineScanner} from '../../merge/syntax/scan-lines'
import {frontMatterOf} from '../add-header'
import {isPlainYaml} from '../helpers/builtin-helpers'

interface File {
  text: string
  path: string
  name: string
  /** The name could be an identifier. */
  isWord: boolean
}

interface Span {
  start: number
  end: number
}

export interface NamePlace extends Span {
  /** It is a whole plain scalar of YAML that starts with the name, and may need quotes with another. */
  isScalar?: boolean
}

/** Valid package names that break what a plain word does not. */
const AWKWARD_NAMES = ['@my-scope/my.api', 'ux-1', '1']
const OTHER_CODE = /\.(?:clj|elm|erl|exs?|hs|lua|ml|pl|r|rb|sql|zig)$/
const EMBEDDED_CODE = /<(script|style)\b[^>]*>[^]*?<\/\1>|^```(\w+)\n[^]*?^```/gm
const EXTENSIONS: Record<string, string> = {
  script: 'js',
  style: 'css',
  javascript: 'js',
  typescript: 'ts',
  python: 'py',
}

/** Keeps the places where any package name can stand without breaking the file. */
export function fitToSyntax(found: readonly Span[], file: File): NamePlace[] {
  const language = languageOf(file.path, file.text)
  if (language.format === 'yaml') return inYaml(found, file)
  const frontMatter = frontMatterOf(file.text, file.path)
  if (frontMatter?.startsWith('---') && found.some(({start}) => start < frontMatter.length)) {
    const inBody = found.filter(({start}) => start >= frontMatter.length)
    return [
      ...inYaml(found.slice(0, found.length - inBody.length), {...file, text: frontMatter}),
      ...fitToSyntax(inBody, file),
    ]
  }
  const isCode = codeTestFor(found, file, language)
  // Only a parser can tell the text between tags from code.
  const mayHaveJsx = language.longQuotes?.includes('`') && language.parser !== undefined && file.text.includes('</')
  const places =
    language.format === 'json'
      ? inJson(found, file)
      : found.filter((span) => (mayHaveJsx || !isCode(span)) && !isLookedUp(span, file, language))
  const isChecked = (language.format ?? language.parser) !== undefined
  const faultsWith = (spans: readonly Span[], name: string): number =>
    findFaults(
      withSpansReplaced(file.text, spans, () => name),
      file.path,
      language,
    ).length
  const before = isChecked ? faultsWith([], '') : 0
  const stillParses = (spans: readonly Span[]): boolean =>
    !isChecked || AWKWARD_NAMES.every((name) => faultsWith(spans, name) <= before)
  const safe = before === 0 ? places : places.filter((span) => language.format === 'json' || !isCode(span))
  return stillParses(safe) ? safe : safe.filter((span) => stillParses([span]))
}

/** A string that a program uses as a key, or compares with, has to stay what the rest of the program calls it. */
function isLookedUp({start, end}: Span, {text, path, isWord}: File, language: Language): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 8), start), text.slice(end, end + 4)]
  const isUse = /(?:[\w)\]]\[|[=!]==? ?|\bcase |\w:)["']$/.test(before) || /^["'](?::| ?[=!]=| in )/.test(after)
  return isWord && isProgram(language, path) && /^["']/.test(after) && isUse
}

/** The spans are in order, and do not overlap. */
export function withSpansReplaced<T extends Span>(
  text: string,
  spans: readonly T[],
  textOf: (span: T) => string,
): string {
  const pieces = spans.map((span, index) => text.slice(spans[index - 1]?.end ?? 0, span.start) + textOf(span))
  return pieces.join('') + text.slice(spans.at(-1)?.end ?? 0)
}

function isProgram({parser, blocks, format}: Language, path: string): boolean {
  return parser !== undefined || format === 'toml' || (blocks === 'brackets' && !format) || OTHER_CODE.test(path)
}

/** Whether a place is in a program, outside its strings and comments. A page or a README may hold programs too. */
function codeTestFor(found: readonly Span[], {text, path, isWord}: File, language: Language): (span: Span) => boolean {
  const tagOf = ({start}: Span): string => `nsName${start}x`
  const tagged = withSpansReplaced(text, found, tagOf)
  const embedded = [...(isWord ? tagged.matchAll(EMBEDDED_CODE) : [])].map(([whole, tag, fence]) => {
    const name = `embedded.${EXTENSIONS[tag ?? fence ?? ''] ?? fence}`
    return {program: whole.replace(/^```|```$/g, ''), name, syntax: languageOf(name, '')}
  })
  const programs = isProgram(language, path) ? [{program: tagged, name: path, syntax: language}] : embedded
  const code = programs
    .filter(({syntax, name}) => isProgram(syntax, name))
    .flatMap(({program, syntax}) => {
      const scanner = new LineScanner(syntax)
      return program.split('\n').map((line) => scanner.scan(line).code)
    })
  const tags = new Set(code.join('\n').match(/nsName\d+x/g))
  return (span) => tags.has(tagOf(span))
}

/** A key that is a common word is the format's or the program's, and so are the values that refer to it. */
function isKeyOrReference(isWhole: boolean, key: unknown, hasSuchKey: boolean): boolean {
  return hasSuchKey && isWhole && !/^(?:name|title)$/.test(String(key))
}

function inJson(found: readonly Span[], {text, path, isWord}: File): Span[] {
  const isPackage = baseName(path) === PACKAGE_FILE
  const placed = found.map((span) => ({span, ...getLocation(text, span.start)}))
  const hasSuchKey = isWord && !isPackage && placed.some(({isAtPropertyKey}) => isAtPropertyKey)
  return placed
    .filter(({span, path: keys, isAtPropertyKey}) => {
      const [group] = keys
      if (isPackage && /dependencies$|^overrides$/i.test(String(group))) return false
      if (isAtPropertyKey) return !isWord || (isPackage && group === 'bin')
      return !isKeyOrReference(text[span.start - 1] === '"' && text[span.end] === '"', keys.at(-1), hasSuchKey)
    })
    .map(({span}) => span)
}

/** A plain scalar cannot start with `@`, and `1` would not be text. So one that starts with the name is taken whole. */
function inYaml(found: readonly Span[], {text, name, isWord}: File): NamePlace[] {
  const {isPair, isScalar, parseAllDocuments, visit} = loadParser.yaml()
  const scalars: (Span & {isPlain: boolean; isKey: boolean; value: unknown; key: unknown})[] = []
  for (const document of parseAllDocuments(text, {logLevel: 'silent', uniqueKeys: false})) {
    visit(document, {
      Scalar(role, {range, type, value}, ancestors) {
        const [start = 0, end = 0] = range ?? []
        const pair = ancestors.at(-1)
        const key = isPair(pair) && isScalar(pair.key) ? pair.key.value : undefined
        scalars.push({start, end, isPlain: type === 'PLAIN', isKey: role === 'key', value, key})
      },
    })
  }
  const hasSuchKey = isWord && scalars.some(({isKey, value}) => isKey && value === name)
  let printedUpTo = 0
  return found.flatMap(({start, end}) => {
    const scalar = scalars.find((candidate) => candidate.start <= start && end <= candidate.end)
    if (!scalar) {
      return /(?:^|\s)#.*$/.test(text.slice(text.lastIndexOf('\n', start) + 1, start)) ? {start, end} : []
    }
    if (
      start < printedUpTo ||
      (scalar.isKey && isWord) ||
      isKeyOrReference(scalar.value === name, scalar.key, hasSuchKey)
    ) {
      return []
    }
    if (!scalar.isPlain || scalar.start < start) return {start, end}
    if (!isPlainYaml(text.slice(start, scalar.end))) return []
    printedUpTo = scalar.end
    return {start, end: scalar.end, isScalar: true}
  })
}
