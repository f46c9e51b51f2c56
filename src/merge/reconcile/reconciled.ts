import {countOf} from '../../common/data'
import type {Conflict} from '../conflicts'
import {mapVersions, type Versions} from '../versions'

/** The three versions, rewritten so that a merge by lines meets no conflict that nobody needs. */
export interface Reconciled {
  versions: Versions
  /** What to tell the user. */
  remarks: string[]
}

export interface Splice {
  start: number
  end: number
  text: string
}

export type Splices = Versions<Splice[]>

export function noSplices(): Splices {
  return {old: [], mine: [], next: []}
}

/** One that overlaps an earlier one is left out. */
export function withSplices(versions: Versions, splices: Splices): Versions {
  return mapVersions(versions, (text, version) => {
    let [result, position] = ['', 0]
    for (const splice of splices[version].toSorted((a, b) => a.start - b.start)) {
      if (splice.start < position) continue
      result += text.slice(position, splice.start) + splice.text
      position = splice.end
    }
    return result + text.slice(position)
  })
}

/**
 * Whether something was taken from one side because the other has it, and that now stands in a conflict. Whoever chose
 * the first side would then lose it.
 */
export function leansOnConflict(given: Versions, reconciled: Versions, conflicts: readonly Conflict[]): boolean {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}_$]+/gu) ?? []
  return (conflicts.length > 0 ? (['mine', 'next'] as const) : []).some((side) => {
    const [had, left] = [countOf(wordsOf(given[side])), countOf(wordsOf(reconciled[side]))]
    const keptLines = new Set(reconciled[side].split('\n'))
    const taken = given[side]
      .split('\n')
      .filter((line) => !keptLines.has(line))
      .map((line) => wordsOf(line).filter((word) => (had.get(word) ?? 0) > (left.get(word) ?? 0)))
    const holds = (text: string, words: string[]): boolean => words.every((word) => wordsOf(text).includes(word))
    return conflicts.some((conflict) =>
      taken.some((words) => holds(conflict[side === 'mine' ? 'next' : 'mine'], words) && !holds(conflict[side], words)),
    )
  })
}
