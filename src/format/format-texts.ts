import {isDeepStrictEqual} from 'node:util'
import {lineEndOf, toLf} from '../common/encoding'
import type {Notice} from '../common/report'
import {findSpans} from '../markers/find-spans'
import {scanMarkers} from '../markers/scan-markers'
import {CODE_DIR} from '../merge/regions/code-dir'
import {keepsCharacters} from './compare-forms'
import type {FormatReply, FormatRequest, Formatter} from './tools/formatter'

export interface Formatted {
  formatter: Formatter
  /** With line feeds. */
  text: string
  lineEnd: string
}

// A formatter might refuse or escape the characters of the real stand-in.
const PLAIN_CODE_DIR = '/ns/codeDir'

/** For each generated text, what each formatter makes of it. One that fails costs a notice. */
export async function formatTexts(
  requests: readonly FormatRequest[],
  formatters: readonly Formatter[],
  notices: Notice[],
): Promise<Formatted[][]> {
  const results = requests.map((): Formatted[] => [])
  const plain = requests.map(({path, text}) => ({path, text: text.replaceAll(CODE_DIR, PLAIN_CODE_DIR)}))
  for (const formatter of requests.length > 0 ? formatters : []) {
    const replies = (await formatter.format?.(plain)) ?? []
    for (const [index, {path, text}] of requests.entries()) {
      const reply = checked(replies[index], text)
      if (reply && 'problem' in reply) {
        const message = `${formatter.name} could not format this file: ${reply.problem.replace(/\.$/, '')}.`
        if (!formatter.isVariant) notices.push({path, message})
      } else if (reply) {
        const formatted = text.includes(CODE_DIR) ? reply.text.replaceAll(PLAIN_CODE_DIR, CODE_DIR) : reply.text
        results[index]?.push({formatter, text: toLf(formatted), lineEnd: lineEndOf(formatted)})
      }
    }
  }
  return results
}

function checked(reply: FormatReply, text: string): FormatReply {
  if (!reply || 'problem' in reply) return reply
  if (reply.text.trim() === '' && text.trim() !== '') return {problem: 'it printed nothing'}
  if (!keepsCharacters(text.replaceAll(CODE_DIR, ''), reply.text)) {
    return {problem: 'it changes non-ASCII characters'}
  }
  const markersOf = (own: string): string[] =>
    scanMarkers(own).map(({tag, name}) => (tag === 'file' ? tag : `${tag} ${name}`))
  if (!isDeepStrictEqual(markersOf(reply.text), markersOf(text))) return {problem: 'it changes the markers'}
  // A line that is sorted into a region would be lost to the code that the user has there.
  const isCrossed = !isDeepStrictEqual(lettersByRegion(reply.text), lettersByRegion(text))
  return isCrossed ? {problem: 'it moves code into or out of a custom region'} : reply
}

function lettersByRegion(text: string): string[] {
  const bodies = findSpans(text).flatMap(({kind, bodyStart, bodyEnd}) =>
    kind === 'region' ? text.slice(bodyStart, bodyEnd) : [],
  )
  return bodies.map((body) => (body.toLowerCase().match(/\p{L}/gu) ?? []).sort().join(''))
}
