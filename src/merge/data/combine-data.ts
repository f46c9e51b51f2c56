import {splitLines} from '../conflicts'
import type {DataFormat} from '../syntax/languages'
import {loadParser} from '../syntax/load-parser'
import {createReindenter} from './merge-by-key'
import {NodeMerger} from './merge-nodes'
import {readData} from './read-data'

export function isReadable(text: string, format: DataFormat): boolean {
  return readData(text, format) !== undefined
}

/**
 * Lays one layer's data file over another's: by key, and the later wins a clash. The earlier one's text is kept. It
 * gives nothing if one does not parse, or if the result would not hold the combined data.
 */
export function combineData(earlier: string, later: string, format: DataFormat): string | undefined {
  const [mine, next] = [earlier, later].map((text) => (text.endsWith('\n') ? text : `${text}\n`)) as [string, string]
  if (format === 'ignore') return withLinesOf(mine, next)
  return byKey(mine, next, format) ?? (format === 'yaml' ? byKey(asBlock(mine), asBlock(next), format) : undefined)
}

/** The items of a document in braces, as JSON is, do not fit between the lines of one without. */
function asBlock(text: string): string {
  const {isCollection, parseDocument} = loadParser.yaml()
  const document = parseDocument(text)
  if (document.errors.length > 0 || !isCollection(document.contents) || !document.contents.flow) return text
  return document.toString({collectionStyle: 'block', lineWidth: 0})
}

function byKey(mine: string, next: string, format: DataFormat): string | undefined {
  const [below, above] = [readData(mine, format), readData(next, format)]
  if (!below || !above) return undefined
  const merger = new NodeMerger(format, createReindenter({mine, next}, format), 'next', {isLayering: true})
  const merged = merger.merge({mine: below, next: above}, {path: '', offset: 0, indent: {mine: '', next: ''}})
  const text = merged.text.replace(/^\n/, '')
  return readData(text, format)?.value === merged.value ? text : undefined
}

/**
 * The last line that matches a path decides, so the later layer's lines go last. For the same reason its exception
 * moves there, and so does a pattern of which it undoes the exception.
 */
function withLinesOf(earlier: string, later: string): string {
  const [below, above] = [earlier, later].map((text) => splitLines(text).map((line) => line.trimEnd()))
  const [given, laid] = [new Set(below), new Set(above)]
  const moves = (line: string): boolean =>
    laid.has(line) && (line.startsWith('!') || (given.has(`!${line}`) && !laid.has(`!${line}`)))
  const added = above?.filter((line) => line === '' || !given.has(line) || moves(line)) ?? []
  const text = [...(below?.filter((line) => !moves(line)) ?? []), ...added].join('\n')
  return `${text.replace(/\n{3,}/g, '\n\n').trimEnd()}\n`
}
