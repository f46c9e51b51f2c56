import {countOf} from '../common/data'
import {digest} from '../common/entry'
import {findSpans} from '../markers/find-spans'
import type {Syntax} from '../markers/parse-text'
import {joinChunks, splitLines} from '../merge/conflicts'
import {mergeLikeGit} from '../merge/lines/merge-like-git'
import {toChunks} from '../merge/lines/stretches'
import {createSyntaxCheck} from '../merge/syntax/find-faults'
import {languageOf} from '../merge/syntax/languages'
import {mapVersions} from '../merge/versions'

/** The same for two texts that differ only inside their custom regions. */
export function hashOutsideRegions(text: string, {plain, unusual}: Syntax): string {
  let [outside, position] = ['', 0]
  for (const {kind, bodyStart, bodyEnd} of plain ? [] : findSpans(text, unusual)) {
    if (kind !== 'region') continue
    outside += text.slice(position, bodyStart)
    position = bodyEnd
  }
  return digest(outside + text.slice(position))
}

/** Of several forms of the old text, the first of those that have most lines as the user's text has them. */
export function nearestForm<T extends {text: string}>(forms: readonly T[], mine: string): T | undefined {
  const own = countOf(splitLines(mine))
  const distanceOf = ({text}: T): number => {
    const left = new Map(own)
    for (const line of splitLines(text)) left.set(line, (left.get(line) ?? 0) - 1)
    return [...left.values()].reduce((sum, count) => sum + Math.abs(count), 0)
  }
  return forms.map((form) => ({form, distance: distanceOf(form)})).sort((a, b) => a.distance - b.distance)[0]?.form
}

/** With no formatter at hand: the new text, formatted as before wherever the template did not change it. */
export function carryFormatting(path: string, versions: {old: string; formatted: string; next: string}): string {
  const {old, formatted: mine, next} = versions
  const lines = mapVersions({old, mine, next}, splitLines)
  const text = joinChunks(toChunks(mergeLikeGit(lines), lines), (conflict) => conflict.next)
  return createSyntaxCheck(path, languageOf(path, next), {old, mine, next})(text) ? next : text
}
