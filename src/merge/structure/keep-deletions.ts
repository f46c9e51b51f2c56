import {countOf} from '../../common/data'
import {keysOf} from '../lines/find-hunks'
import type {MergedLine, MergedStretch} from '../lines/stretches'
import {isStatement} from '../syntax/read-lines'
import {mapVersions, otherSide, SIDES} from '../versions'
import type {Traces} from './trace-side'

const MOVED_AND_DELETED = 'One side deleted these lines, and the other moved them.'

/** To git a line that one side indented is a new one, which it keeps though the other side deleted the line. */
export function isIndentedAndDeleted(line: MergedLine, traces: Traces): boolean {
  return SIDES.some((side) => {
    const [own, index] = [traces[side], traces[side].toOld.get(line[side] ?? -1) ?? -1]
    const [was, is] = [own.old[index], own.lines[line[side] ?? -1]]
    const isIndented = was && is && isStatement(is) && is.key === was.key && is.indent !== was.indent
    return isIndented && traces[otherSide(side)].deleted.has(index)
  })
}

/** A moved line looks like a new one too. Makes a conflict of each stretch that would bring a deleted line back so. */
export function keepDeletions(stretches: readonly MergedStretch[], traces: Traces): void {
  const versions = {old: traces.mine.old, mine: traces.mine.lines, next: traces.next.lines}
  const counts = mapVersions(versions, (lines) => countOf(keysOf(lines)))
  const isMovedAndDeleted = (line: MergedLine): boolean =>
    SIDES.some((side) => {
      const found = line[otherSide(side)] === undefined ? versions[side][line[side] ?? -1] : undefined
      if (!found || !isStatement(found) || counts[otherSide(side)].has(found.key)) return false
      return counts.old.get(found.key) === 1 && counts[side].get(found.key) === 1
    })
  for (const stretch of stretches) if (stretch.lines.some(isMovedAndDeleted)) stretch.conflict ??= MOVED_AND_DELETED
}
