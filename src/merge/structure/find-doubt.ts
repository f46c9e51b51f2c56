import {keysOf} from '../lines/find-hunks'
import {hasWord, isBlankLine, type Line} from '../syntax/read-lines'
import {otherSide, type Side, SIDES} from '../versions'
import {changes, isSameOnBoth, linesIn, type Overlap} from './find-overlaps'
import {definedBy, followsOn, leadsIn} from './line-roles'
import type {Traces} from './trace-side'

export const TWO_VERSIONS =
  'You and the template added lines at the same place, and they may be two versions of one thing.'
const REWRITE = 'You and the template changed neighbouring lines, and one side changed too much for a safe merge.'
const TORN_APART = 'A merge would separate one of these lines from the line that it belongs to.'

// In real histories, people seldom simply keep both where the changes that touch are larger than this.
const MOST_MIXED_LINES = 2
const MOST_LINES = 6

/** What one side alone did in a stretch. */
interface OwnChanges {
  overlaps: Overlap[]
  kinds: Set<'addition' | 'deletion' | 'line' | 'rewrite'>
  /** The old lines that it changed or deleted. */
  removed: Line[]
  written: Line[]
}

/** What speaks against merging changes that touch, though no two of them change one line. */
export function findDoubt(overlaps: readonly Overlap[], traces: Traces): string | undefined {
  const own = {mine: ownChanges(overlaps, 'mine', traces), next: ownChanges(overlaps, 'next', traces)}
  const ofBoth = overlaps.filter((overlap) => SIDES.every((side) => changes(overlap, side)))
  const isShared = ofBoth.every((overlap) => isSameOnBoth(overlap, traces))
  const busy = SIDES.filter((side) => own[side].kinds.size > 0)
  // Only as one change and a part of it are these not two versions of a passage.
  const isExtended = isShared && busy.length === 1 && busy.every((side) => !own[side].kinds.has('addition'))
  if (ofBoth.length > 0 && (busy.length > 0 || ofBoth.length > 1) && !isExtended && !(isShared && busy.length === 0)) {
    return REWRITE
  }
  if (busy.length < 2) return undefined

  const mine = new Set(keysOf(own.mine.written).filter(hasWord))
  if (own.next.written.some(({key}) => mine.has(key))) return TWO_VERSIONS
  for (const side of SIDES) {
    const other = own[otherSide(side)]
    if (isRewrite(own[side], other, traces)) return REWRITE
    if (usesLostName(own[side], other) || isTornApart(own[side], side, traces)) return TORN_APART
  }
  return undefined
}

function ownChanges(all: readonly Overlap[], side: Side, traces: Traces): OwnChanges {
  const overlaps = all.filter((overlap) => changes(overlap, side) && !changes(overlap, otherSide(side)))
  const kinds = overlaps.map((overlap) => {
    if (overlap.start === overlap.end) return 'addition'
    if (linesIn(overlap, side, traces).length === 0) return 'deletion'
    return overlap[side].some(({kind}) => kind === 'block') ? 'rewrite' : 'line'
  })
  return {
    overlaps,
    kinds: new Set(kinds),
    removed: overlaps
      .flatMap(({start, end}) => traces[side].old.slice(start, end))
      .filter((line) => !isBlankLine(line)),
    written: overlaps.flatMap((overlap) => linesIn(overlap, side, traces)),
  }
}

function isRewrite({kinds, removed, written}: OwnChanges, other: OwnChanges, traces: Traces): boolean {
  // What is added at the very top or end of a file is part of no passage.
  const isInside = ({start, end}: Overlap): boolean => start < end || (start > 0 && end < traces.mine.old.length)
  if (!other.overlaps.some(isInside)) return false
  const size = Math.max(removed.length, written.length)
  if (kinds.size > 1 || kinds.has('rewrite')) return size > MOST_MIXED_LINES
  return removed.length > (other.kinds.has('addition') ? 1 : MOST_LINES)
}

/** One side's new lines use a name that the other side no longer defines here. */
function usesLostName({written, removed}: OwnChanges, other: OwnChanges): boolean {
  const kept = new Set(other.written.map(definedBy))
  const lost = new Set(other.removed.map(definedBy).filter((name) => !kept.has(name)))
  const uses = (lines: Line[]): boolean => lines.some(({code}) => code.match(/[\w$]+/g)?.some((word) => lost.has(word)))
  return uses(written) && !uses(removed)
}

/** A new decorator, comment or `else` belongs to a line that the other side deleted. */
function isTornApart({overlaps}: OwnChanges, side: Side, traces: Traces): boolean {
  const [own, other] = [traces[side], traces[otherSide(side)]]
  const isLost = (index: number): boolean => {
    const [line, old] = [own.lines[index], own.toOld.get(index)]
    return line !== undefined && !isBlankLine(line) && old !== undefined && other.fromOld[old] === undefined
  }
  return overlaps.some(({start, end, ranges}) => {
    const [from, to] = ranges[side]
    const [first, last] = [own.lines[from], own.lines[to - 1]]
    return start === end && first && last && ((followsOn(first) && isLost(from - 1)) || (leadsIn(last) && isLost(to)))
  })
}
