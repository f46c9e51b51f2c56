import {findSections} from '../../markers/find-sections'
import type {Atom} from '../../markers/parse-text'
import type {Sides} from '../regions/sides'
import type {Edit} from './find-edits'

/** The safe places around an edit. */
export interface Surroundings {
  /** A custom region that the edit, a pure addition, lies directly above or below. */
  beside?: Atom
  /** The markers of the innermost section around the edit that the template still has. */
  section?: [start: Atom, end: Atom]
  nearestRegion?: Atom
}

/** A section that may be replaced, and the one that was open where it starts. */
interface Enclosure {
  start: number
  end: number
  outer?: Enclosure
}

/** Returns the function that tells the surroundings of each edit in one merged file. */
export function createEditLocator({mine, next}: Sides): (edit: Edit) => Surroundings {
  const offered = new Set(next.filter(({kind}) => kind === 'region').map(({key}) => key))
  const isOffered = (atom: Atom | undefined): atom is Atom => atom?.kind === 'region' && offered.has(atom.key)
  const regions = mine.filter(isOffered)
  const replaceable = new Set(findSections(next).flatMap(({name, end}) => (end === undefined ? [] : [name])))
  const ends = new Map(
    findSections(mine).flatMap(({name, start, end}) => (replaceable.has(name) ? [[start, end]] : [])),
  )

  // One pass notes what lies above each atom, so that many edits in a long file stay cheap.
  const above: {regionCount: number; enclosure?: Enclosure}[] = [{regionCount: 0}]
  for (const [index, atom] of mine.entries()) {
    const {regionCount = 0, enclosure} = above[index] ?? {}
    const [end, outer] = [ends.get(index), reaching(enclosure, index + 1)]
    above.push({
      regionCount: regionCount + Number(isOffered(atom)),
      enclosure: end === undefined ? outer : {start: index, end, outer},
    })
  }

  return ({index, added, removed, line}) => {
    const after = index + added.length
    const {regionCount = 0, enclosure} = above[index] ?? {}
    const section = reaching(enclosure, after)
    const [start, end] = [mine[section?.start ?? -1], mine[section?.end ?? -1]]
    const [earlier, later] = [regions[regionCount - 1], regions[regionCount]]
    return {
      beside: removed.length === 0 ? [mine[index - 1], mine[after]].find(isOffered) : undefined,
      section: start && end ? [start, end] : undefined,
      nearestRegion: earlier && (!later || line - earlier.lastLine <= later.line - line) ? earlier : later,
    }
  }
}

function reaching(innermost: Enclosure | undefined, index: number): Enclosure | undefined {
  let enclosure = innermost
  while (enclosure && enclosure.end < index) enclosure = enclosure.outer
  return enclosure
}
