import {countLineEnds} from '../common/encoding'
import {findSpans, type Span, type SpanKind} from './find-spans'
import {exactFingerprint, isBlank, isLineEnd, looseFingerprint} from './fingerprint'
import {importFingerprintsOf} from './import-fingerprints'
import {type Delimiters, scanMarkers} from './scan-markers'

export type AtomKind = 'line' | SpanKind

/** The unit of comparing: a line, the part of one beside a marker, a marker, or a whole region. */
export interface Atom {
  kind: AtomKind
  name: string
  /** Atoms with one key differ in nothing that counts as an edit. */
  key: string
  /** Fingerprints of a region's body: loose, then exact. Of an import: what it imports, then from where. */
  detail?: readonly [string, string]
  /** The blank lines above. */
  before: string
  /** From the indentation to the end of the line, or to the end of a region's start marker. */
  open: string
  body: string
  close: string
  /** Empty where the next atom shares the line, and on the last one. */
  lineEnd: string
  joinsPrevious: boolean
  joinsNext: boolean
  start: number
  end: number
  line: number
  lastLine: number
}

export interface ParsedText {
  atoms: Atom[]
  /** The white space after the last atom. */
  tail: string
}

/** How a file's markers are read. A `plain` file has none. */
export interface Syntax {
  plain?: boolean
  unusual?: readonly Delimiters[]
}

export function keyOf(kind: AtomKind, name: string): string {
  return `${kind} ${name}`
}

export function textOf(atom: Atom): string {
  return atom.open + atom.body + atom.close
}

export function printText({atoms, tail}: ParsedText): string {
  return atoms.map((atom) => atom.before + textOf(atom) + atom.lineEnd).join('') + tail
}

/** Splits any text into atoms, such that `printText` gives it back. */
export function parseText(text: string, syntax: Syntax = {}): ParsedText {
  const spans = syntax.plain ? [] : findSpans(text, syntax.unusual)
  const atoms: Atom[] = []
  let [position, line, spanIndex] = [0, 1, 0]
  for (;;) {
    let [lineStart, contentStart] = [position, position]
    while (isBlank(text.charCodeAt(contentStart))) {
      if (isLineEnd(text.charCodeAt(contentStart++))) lineStart = contentStart
    }
    if (contentStart === text.length) break

    const upcoming = spans[spanIndex]
    const span = upcoming?.start === contentStart ? upcoming : undefined
    if (span) spanIndex++
    const [end, lineEnd] = findEnd(text, span?.end ?? findLineEnd(text, contentStart, upcoming?.start ?? text.length))
    const before = text.slice(position, lineStart)
    const gap = before === '' ? 0 : countLineEnds(before)
    const hasBody = span !== undefined && span.bodyEnd < span.end
    const open = text.slice(lineStart, hasBody ? span.bodyStart : end)
    const body = hasBody ? text.slice(span.bodyStart, span.bodyEnd) : ''
    const close = hasBody ? text.slice(span.bodyEnd, end) : ''
    const joinsNext = lineEnd === '' && end < text.length
    const lastLine = line + gap + (hasBody ? countLineEnds(body) : 0)
    const name = span ? nameOf(span) : ''
    atoms.push({
      kind: span?.kind ?? 'line',
      name,
      key: span ? keyOf(span.kind, name) : looseFingerprint(open),
      detail: hasBody
        ? bodyFingerprints(body, syntax)
        : importFingerprintsOf(span?.kind === 'removedImport' ? `import ${name}` : open),
      before,
      open,
      body,
      close,
      lineEnd,
      joinsPrevious: atoms.at(-1)?.joinsNext ?? false,
      joinsNext,
      start: position,
      end: end + lineEnd.length,
      line: line + gap,
      lastLine,
    })
    line = lastLine + (lineEnd === '' ? 0 : 1)
    position = end + lineEnd.length
  }
  const last = atoms.at(-1)
  const tail = (last?.lineEnd ?? '') + text.slice(position)
  if (last) last.lineEnd = ''
  return {atoms, tail}
}

function nameOf(span: Span): string {
  return span.kind === 'header' ? '' : span.name
}

function findLineEnd(text: string, from: number, limit: number): number {
  let end = from
  while (end < limit && !isLineEnd(text.charCodeAt(end))) end++
  return end
}

/** White space up to the end of the line belongs to the atom; white space before another atom belongs to that one. */
function findEnd(text: string, contentEnd: number): [end: number, lineEnd: string] {
  let end = contentEnd
  while (isBlank(text.charCodeAt(end)) && !isLineEnd(text.charCodeAt(end))) end++
  if (text[end] === '\n') return [end, '\n']
  if (text[end] === '\r') return [end, text[end + 1] === '\n' ? '\r\n' : '\r']
  return [end === text.length ? end : contentEnd, '']
}

export function bodyFingerprints(body: string, syntax: Syntax = {}): [loose: string, exact: string] {
  let respelt = ''
  let position = 0
  for (const {tag, name, start, end} of scanMarkers(body, syntax.unusual)) {
    respelt += `${body.slice(position, start)}ns__${tag} ${name}`
    position = end
  }
  return [looseFingerprint(respelt + body.slice(position)), exactFingerprint(body)]
}
