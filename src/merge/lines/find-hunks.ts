import {findCommonLines} from './find-common-lines'

/** `from[fromStart..fromEnd)` became `to[toStart..toEnd)`. */
export interface Hunk {
  fromStart: number
  fromEnd: number
  toStart: number
  toEnd: number
}

/** The differences between two lists, at the places where git would put them. */
export function findHunks(from: readonly string[], to: readonly string[]): Hunk[] {
  const [removed, added] = [new Uint8Array(from.length).fill(1), new Uint8Array(to.length).fill(1)]
  findCommonLines(from, to, (fromIndex, toIndex) => (removed[fromIndex] = added[toIndex] = 0))
  slideChanges(from, removed, added)
  slideChanges(to, added, removed)

  const hunks: Hunk[] = []
  for (let [fromAt, toAt] = [0, 0]; fromAt < from.length || toAt < to.length; fromAt++, toAt++) {
    const [fromStart, toStart] = [fromAt, toAt]
    while (removed[fromAt]) fromAt++
    while (added[toAt]) toAt++
    if (fromAt > fromStart || toAt > toStart) hunks.push({fromStart, fromEnd: fromAt, toStart, toEnd: toAt})
  }
  return hunks
}

/**
 * Among repeated lines a run of changes has several possible places. It joins any run that it can reach, and takes the
 * lowest place that faces a change in the other list, or else the lowest of all. That lets two diffs agree on one.
 */
function slideChanges(keys: readonly string[], changed: Uint8Array, otherChanged: Uint8Array): void {
  // A place is named by the number of common lines above it, which is the same in both lists.
  const facing = new Set<number>()
  let place = 0
  for (const isChanged of otherChanged) {
    if (isChanged) facing.add(place)
    else place++
  }

  let [start, end] = [0, 0]
  const up = (): boolean => {
    if (start === 0 || keys[start - 1] !== keys[end - 1]) return false
    ;[changed[--start], changed[--end]] = [1, 0]
    while (changed[start - 1]) start--
    place--
    return true
  }
  const down = (): boolean => {
    if (end === keys.length || keys[start] !== keys[end]) return false
    ;[changed[start++], changed[end++]] = [0, 1]
    while (changed[end]) end++
    place++
    return true
  }
  for (place = 0; start < keys.length; start = ++end, place++) {
    while (changed[end]) end++
    let best: number | undefined
    for (let size = 0; size < end - start;) {
      size = end - start
      while (up());
      best = undefined
      do if (facing.has(place)) best = place
      while (down())
    }
    while (best !== undefined && place > best && up());
  }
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

export function keysOf(items: readonly {key: string}[]): string[] {
  return items.map(({key}) => key)
}
