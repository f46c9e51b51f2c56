import {type Chunk, isConflict, joinChunks, splitLines} from '../conflicts'
import type {SyntaxCheck} from '../syntax/find-faults'
import {mapVersions, type Versions} from '../versions'
import {findHunks} from './find-hunks'
import {findStretches, takeLines, toChunks} from './stretches'

// Each try parses the whole text.
const MOST_TRIES = 30

/** Makes a conflict of each place where `next` differs from `mine`. */
export function contrast(versions: Versions, reason: string): Chunk[] {
  const texts = mapVersions(versions, splitLines)
  // The user's text is the base here, so its hunks towards the old one stand in the place of its own.
  const hunks = {mine: findHunks(texts.mine, texts.old), next: findHunks(texts.mine, texts.next)}
  const stretches = findStretches(hunks, texts.mine.length).map((stretch) => {
    const {old: mine, mine: old, next} = stretch.ranges
    const conflict = stretch.hunks.next.length > 0 ? reason : undefined
    return {...stretch, ranges: {old, mine, next}, lines: takeLines(texts.mine, 'mine', mine), conflict}
  })
  return toChunks(stretches, texts)
}

/** Settles for the template's side each conflict that is not needed to keep the text free of faults. */
export function narrowToFaults(chunks: readonly Chunk[], check: SyntaxCheck): Chunk[] {
  const conflicts = chunks.filter(isConflict)
  if (conflicts.length > MOST_TRIES) return [...chunks]
  const settling = (others: Chunk[]): Chunk[] =>
    chunks.map((chunk) => (isConflict(chunk) && !others.includes(chunk) ? chunk.next : chunk))
  const needed = conflicts.reduce((kept, conflict) => {
    const others = kept.filter((other) => other !== conflict)
    return others.length > 0 && check(joinChunks(settling(others), ({mine}) => mine)) === undefined ? others : kept
  }, conflicts)
  return settling(needed)
}
