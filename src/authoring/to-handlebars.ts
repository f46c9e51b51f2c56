import {type Delimiters, type Marker, scanMarkers, unusualOf} from '../markers/scan-markers'
import {writeMarker} from '../render/delimiters'
import {MARKER_TAGS} from '../render/handlebars/builtin-helpers'

/** Text to write as it is, or a Handlebars expression. */
type Part = string | {expression: string}

export interface Conversion {
  /** Words of the text, and the expression that stands for each. */
  values: ReadonlyMap<string, string>
  /** How the template writes markers in this file, and its header. */
  markers?: {delimiters: Delimiters; header: string}
}

const HELPERS = new Map(Object.entries(MARKER_TAGS).map(([helper, tag]) => [tag, helper]))

/** A Handlebars source that renders to `text`. */
export function toHandlebars(text: string, {values, markers}: Conversion): string {
  const parts = (markers ? splitMarkers(text, markers) : [text]).flatMap((part) =>
    typeof part === 'string' ? splitValues(part, values) : [part],
  )
  return joinParts(parts.flatMap((part) => (typeof part === 'string' ? splitCurlies(part) : [part])))
}

/** A marker spelt otherwise than the helper would spell it stays text, which counts the same. */
function splitMarkers(text: string, {delimiters, header}: NonNullable<Conversion['markers']>): Part[] {
  const parts: Part[] = []
  let position = 0
  for (const marker of scanMarkers(text, unusualOf(delimiters))) {
    const written = writeMarker(delimiters, `ns__${marker.tag} ${marker.name}`)
    const start = marker.start - (written.length - written.trimStart().length)
    const expression = expressionOf(marker, header)
    if (!expression || start < position || !text.startsWith(written, start)) continue
    const previous = parts.at(-1)
    const closesEmpty =
      text.slice(position, start) === '\n' && typeof previous === 'object' && expression.startsWith('{{customEnd ')
    if (closesEmpty && previous.expression === expression.replace('End', 'Start')) {
      previous.expression = expression.replace('End', '')
    } else parts.push(text.slice(position, start), {expression})
    position = start + written.length
  }
  return [...parts, text.slice(position)]
}

function expressionOf({tag, name}: Marker, header: string): string | undefined {
  if (tag === 'file') return name === header ? '{{nsFile}}' : undefined
  const helper = HELPERS.get(tag)
  if (!helper || /["\\]/.test(name)) return undefined
  return `{{${helper} ${/^[a-z]\w*$/i.test(name) && !/^(?:this|else|as|null|undefined|true|false)$/.test(name) ? name : `"${name}"`}}}`
}

function splitValues(text: string, values: Conversion['values']): Part[] {
  if (values.size === 0) return [text]
  const words = [...values.keys()].sort((a, b) => b.length - a.length).map((word) => word.replace(/[^\w\s]/g, '\\$&'))
  // A longer name that merely starts or ends alike, such as another package's, is left alone.
  const mergedAtoms = text.split(new RegExp(`(?<![\\w-])(${words.join('|')})(?![\\w-])`))
  return mergedAtoms.map((merged, index) => (index % 2 === 0 ? merged : {expression: values.get(merged) ?? ''}))
}

/** `\{{` is the readable escape, but it cannot follow a backslash or cover a longer run of braces. */
function splitCurlies(text: string): Part[] {
  return text
    .split(/((?<=\\)\{{2,}|\{{3,}|\{+$)/)
    .flatMap((merged, index): Part[] =>
      index % 2 === 0 ? [merged.replaceAll('{{', '\\{{')] : [...merged].map(() => ({expression: '{{openCurly}}'})),
    )
}

function joinParts(parts: Part[]): string {
  let source = ''
  let afterExpression = false
  for (const part of parts) {
    if (typeof part !== 'string') {
      // Handlebars reads one backslash before an expression as an escape, and two as one backslash.
      source += (source.endsWith('\\') ? '\\' : '') + part.expression
    } else if (part !== '') {
      source += afterExpression ? part.replace(/^\}+/, (run) => '{{closeCurly}}'.repeat(run.length)) : part
    }
    afterExpression = typeof part !== 'string' || (afterExpression && part === '')
  }
  return source
}
