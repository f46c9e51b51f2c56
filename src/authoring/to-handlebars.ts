import {type Delimiters, type Marker, scanMarkers, unusualOf} from '../markers/scan-markers'
import {writeMarker} from '../render/delimiters'
import {MARKER_TAGS} from '../render/helpers/builtin-helpers'

/** Text to write as it is, or a Handlebars expression. */
type Part = string | {expression: string}

/** A stretch of a text, and the expression that stands for it. */
export interface Replacement {
  start: number
  end: number
  expression: string
}

const HELPERS = new Map(Object.entries(MARKER_TAGS).map(([helper, tag]) => [tag, helper]))

/** A Handlebars source that renders to `text`. The replacements do not overlap. */
export function toHandlebars(text: string, replacements: readonly Replacement[] = []): string {
  const sorted = replacements.toSorted((a, b) => a.start - b.start)
  const parts = sorted.flatMap(({start, expression}, index): Part[] => [
    ...splitCurlies(text.slice(sorted[index - 1]?.end ?? 0, start)),
    {expression},
  ])
  return joinParts([...parts, ...splitCurlies(text.slice(sorted.at(-1)?.end ?? 0))])
}

/** A marker spelt otherwise than the helper would spell it stays text, which counts the same. */
export function markerReplacementsIn(text: string, delimiters: Delimiters, header: string): Replacement[] {
  const found: Replacement[] = []
  for (const marker of scanMarkers(text, unusualOf(delimiters))) {
    const written = writeMarker(delimiters, `ns__${marker.tag} ${marker.name}`)
    const start = marker.start - (written.length - written.trimStart().length)
    const [expression, previous, end] = [expressionOf(marker, header), found.at(-1), start + written.length]
    if (!expression || start < (previous?.end ?? 0) || !text.startsWith(written, start)) continue
    const closesEmpty =
      expression.startsWith('{{customEnd ') &&
      text.slice(previous?.end, start) === `\n${indentAt(text, previous?.start ?? 0)}`
    if (closesEmpty && previous?.expression === expression.replace('End', 'Start')) {
      Object.assign(previous, {end, expression: expression.replace('End', '')})
    } else found.push({start, end, expression})
  }
  return found
}

function indentAt(text: string, offset: number): string {
  return /(?:^|\n)([ \t]*)$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[1] ?? ''
}

function expressionOf({tag, name}: Marker, header: string): string | undefined {
  if (tag === 'file') return name === header ? '{{nsFile}}' : undefined
  const helper = HELPERS.get(tag)
  if (!helper || /["\\]/.test(name)) return undefined
  return `{{${helper} ${/^[a-z]\w*$/i.test(name) && !/^(?:this|else|as|null|undefined|true|false)$/.test(name) ? name : `"${name}"`}}}`
}

/** `\{{` is the readable escape, but it cannot follow a backslash or cover a longer run of braces. */
function splitCurlies(text: string): Part[] {
  return text
    .split(/((?<=\\)\{{2,}|\{{3,}|\{+$)/)
    .flatMap((piece, index): Part[] =>
      index % 2 === 0 ? [piece.replaceAll('{{', '\\{{')] : [...piece].map(() => ({expression: '{{openCurly}}'})),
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
