import type {Language} from '../syntax/languages'
import {isStatement, NO_PARENT, readLines} from '../syntax/read-lines'
import {otherSide, type Side, SIDES} from '../versions'
import type {MergedLine, MergedStretch} from './stretches'
import type {Traces} from './trace-side'

const OTHER_BLOCK = 'Merged, these lines would be in another block than the one that they were written for.'
const AROUND_NOTHING = 'One side put these lines in another block, and the other deleted them.'

/** Makes a conflict of each stretch in which a line would not have the parent that it has on the side that wrote it. */
export function keepParents(stretches: readonly MergedStretch[], traces: Traces, language: Language): void {
  const merged = stretches.flatMap((stretch) => stretch.lines.map((line) => ({line, stretch})))
  const read = readLines(merged.map(({line}) => line.text).join(''), language)
  const inConflict = new Set(stretches.filter(({conflict}) => conflict !== undefined))
  for (const [index, {line, stretch}] of merged.entries()) {
    const {parent = NO_PARENT} = read[index] ?? {}
    const opener = merged[parent] ?? {line: {text: '', mine: NO_PARENT, next: NO_PARENT}, stretch}
    // Below a conflict the blocks are not settled yet.
    if (inConflict.has(opener.stretch) || !read[index] || !isStatement(read[index])) continue
    if (!SIDES.some((side) => hasParent(line[side], side, opener.line, traces))) stretch.conflict ??= OTHER_BLOCK
  }
  for (const stretch of stretches) {
    for (let index = stretch.ranges.old[0]; index < stretch.ranges.old[1]; index++) {
      if (SIDES.some((side) => isMovedAndDeleted(index, side, traces))) stretch.conflict ??= AROUND_NOTHING
    }
  }
}

function hasParent(index: number | undefined, side: Side, opener: MergedLine, traces: Traces): boolean {
  const [own, other] = [traces[side], traces[otherSide(side)]]
  const parent = own.lines[index ?? -1]?.parent
  const openerOfOther = opener[otherSide(side)]
  if (index === undefined || parent === undefined || opener[side] === parent) return parent !== undefined
  if (openerOfOther === undefined) return false
  const oldParent = own.toOld.get(parent)
  if (oldParent !== undefined && other.toOld.get(openerOfOther) === oldParent) return true

  // The other side may have put the lines around this one in a new block, but not have taken theirs away.
  const isUnwrapped = oldParent !== undefined && oldParent !== NO_PARENT && other.fromOld[oldParent] === undefined
  if (isUnwrapped && own.isAdded(index)) return false
  return own
    .siblingsOf(index)
    .every((sibling) => other.lines[other.fromOld[sibling ?? -1] ?? -1]?.parent === openerOfOther)
}

function isMovedAndDeleted(index: number, side: Side, traces: Traces): boolean {
  const [own, other] = [traces[side], traces[otherSide(side)]]
  const line = own.old[index]
  return line !== undefined && other.deleted.has(index) && isStatement(line) && own.changesParentOf(index)
}
