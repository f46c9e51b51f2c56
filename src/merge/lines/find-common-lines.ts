import {diffArrays} from 'diff'
import {countOf, firstIndexWhere} from '../../common/data'

type Found = (fromIndex: number, toIndex: number) => void

interface Numbered {
  key: string
  index: number
}

// Myers' algorithm is quadratic in the number of differences. Past this many, lines that each list has once are
// matched first. At worst that makes a conflict of what might have merged.
const MOST_DIFFERENCES = 1000
const LONGEST_LOOK = 100

/** Tells `found` of each pair of lines in a long common subsequence. */
export function findCommonLines(from: readonly string[], to: readonly string[], found: Found): void {
  let [start, fromEnd, toEnd] = [0, from.length, to.length]
  for (; start < fromEnd && start < toEnd && from[start] === to[start]; start++) found(start, start)
  while (fromEnd > start && toEnd > start && from[fromEnd - 1] === to[toEnd - 1]) found(--fromEnd, --toEnd)
  if (start === fromEnd || start === toEnd) return
  const [left, right] = [candidates(from, start, fromEnd, to), candidates(to, start, toEnd, from)]
  if (!matchShortest(left, right, found)) matchAroundUnique(left, right, found)
}

/**
 * A line that only one list has cannot be common, and leaving those out makes a rewritten file cheap. A blank line or
 * a `}` in the midst of such lines would match only by chance, so it is left out too.
 */
function candidates(keys: readonly string[], start: number, end: number, others: readonly string[]): Numbered[] {
  const counts = countOf(others)
  const frequent = Math.min(2 ** Math.ceil(Math.log2(keys.length + 1) / 2), 1024)
  const matches = keys.slice(start, end).map((key) => counts.get(key) ?? 0)
  const runFrom = (index: number, step: number): {alone: number; frequent: number} => {
    const run = {alone: 0, frequent: 1}
    for (let distance = 1; distance <= LONGEST_LOOK; distance++) {
      const count = matches[index + step * distance]
      if (count === undefined || (count > 0 && count < frequent)) break
      run[count === 0 ? 'alone' : 'frequent']++
    }
    return run
  }
  const isByChance = (index: number): boolean => {
    const [above, below] = [runFrom(index, -1), runFrom(index, 1)]
    return above.alone > 0 && below.alone > 0 && above.alone + below.alone > 3 * (above.frequent + below.frequent)
  }
  return matches.flatMap((count, index) =>
    count === 0 || (count >= frequent && isByChance(index))
      ? []
      : {key: keys[start + index] ?? '', index: start + index},
  )
}

function matchShortest(left: Numbered[], right: Numbered[], found: Found): boolean {
  if (left.length === 0 || right.length === 0) return true
  const parts = diffArrays(left, right, {comparator: (a, b) => a.key === b.key, maxEditLength: MOST_DIFFERENCES})
  let leftAt = 0
  for (const {added, removed, value} of parts ?? []) {
    if (added) continue
    // The values of a common part are those of the right side.
    for (const {index} of value) {
      const partner = left[leftAt++]
      if (!removed && partner) found(partner.index, index)
    }
  }
  return parts !== undefined
}

function matchAroundUnique(left: Numbered[], right: Numbered[], found: Found): void {
  const [leftCounts, rightCounts] = [left, right].map((lines) => countOf(lines.map(({key}) => key)))
  const inRight = new Map(right.map(({key}, at) => [key, at]))
  const unique = left.flatMap(({key}, at): [number, number][] =>
    leftCounts?.get(key) === 1 && rightCounts?.get(key) === 1 ? [[at, inRight.get(key) ?? 0]] : [],
  )
  if (unique.length === 0) return
  let [leftAt, rightAt] = [0, 0]
  for (const [leftEnd, rightEnd] of longestRising(unique)) {
    matchShortest(left.slice(leftAt, leftEnd + 1), right.slice(rightAt, rightEnd + 1), found)
    ;[leftAt, rightAt] = [leftEnd + 1, rightEnd + 1]
  }
  matchShortest(left.slice(leftAt), right.slice(rightAt), found)
}

/** The longest selection of pairs whose second numbers rise. */
function longestRising(pairs: [number, number][]): [number, number][] {
  interface Chain {
    pair: [number, number]
    rest?: Chain
  }
  const lowestByLength: Chain[] = []
  for (const pair of pairs) {
    const length = firstIndexWhere(lowestByLength, (chain) => chain.pair[1] >= pair[1])
    lowestByLength[length] = {pair, rest: lowestByLength[length - 1]}
  }
  const rising: [number, number][] = []
  for (let chain = lowestByLength.at(-1); chain; chain = chain.rest) rising.push(chain.pair)
  return rising.reverse()
}
