import type {Chunk} from '../conflicts'
import {mapVersions, type Side, SIDES, type Versions} from '../versions'
import type {Hunk} from './find-hunks'

export type Range = [start: number, end: number]

/** A line of the result, with its index in each side that has it. */
export interface MergedLine extends Partial<Record<Side, number>> {
  text: string
}

/** One line that neither side changed, or changes that overlap or touch. */
export interface Stretch {
  ranges: Versions<Range>
  hunks: Record<Side, Hunk[]>
}

export interface MergedStretch extends Stretch {
  /** The user's, where there is a conflict. */
  lines: MergedLine[]
  /** The reason for a conflict. */
  conflict?: string
}

/** Cuts the old lines, and with them both sides, into stretches. */
export function findStretches(hunks: Record<Side, readonly Hunk[]>, oldLength: number): Stretch[] {
  const all = SIDES.flatMap((side) => hunks[side].map((hunk) => ({side, hunk})))
  all.sort((a, b) => a.hunk.fromStart - b.hunk.fromStart)
  const stretches: Stretch[] = []
  const shift = {old: 0, mine: 0, next: 0}
  for (let [start, taken] = [0, 0]; start < oldLength || taken < all.length;) {
    const starts = mapVersions(shift, (by) => start + by)
    const own: Stretch['hunks'] = {mine: [], next: []}
    let end = all[taken]?.hunk.fromStart === start ? start : start + 1
    const isChange = end === start
    for (let found = all[taken]; isChange && found && found.hunk.fromStart <= end; found = all[++taken]) {
      own[found.side].push(found.hunk)
      end = Math.max(end, found.hunk.fromEnd)
      shift[found.side] = found.hunk.toEnd - found.hunk.fromEnd
    }
    stretches.push({ranges: mapVersions(shift, (by, version) => [starts[version], end + by]), hunks: own})
    start = end
  }
  return stretches
}

export function isChangedByBoth({hunks}: Stretch): boolean {
  return hunks.mine.length > 0 && hunks.next.length > 0
}

export function textIn(lines: readonly string[], range: Range): string {
  return lines.slice(...range).join('')
}

/** One side's lines of a range, as lines of the result. */
export function takeLines(lines: readonly string[], side: Side, range: Range): MergedLine[] {
  return lines.slice(...range).map((text, offset) => ({text, [side]: range[0] + offset}))
}

/** Conflicts that follow each other become one. */
export function toChunks(stretches: readonly MergedStretch[], texts: Versions<readonly string[]>): Chunk[] {
  const chunks: Chunk[] = []
  for (const {ranges, lines, conflict: reason} of stretches) {
    const last = chunks.at(-1)
    if (reason === undefined) {
      const text = lines.map((line) => line.text).join('')
      chunks.push(typeof last === 'string' ? (chunks.pop() as string) + text : text)
    } else {
      const parts = mapVersions(texts, (version, name) => textIn(version, ranges[name]))
      if (typeof last === 'object') {
        Object.assign(
          last,
          mapVersions(parts, (part, name) => last[name] + part),
        )
      } else chunks.push({...parts, line: ranges.mine[0] + 1, reason})
    }
  }
  return chunks
}
