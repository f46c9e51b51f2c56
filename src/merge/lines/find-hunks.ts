import {diffArrays} from 'diff'

/** `from[fromStart..fromEnd)` became `to[toStart..toEnd)`. */
export interface Hunk {
  fromStart: number
  fromEnd: number
  toStart: number
  toEnd: number
}

// Myers' algorithm is quadratic in the number of differences. Past this many, a coarser answer is taken: at worst it
// makes a conflict of what might have merged.
const MOST_DIFFERENCES = 3000

export function findHunks(from: readonly string[], to: readonly string[]): Hunk[] {
  let [start, fromEnd, toEnd] = [0, from.length, to.length]
  while (start < fromEnd && start < toEnd && from[start] === to[start]) start++
  while (fromEnd > start && toEnd > start && from[fromEnd - 1] === to[toEnd - 1]) {
    fromEnd--
    toEnd--
  }

  const hunks: Hunk[] = []
  let [fromAt, toAt] = [start, start]
  const skipTo = (fromIndex: number, toIndex: number): void => {
    if (fromIndex > fromAt || toIndex > toAt) {
      hunks.push({fromStart: fromAt, fromEnd: fromIndex, toStart: toAt, toEnd: toIndex})
    }
    fromAt = fromIndex + 1
    toAt = toIndex + 1
  }
  for (const [fromIndex, toIndex] of commonLines(from.slice(start, fromEnd), to.slice(start, toEnd))) {
    skipTo(start + fromIndex, start + toIndex)
  }
  skipTo(fromEnd, toEnd)
  return slideDown(hunks, from, to)
}

function commonLines(from: string[], to: string[]): [number, number][] {
  // A line that only one side has cannot be common, and leaving those out makes a rewritten file cheap.
  const shared = (keys: string[], others: Set<string>): {key: string; index: number}[] =>
    keys.map((key, index) => ({key, index})).filter(({key}) => others.has(key))
  const [left, right] = [shared(from, new Set(to)), shared(to, new Set(from))]
  if (left.length === 0) return []
  const parts = diffArrays(left, right, {comparator: (a, b) => a.key === b.key, maxEditLength: MOST_DIFFERENCES})
  const pairs: [number, number][] = []
  let leftAt = 0
  for (const {added, removed, value} of parts ?? []) {
    if (added) continue
    // The values of a common part are those of the right side.
    for (const {index} of value) {
      const partner = left[leftAt++]
      if (!removed && partner) pairs.push([partner.index, index])
    }
  }
  return pairs
}

/** Among repeated lines an insertion has several possible places. Taking the lowest lets two diffs agree on one. */
function slideDown(hunks: Hunk[], from: readonly string[], to: readonly string[]): Hunk[] {
  for (const [index, hunk] of hunks.entries()) {
    const limit = (hunks[index + 1]?.fromStart ?? from.length + 1) - 1
    const repeats = (): boolean =>
      hunk.fromStart === hunk.fromEnd
        ? to[hunk.toStart] === to[hunk.toEnd]
        : hunk.toStart === hunk.toEnd && from[hunk.fromStart] === from[hunk.fromEnd]
    while (hunk.fromEnd < limit && repeats()) {
      hunk.fromStart++
      hunk.fromEnd++
      hunk.toStart++
      hunk.toEnd++
    }
  }
  return hunks
}

/** For each index of `from` that no hunk covers, its index in `to`. */
export function alignmentOf(hunks: readonly Hunk[], fromLength: number): (number | undefined)[] {
  const alignment = new Array<number | undefined>(fromLength).fill(undefined)
  let [fromAt, toAt] = [0, 0]
  for (const hunk of hunks) {
    while (fromAt < hunk.fromStart) alignment[fromAt++] = toAt++
    fromAt = hunk.fromEnd
    toAt = hunk.toEnd
  }
  while (fromAt < fromLength) alignment[fromAt++] = toAt++
  return alignment
}

export function keysOf(atoms: readonly {key: string}[]): string[] {
  return atoms.map(({key}) => key)
}
