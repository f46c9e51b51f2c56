import type {Atom} from '../../markers/parse-text'
import type {Versions} from '../versions'

export type Sides = Versions<Atom[]>

/** Whether the atom is the user's to fill, and so is found by its key wherever the template moves it. */
export function isUserSlot({kind}: Atom): boolean {
  return kind === 'region' || kind === 'replacement' || kind === 'removedImport'
}
