import {looseFingerprint} from '../../markers/fingerprint'
import type {Atom} from '../../markers/parse-text'
import {alignmentOf, findHunks, type Hunk, keysOf} from '../lines/find-hunks'
import type {Sides} from '../regions/sides'
import {mapVersions, type Versions} from '../versions'

/** Lines of the user's that differ from what the template gave. */
export interface Edit {
  line: number
  /** Where `added` starts in the user's atoms. */
  index: number
  added: Atom[]
  removed: Atom[]
}

/** The user's changes outside the safe places, but for those that the template now makes too. */
export function findEdits({old, mine, next}: Sides): Edit[] {
  const hunks = findHunks(keysOf(old), keysOf(mine)).filter((hunk) => isEdit(hunk, old, mine))
  if (hunks.length === 0) return []
  const isTemplatesToo = createSharedTest(mapVersions({old, mine, next}, keysOf))
  return hunks
    .filter((hunk) => !isTemplatesToo(hunk))
    .map(({fromStart, fromEnd, toStart, toEnd}) => ({
      line: mine[toStart]?.line ?? mine.at(-1)?.lastLine ?? 1,
      index: toStart,
      added: mine.slice(toStart, toEnd),
      removed: old.slice(fromStart, fromEnd),
    }))
}

/** Tells whether the new lines have a change that leads from the old ones to the user's. */
export function createSharedTest({old, mine, next}: Versions<string[]>): (hunk: Hunk) => boolean {
  const [oldInNext = [], mineInNext = []] = [old, mine].map((keys) => alignmentOf(findHunks(keys, next), keys.length))
  const fromOld = new Set(oldInNext)
  return ({fromStart, fromEnd, toStart, toEnd}) =>
    oldInNext.slice(fromStart, fromEnd).every((at) => at === undefined) &&
    mineInNext.slice(toStart, toEnd).every((at) => at !== undefined && !fromOld.has(at))
}

/** Removing an import is no edit, and neither is breaking lines at other places. */
export function isEdit(
  {fromStart, fromEnd, toStart, toEnd}: Hunk,
  old: readonly Atom[],
  mine: readonly Atom[],
): boolean {
  const [was, is] = [old.slice(fromStart, fromEnd), mine.slice(toStart, toEnd)]
  if (was.length === 0) return is.some(({kind}) => kind !== 'removedImport')
  const spell = (atoms: Atom[]): string => looseFingerprint(atoms.map(({open}) => open).join(' '))
  return [...was, ...is].some(({kind}) => kind !== 'line') || spell(was) !== spell(is)
}
