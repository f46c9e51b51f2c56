import {parseText, type Fingerprint, type Syntax} from '../../markers/parse-text'
import {alignmentOf, findHunks, keysOf} from '../lines/find-hunks'
import {isRewrapped} from '../lines/is-rewrapped'
import {recogniseCodeDir} from '../regions/code-dir'
import {holdsCode, isChanged} from '../regions/pair-regions'

export interface Comparison {
  /** How many atoms differ, regions whose body differs included. */
  distance: number
  /** Whether the text has an edit, or code in a region. */
  hasUserWork: boolean
}

/** Compares a text with what the template once gave, overlooking what is not an edit. */
export function compareToOutline(
  generated: readonly Fingerprint[],
  text: string,
  syntax?: Syntax,
  placed = false,
): Comparison {
  const withoutHeader = <T extends Fingerprint>(fingerprints: readonly T[]): T[] =>
    fingerprints.filter(({kind}) => kind !== 'header')
  const [old, mine] = [withoutHeader(generated), withoutHeader(parseText(text, syntax).atoms)]
  if (placed) recogniseCodeDir({old, mine, next: []}, undefined)
  const allHunks = findHunks(keysOf(old), keysOf(mine))
  const hunks = allHunks.filter((hunk) => !isRewrapped(hunk, old, mine))
  const oldOf = new Map(alignmentOf(allHunks, old.length).map((at, index) => [mine[at ?? -1], old[index]]))
  const regions = mine.filter(({close}) => close !== '').map((atom) => ({atom, was: oldOf.get(atom)}))
  const changedAtoms = hunks.reduce((sum, hunk) => sum + hunk.fromEnd - hunk.fromStart + hunk.toEnd - hunk.toStart, 0)
  return {
    distance: changedAtoms + regions.filter(({atom, was}) => isChanged(atom, was)).length,
    hasUserWork: hunks.length > 0 || regions.some(({atom, was}) => holdsCode(atom, was)),
  }
}
