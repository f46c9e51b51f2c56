import {alignmentOf, findHunks, keysOf} from '../lines/find-hunks'
import {SAME_LINES} from '../lines/merge-like-git'
import {sideWithMore} from '../lines/side-with-more'
import {
  findStretches,
  isChangedByBoth,
  type MergedLine,
  type MergedStretch,
  type Range,
  type Stretch,
} from '../lines/stretches'
import {isBlankLine} from '../syntax/read-lines'
import {mapVersions, otherSide, type Side, SIDES} from '../versions'
import {findDoubt, TWO_VERSIONS} from './find-doubt'
import {changes, findOverlaps, isSameOnBoth, linesIn, type Overlap} from './find-overlaps'
import {orderAdditions} from './order-additions'
import type {Change} from './split-hunk'
import type {Traces} from './trace-side'

/** Merges beyond git: white space makes no conflict, and changes that only touch both stand. */
export function mergeNeighbours(traces: Traces): MergedStretch[] {
  const stretches = findStretches({mine: traces.mine.hunks, next: traces.next.hunks}, traces.mine.old.length)
  return stretches.map((stretch) => {
    const {ranges, hunks} = stretch
    const lines =
      (isChangedByBoth(stretch) ? linesOfSideWithMore(stretch, traces) : undefined) ?? mergeStretch(stretch, traces)
    if (typeof lines !== 'string') return {ranges, hunks, lines}
    return {ranges, hunks, lines: linesOf('mine', ranges.mine, traces), conflict: lines}
  })
}

function linesOfSideWithMore({ranges}: Stretch, traces: Traces): MergedLine[] | undefined {
  const lines = {old: traces.mine.old, mine: traces.mine.lines, next: traces.next.lines}
  const keys = mapVersions(lines, (own, version) => keysOf(own.slice(...ranges[version])))
  const side = sideWithMore(keys)
  if (!side) return undefined
  const other = otherSide(side)
  const twins = alignmentOf(findHunks(keys[side], keys[other]), keys[side].length)
  return linesOf(side, ranges[side], traces).map((line, offset) => {
    const twin = twins[offset]
    return twin === undefined ? line : {...line, [other]: ranges[other][0] + twin}
  })
}

/** The merged lines, or the reason for a conflict. */
function mergeStretch(stretch: Stretch, traces: Traces): MergedLine[] | string {
  const lines: MergedLine[][] = []
  let [mine, next] = [stretch.ranges.mine[0], stretch.ranges.next[0]]
  const keepUpTo = ([end]: Range): void => {
    while (mine < end) lines.push([{text: traces.mine.lines[mine]?.text ?? '', mine: mine++, next: next++}])
  }
  const overlaps = findOverlaps(stretch, traces)
  for (const overlap of overlaps) {
    keepUpTo(overlap.ranges.mine)
    const merged = mergeOverlap(overlap, traces)
    if (typeof merged === 'string') return merged
    lines.push(merged)
    ;[mine, next] = [overlap.ranges.mine[1], overlap.ranges.next[1]]
  }
  keepUpTo([stretch.ranges.mine[1], 0])
  return (isChangedByBoth(stretch) ? findDoubt(overlaps, traces) : undefined) ?? lines.flat()
}

function mergeOverlap(overlap: Overlap, traces: Traces): MergedLine[] | string {
  const {ranges} = overlap
  const take = (side: Side): MergedLine[] => linesOf(side, ranges[side], traces)
  for (const side of ['next', 'mine'] as const) {
    const other = otherSide(side)
    if (overlap[other].length === 0 || (changes(overlap, side) && !changes(overlap, other))) {
      // The other side may still have changed the white space of these lines.
      return take(side).map((line) => ({...line, [other]: counterpartOf(line[side], side, ranges[other], traces)}))
    }
  }
  if (isSameOnBoth(overlap, traces)) {
    const isWritten = ({text}: MergedLine): boolean => text.trim() !== ''
    const twins = take('next').filter(isWritten).reverse()
    return take('mine').map((line) => (isWritten(line) ? {...twins.pop(), ...line} : line))
  }
  if (!changes(overlap, 'next')) return take('mine')
  for (const side of SIDES) {
    const {lines} = traces[otherSide(side)]
    const onlyDeletes = ({toStart, toEnd}: Change): boolean => lines.slice(toStart, toEnd).every(isBlankLine)
    if (linesIn(overlap, side, traces).length === 0 && overlap[otherSide(side)].every(onlyDeletes)) return take(side)
  }
  if (overlap.start < overlap.end) return SAME_LINES
  const order = orderAdditions(
    {
      mine: {lines: traces.mine.lines, range: ranges.mine},
      next: {lines: traces.next.lines, range: ranges.next},
    },
    traces.mine.language,
  )
  return order?.flatMap(take) ?? TWO_VERSIONS
}

function linesOf(side: Side, [start, end]: Range, traces: Traces): MergedLine[] {
  return traces[side].lines.slice(start, end).map(({text}, offset) => ({text, [side]: start + offset}))
}

function counterpartOf(index: number | undefined, side: Side, [start, end]: Range, traces: Traces): number | undefined {
  const found = traces[otherSide(side)].fromOld[traces[side].toOld.get(index ?? -1) ?? -1]
  return found !== undefined && found >= start && found < end ? found : undefined
}
