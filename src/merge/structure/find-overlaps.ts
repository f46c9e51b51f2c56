import type {Range, Stretch} from '../lines/stretches'
import {isBlankLine, type Line} from '../syntax/read-lines'
import {type Side, SIDES} from '../versions'
import type {Change} from './split-hunk'
import type {Traces} from './trace-side'

/** Changes that cover some of the same old lines, or add at the same place. */
export interface Overlap extends Record<Side, Change[]> {
  start: number
  end: number
  /** What each side has in the place of those old lines. */
  ranges: Record<Side, Range>
}

export function findOverlaps({hunks, ranges}: Stretch, traces: Traces): Overlap[] {
  const all = SIDES.flatMap((side) =>
    hunks[side].flatMap((hunk) => traces[side].changes.get(hunk) ?? []).map((change) => ({side, change})),
  )
  all.sort((a, b) => a.change.fromStart - b.change.fromStart || a.change.fromEnd - b.change.fromEnd)
  const shift = {mine: ranges.mine[0] - ranges.old[0], next: ranges.next[0] - ranges.old[0]}
  const overlaps: Overlap[] = []
  for (const {side, change} of all) {
    let overlap = overlaps.at(-1)
    const addsThereToo = overlap?.start === change.fromEnd
    if (!overlap || (change.fromStart >= overlap.end && !addsThereToo)) {
      const start = change.fromStart
      overlap = {
        start,
        end: start,
        mine: [],
        next: [],
        ranges: {mine: [start + shift.mine, 0], next: [start + shift.next, 0]},
      }
      overlaps.push(overlap)
    }
    overlap.end = Math.max(overlap.end, change.fromEnd)
    overlap[side].push(change)
    shift[side] = change.toEnd - change.fromEnd
    for (const each of SIDES) overlap.ranges[each][1] = overlap.end + shift[each]
  }
  return overlaps
}

/** Whether a side changed more than the layout. */
export function changes(overlap: Overlap, side: Side): boolean {
  return overlap[side].some(({kind}) => kind !== 'layout')
}

/** One side's lines, but for the blank ones. */
export function linesIn(overlap: Overlap, side: Side, traces: Traces): Line[] {
  return traces[side].lines.slice(...overlap.ranges[side]).filter((line) => !isBlankLine(line))
}

export function isSameOnBoth(overlap: Overlap, traces: Traces): boolean {
  const [mine = [], next = []] = SIDES.map((side) => linesIn(overlap, side, traces))
  return mine.length === next.length && mine.every(({key}, index) => key === next[index]?.key)
}
