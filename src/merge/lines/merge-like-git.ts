import {isConflict, splitLines} from '../conflicts'
import {mapVersions, type Versions} from '../versions'
import {findHunks} from './find-hunks'
import {sideWithMore} from './side-with-more'
import {findStretches, isChangedByBoth, type MergedStretch, takeLines, textIn, toChunks} from './stretches'

export const SAME_LINES = 'You and the template changed the same lines.'

/** The plain three-way merge: white space counts, and different changes conflict even where they only touch. */
export function mergeLikeGit(texts: Versions<readonly string[]>): MergedStretch[] {
  const hunks = {mine: findHunks(texts.old, texts.mine), next: findHunks(texts.old, texts.next)}
  return findStretches(hunks, texts.old.length).map(({ranges, hunks: own}) => {
    const side = own.mine.length === 0 && own.next.length > 0 ? 'next' : 'mine'
    const lines = takeLines(texts[side], side, ranges[side])
    const isSame = textIn(texts.mine, ranges.mine) === textIn(texts.next, ranges.next)
    if (isSame) for (const [offset, line] of lines.entries()) line.next = ranges.next[0] + offset
    return {
      ranges,
      hunks: own,
      lines,
      conflict: !isSame && isChangedByBoth({ranges, hunks: own}) ? SAME_LINES : undefined,
    }
  })
}

/** The same for texts, where of two like changes the one with more lines stands. It gives nothing where they conflict. */
export function mergeCleanly(versions: Versions): string | undefined {
  const texts = mapVersions(versions, (text) => splitLines(`${text}\n`))
  const parts = toChunks(mergeLikeGit(texts), texts).map((chunk) => {
    if (!isConflict(chunk)) return chunk
    const side = sideWithMore(mapVersions(chunk, splitLines))
    return side && chunk[side]
  })
  return parts.includes(undefined) ? undefined : parts.join('').slice(0, -1)
}
