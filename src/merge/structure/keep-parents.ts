import type {MergedLine, MergedStretch} from '../lines/stretches'
import type {Language} from '../syntax/languages'
import {ancestorsOf, isStatement, NO_PARENT, readLines} from '../syntax/read-lines'
import {otherSide, type Side, SIDES} from '../versions'
import type {Traces} from './trace-side'

const OTHER_BLOCK = 'A merge would put these lines into a different block from the one that they were written for.'
const AROUND_NOTHING = 'One side put these lines in another block, and the other deleted them.'
const TOP: MergedLine = {text: '', mine: NO_PARENT, next: NO_PARENT}

/** Makes a conflict of each stretch in which a line would not have the parent that it has on the side that wrote it. */
export function keepParents(stretches: readonly MergedStretch[], traces: Traces, language: Language): void {
  const merged = stretches.flatMap((stretch) => stretch.lines.map((line) => ({line, stretch})))
  const read = readLines(merged.map(({line}) => line.text).join(''), language)
  const inConflict = new Set(stretches.filter(({conflict}) => conflict !== undefined))
  for (const [index, {line, stretch}] of merged.entries()) {
    if (!read[index] || !isStatement(read[index])) continue
    const blocks = ancestorsOf(read, index).flatMap((at) => merged[at] ?? [])
    // Below a conflict the blocks are not settled yet.
    if (inConflict.has(blocks[0]?.stretch ?? stretch)) continue
    const openers = blocks.map((block) => block.line)
    const isInPlace =
      SIDES.some((side) => hasParent(line[side], side, openers[0] ?? TOP, traces)) &&
      (blocks.some((block) => inConflict.has(block.stretch)) ||
        SIDES.every((side) => staysInside(line[side], side, openers, traces)))
    if (!isInPlace) stretch.conflict ??= OTHER_BLOCK
  }
  for (const stretch of stretches) {
    for (let index = stretch.ranges.old[0]; index < stretch.ranges.old[1]; index++) {
      if (SIDES.some((side) => isMovedAndDeleted(index, side, traces))) stretch.conflict ??= AROUND_NOTHING
    }
  }
}

/** Whether a line of the result is the one that opens `parent` on this side. */
function opens(opener: MergedLine, parent: number, side: Side, traces: Traces): boolean {
  const oldParent = traces[side].toOld.get(parent)
  const onOtherSide = opener[otherSide(side)]
  return (
    opener[side] === parent ||
    (oldParent !== undefined &&
      onOtherSide !== undefined &&
      traces[otherSide(side)].toOld.get(onOtherSide) === oldParent)
  )
}

function hasParent(index: number | undefined, side: Side, opener: MergedLine, traces: Traces): boolean {
  const [own, other] = [traces[side], traces[otherSide(side)]]
  const parent = own.lines[index ?? -1]?.parent
  if (index === undefined || parent === undefined) return false
  // The other side may have put the lines around this one in another block.
  const isThere = (sibling = -1): boolean =>
    other.lines[other.fromOld[sibling] ?? -1]?.parent === opener[otherSide(side)]
  return (
    opens(opener, parent, side, traces) ||
    (opener[otherSide(side)] !== undefined && own.siblingsOf(index).every(isThere))
  )
}

/** A line that this side put in a block is still somewhere inside it. */
function staysInside(index: number | undefined, side: Side, openers: MergedLine[], traces: Traces): boolean {
  const own = traces[side]
  const {parent = NO_PARENT} = own.lines[index ?? -1] ?? {}
  if (index === undefined || parent === NO_PARENT) return true
  const isPlaced = own.isAdded(index) || own.changesParentOf(own.toOld.get(index) ?? -1)
  return !isPlaced || openers.some((opener) => opens(opener, parent, side, traces))
}

function isMovedAndDeleted(index: number, side: Side, traces: Traces): boolean {
  const [own, other] = [traces[side], traces[otherSide(side)]]
  const line = own.old[index]
  return line !== undefined && other.deleted.has(index) && isStatement(line) && own.changesParentOf(index)
}
