import {lineEndOf} from '../../common/encoding'
import type {Atom} from '../../markers/parse-text'
import type {Merged} from '../merge-text'
import {respellAsReplacement} from '../regions/pair-replacements'
import type {Edit} from './find-edits'
import {createEditLocator} from './locate-edit'

/** Makes edits safe by moving or respelling markers, and nothing else. Edits in no section stay as they are. */
export function fixEdits(text: string, {edits, sides}: Merged): string {
  const lineEnd = lineEndOf(text)
  const isTerminated = /[\r\n]$/.test(text)
  const lines: string[] = (isTerminated ? text : text + lineEnd).match(/[^\r\n]*(?:\r\n|\n|\r)/g) ?? []
  const locate = createEditLocator(sides)
  for (const edit of edits) {
    const {beside, section} = locate(edit)
    if (beside && moveMarker(lines, beside, edit)) continue
    for (const marker of section ?? []) {
      lines[marker.line - 1] =
        lines[marker.line - 1]?.replace(marker.open, () => respellAsReplacement(marker.open)) ?? ''
    }
  }
  const fixed = lines.join('')
  return isTerminated ? fixed : fixed.replace(/(?:\r\n|\n|\r)$/, '')
}

/**
 * Moves a marker's line past the added lines. Each slot of `lines` keeps its index, so later edits still find theirs.
 */
function moveMarker(lines: string[], region: Atom, {added}: Edit): boolean {
  const [first, last] = [added[0], added.at(-1)]
  if (!first || !last || first.joinsPrevious || last.joinsNext) return false
  const isBelow = first.start > region.start
  const at = (isBelow ? region.lastLine : region.line) - 1
  const markerLine = lines[at] ?? ''
  if (markerLine.trim() !== (isBelow ? region.close : region.open).trim()) return false

  // A Markdown comment is only one after a blank line.
  const takesBlank = markerLine.trimStart().startsWith('[//]') && lines[at - 1]?.trim() === ''
  const moved = lines.slice(takesBlank ? at - 1 : at, at + 1).join('')
  lines.fill('', takesBlank ? at - 1 : at, at + 1)
  if (isBelow) lines[last.lastLine - 1] += moved
  else lines[first.line - 1] = moved + (lines[first.line - 1] ?? '')
  return true
}
