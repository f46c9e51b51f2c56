// Turns the differences between two outputs into edits of the sources. Each is only a proposal, until it is rendered.
import {lineAt} from '../../common/encoding'
import {findHunks, type Hunk} from '../../merge/lines/find-hunks'
import {toHandlebars, type Replacement} from '../to-handlebars'
import type {Checkout} from './checkout'
import {blocksOf, type Piece} from './trace-lines'

export interface SourceEdit {
  source: string
  start: number
  end: number
  text: string
}

/** Lines of the output that change together, and the ways to make that happen, the best first. */
export interface LineChange extends Hunk {
  /** None if it touches an expression, or what one prints. */
  ways: SourceEdit[][]
}

export interface Outputs {
  checkout: Checkout
  from: readonly string[]
  to: readonly string[]
  /** Of the lines in `from`. */
  pieces: readonly (readonly Piece[])[]
  /** The file's own sources, the last layer's first. Any other is a partial. */
  sources: readonly string[]
  isCopied: (source: string) => boolean
  /** Finds the places of a text that stand for answers. */
  findValues: (text: string) => Replacement[]
}

type Speller = (source: string, line: number, range?: [start: number, end?: number]) => string

const BLOCK_TAG = /\{\{~?(?:[#/^]|else\b)[^}]*\}\}/g
const MOST_WAYS = 8
const MOST_PAIRS = 40_000

export function placeChanges(outputs: Outputs): LineChange[] {
  const {checkout, from, to, pieces} = outputs
  const [spellOld, spellNew] = [spellerOf(from, outputs), spellerOf(to, outputs)]
  const spellLines = (source: string, {toStart, toEnd}: Hunk, indent: string): string =>
    range(toStart, toEnd)
      .map((line) => spellNew(source, line, [to[line]?.startsWith(indent) ? indent.length : 0]))
      .join('')

  /** The line of a source that gives nothing but this line. An indented partial has it without `indent`. */
  const wholeLine = (line: number): (Omit<SourceEdit, 'text'> & {indent: string}) | undefined => {
    const last = pieces[line]?.at(-1)
    if (!last) return undefined
    const [{source}, text] = [last, checkout.text(last.source)]
    const [start, end] = [
      last.offset === 0 ? 0 : text.lastIndexOf('\n', last.offset - 1) + 1,
      last.offset + last.length,
    ]
    const [written, spelt] = [text.slice(start, end), spellOld(source, line)]
    const indent = spelt.slice(0, spelt.length - written.length)
    return indent + written === spelt && indent.trim() === '' ? {source, start, end, indent} : undefined
  }

  const replaceLines = (hunk: Hunk, {mayHaveGaps}: {mayHaveGaps: boolean}): SourceEdit[] | undefined => {
    const lines = range(hunk.fromStart, hunk.fromEnd).map(wholeLine)
    if (!lines.every((line) => line !== undefined)) return undefined
    // What stands between them for other answers would be left behind without them.
    const gaps = lines.slice(1).map(({source, start}, at) => {
      const above = lines[at]
      return source === above?.source && start >= above.end ? checkout.text(source).slice(above.end, start) : undefined
    })
    if (gaps.some((gap) => (mayHaveGaps ? gap?.replace(BLOCK_TAG, '').trim() : gap) !== '')) return undefined
    return lines.map((line, at) => ({...line, text: at === 0 ? spellLines(line.source, hunk, line.indent) : ''}))
  }

  const replaceWords = ({fromStart, toStart}: Hunk): SourceEdit[] | undefined => {
    const [was, is, own] = [wordsOf(from[fromStart]), wordsOf(to[toStart]), pieces[fromStart] ?? []]
    const column = (words: string[], index: number): number => words.slice(0, index).join('').length
    const edits = findHunks(was, is).map((hunk) => {
      const [start, end] = [column(was, hunk.fromStart), column(was, hunk.fromEnd)]
      // What is added right beside a value may be meant as a part of it.
      const reach = start === end ? 1 : 0
      const piece = own.find(
        (one) =>
          one.column <= Math.max(0, start - reach) &&
          Math.min(from[fromStart]?.length ?? 0, end + reach) <= one.column + one.length,
      )
      if (!piece) return undefined
      const {source, offset} = piece
      const text = spellNew(source, toStart, [column(is, hunk.toStart), column(is, hunk.toEnd)])
      return {source, start: offset + start - piece.column, end: offset + end - piece.column, text}
    })
    return edits.every((edit) => edit !== undefined) ? edits : undefined
  }

  const insertLines = (hunk: Hunk): SourceEdit[][] => {
    const [above, below] = [pieces.slice(0, hunk.fromStart), pieces.slice(hunk.fromStart)]
    const [before, after] = [above.at(-1)?.at(-1)?.source, below[0]?.[0]?.source]
    const sources = new Set([before === after ? before : undefined, ...outputs.sources, before, after])
    return [...sources].flatMap((source) => {
      if (source === undefined) return []
      const isOwn = (piece: Piece): boolean => piece.source === source
      const [last, next] = [above.flat().findLast(isOwn), below.flat().find(isOwn)]
      const near = [hunk.fromStart - 1, hunk.fromStart].map(wholeLine).find((line) => line?.source === source)
      const text = spellLines(source, hunk, near?.indent ?? '')
      const starts = lineStartsBetween(checkout.text(source), last, next)
      const offsets = outputs.isCopied(source) ? starts : bestFirst(starts, checkout.text(source), text)
      return offsets.slice(0, MOST_WAYS).map((start) => [{source, start, end: start, text}])
    })
  }

  const waysOf = (hunk: Hunk): SourceEdit[][] => {
    if (hunk.fromStart === hunk.fromEnd) return insertLines(hunk)
    const isPair = hunk.fromEnd - hunk.fromStart === 1 && hunk.toEnd - hunk.toStart === 1
    const edits = replaceLines(hunk, {mayHaveGaps: true}) ?? (isPair ? replaceWords(hunk) : undefined)
    return edits ? [edits] : []
  }
  return findHunks(from, to)
    .flatMap((hunk) => (replaceLines(hunk, {mayHaveGaps: false}) ? [hunk] : pairLines(hunk, from, to)))
    .map((hunk) => ({...hunk, ways: waysOf(hunk)}))
}

function range(start: number, end: number): number[] {
  return Array.from({length: end - start}, (_, index) => start + index)
}

function wordsOf(line = ''): string[] {
  return line.match(/[\p{L}\p{N}_]+|[^]/gu) ?? []
}

/** Writes a line, or a part of one, as its source must have it. */
function spellerOf(lines: readonly string[], {findValues, isCopied}: Outputs): Speller {
  const values = findValues(lines.join(''))
  let sum = 0
  const offsets = lines.map(({length}) => (sum += length) - length)
  return (source, line, range = [0]) => {
    const [start, end] = range
    const [text, offset] = [(lines[line] ?? '').slice(start, end), (offsets[line] ?? 0) + start]
    const inside = values
      .map((value) => ({...value, start: value.start - offset, end: value.end - offset}))
      .filter((value) => value.start >= 0 && value.end <= text.length)
    return isCopied(source) ? text : toHandlebars(text, inside)
  }
}

function lineStartsBetween(text: string, last: Piece | undefined, next: Piece | undefined): number[] {
  const [start, end] = [last ? last.offset + last.length : 0, next?.offset ?? text.length]
  const starts = [0, ...[...text.matchAll(/\n/g)].map(({index}) => index + 1)]
  // In a loop, the next piece stands above the last.
  return starts.filter((offset) => (start <= end ? start <= offset && offset <= end : offset >= start || offset <= end))
}

/** New lines go outside a block, so that every project gets them, unless they are indented under one of its lines. */
function bestFirst(offsets: readonly number[], source: string, added: string): number[] {
  const lines = source.split('\n')
  const depthsOf = (some: string[]): number[] =>
    some.filter((line) => line.replace(BLOCK_TAG, '').trim()).map((line) => line.search(/\S/))
  const [depth = 0] = depthsOf(added.split('\n'))
  const blocks = blocksOf(source)
  const costOf = (line: number): number =>
    blocks
      .filter(([first, last]) => first < line && line <= last)
      .reduce(
        (sum, [first]) => sum + (depthsOf(lines.slice(first, line - 1)).some((above) => above < depth) ? -1 : 1),
        0,
      )
  const costs = new Map(offsets.map((offset) => [offset, costOf(lineAt(source, offset))]))
  return offsets.toSorted((a, b) => (costs.get(a) ?? 0) - (costs.get(b) ?? 0))
}

/** Splits a hunk at the two lines that are most alike, again and again, so that each line changes where it stands. */
function pairLines(hunk: Hunk, from: readonly string[], to: readonly string[]): Hunk[] {
  const [was, is] = [range(hunk.fromStart, hunk.fromEnd), range(hunk.toStart, hunk.toEnd)]
  if (was.length + is.length === 0) return []
  const pairOf = (old: number, next: number): Hunk => ({
    fromStart: old,
    fromEnd: old + 1,
    toStart: next,
    toEnd: next + 1,
  })
  const setsOf = (lines: readonly string[], at: number[]): Set<string>[] =>
    at.map((line) => new Set(wordsOf(lines[line]).filter((word) => word.trim())))
  const [olds, nexts] = was.length * is.length > MOST_PAIRS ? [[], []] : [setsOf(from, was), setsOf(to, is)]
  let best = {likeness: 0.5, pair: undefined as Hunk | undefined}
  for (const [oldAt, old] of olds.entries()) {
    for (const [nextAt, next] of nexts.entries()) {
      const likeness = (2 * [...old].filter((word) => next.has(word)).length) / (old.size + next.size)
      if (likeness > best.likeness) best = {likeness, pair: pairOf(hunk.fromStart + oldAt, hunk.toStart + nextAt)}
    }
  }
  const {pair} = best
  if (!pair) return was.length === is.length ? was.map((old, at) => pairOf(old, hunk.toStart + at)) : [hunk]
  return [
    ...pairLines({...hunk, fromEnd: pair.fromStart, toEnd: pair.toStart}, from, to),
    pair,
    ...pairLines({...hunk, fromStart: pair.fromEnd, toStart: pair.toEnd}, from, to),
  ]
}
