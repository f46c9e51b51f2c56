import type {Hunk} from '../lines/find-hunks'
import {isBlankLine, type Line} from '../syntax/read-lines'

/** A part of a hunk that cannot be divided. */
export interface Change extends Hunk {
  /** `layout` only adds or drops blank lines, or breaks lines elsewhere. */
  kind: 'block' | 'layout' | 'line'
}

const MOST_COMPARED = 2500
const LEAST_SIMILARITY = 0.5

/** Finds which new line of a hunk is which old one, so that changes to neighbouring lines can be told apart. */
export function splitHunk(hunk: Hunk, from: readonly Line[], to: readonly Line[]): Change[] {
  const changes: Change[] = []
  let [fromStart, toStart] = [hunk.fromStart, hunk.toStart]
  const addUpTo = (fromEnd: number, toEnd: number): void => {
    const lines = [...from.slice(fromStart, fromEnd), ...to.slice(toStart, toEnd)]
    if (fromEnd - fromStart === toEnd - toStart && !lines.some(isBlankLine)) {
      while (fromStart < fromEnd) addLine()
    } else if (lines.length > 0) {
      changes.push({kind: lines.every(isBlankLine) ? 'layout' : 'block', fromStart, fromEnd, toStart, toEnd})
    }
    fromStart = fromEnd
    toStart = toEnd
  }
  const addLine = (): void => {
    changes.push({kind: 'line', fromStart, fromEnd: ++fromStart, toStart, toEnd: ++toStart})
  }
  for (const [row, column] of similarLines(from.slice(fromStart, hunk.fromEnd), to.slice(toStart, hunk.toEnd))) {
    addUpTo(hunk.fromStart + row, hunk.toStart + column)
    addLine()
  }
  addUpTo(hunk.fromEnd, hunk.toEnd)
  return changes
}

function wordsOf({key}: Line): Set<string> {
  return new Set(key.match(/[\p{L}\p{N}_]+/gu))
}

/** The share of their words that two lines have in common. */
function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0
  for (const word of a) shared += Number(b.has(word))
  return shared && (2 * shared) / (a.size + b.size)
}

/** The pairs, in order, whose similarities have the highest sum. */
function similarLines(from: Line[], to: Line[]): [number, number][] {
  if (from.length * to.length === 0 || from.length * to.length > MOST_COMPARED) return []
  const toWords = to.map(wordsOf)
  const scores = from.map(wordsOf).map((words) => toWords.map((others) => similarity(words, others)))
  const sums = Array.from({length: from.length}, (): number[] => [])
  const sumFrom = (row: number, column: number): number => sums[row]?.[column] ?? 0
  const sumIfPaired = (row: number, column: number): number => {
    const score = scores[row]?.[column] ?? 0
    return score < LEAST_SIMILARITY ? -1 : score + sumFrom(row + 1, column + 1)
  }
  for (const [row, sumsOfRow] of [...sums.entries()].reverse()) {
    for (let column = to.length - 1; column >= 0; column--) {
      sumsOfRow[column] = Math.max(sumIfPaired(row, column), sumFrom(row + 1, column), sumFrom(row, column + 1))
    }
  }
  const pairs: [number, number][] = []
  for (let [row, column] = [0, 0]; sumFrom(row, column) > 0;) {
    if (sumFrom(row, column) === sumIfPaired(row, column)) pairs.push([row++, column++])
    else if (sumFrom(row, column) === sumFrom(row + 1, column)) row++
    else column++
  }
  return pairs
}
