import type {Atom, Fingerprint} from '../../markers/parse-text'

/** The three versions of a file: what the template gave last time, what is on disk, and what it gives now. */
export interface Sides {
  old: Fingerprint[]
  mine: Atom[]
  next: Atom[]
}

/** One atom of the result, with its counterpart in each version that has it. */
export interface MergedAtom {
  old?: Fingerprint
  mine?: Atom
  next?: Atom
  /** A conflict marker's line, in place of an atom. */
  fence?: string
}

/** Lines of the user's that differ from what the template gave. */
export interface Edit {
  line: number
  /** Where `added` starts in the user's atoms. */
  index: number
  added: Atom[]
  removed: Fingerprint[]
}

export interface Conflict {
  line: number
  mine: Atom[]
  next: Atom[]
}

/** Whether the atom is the user's to fill, and so is found by its key wherever the template moves it. */
export function isUserSlot({kind}: Pick<Fingerprint, 'kind'>): boolean {
  return kind === 'region' || kind === 'replacement' || kind === 'removedImport'
}
