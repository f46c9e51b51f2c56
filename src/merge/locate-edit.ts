import {findSections} from './find-sections'
import type {Atom} from './parse-text'
import type {Edit, Sides} from './sides'

/** The safe places around an edit. */
export interface Surroundings {
  /** A custom region that the edit, a pure addition, lies directly above or below. */
  beside?: Atom
  /** The markers of the innermost section around the edit that the template still has. */
  section?: [start: Atom, end: Atom]
  nearestRegion?: Atom
}

/** Returns the function that tells the surroundings of each edit in one merged file. */
export function createEditLocator({mine, next}: Sides): (edit: Edit) => Surroundings {
  const offered = new Set(next.filter(({kind}) => kind === 'region').map(({key}) => key))
  const isOffered = (atom: Atom | undefined): atom is Atom => atom?.kind === 'region' && offered.has(atom.key)
  const regions = mine.filter(isOffered)
  const replaceable = new Set(findSections(next).flatMap(({name, end}) => (end === undefined ? [] : [name])))
  const sections = findSections(mine).filter(({name}) => replaceable.has(name))

  return ({index, added, removed, line}) => {
    const after = index + added.length
    const section = sections.findLast(({start, end}) => start < index && end !== undefined && end >= after)
    const [start, end] = [mine[section?.start ?? -1], mine[section?.end ?? -1]]
    const distance = (region: Atom): number => Math.min(Math.abs(region.line - line), Math.abs(region.lastLine - line))
    return {
      beside: removed.length === 0 ? [mine[index - 1], mine[after]].find(isOffered) : undefined,
      section: start && end ? [start, end] : undefined,
      nearestRegion: regions.reduce<Atom | undefined>(
        (best, region) => (best && distance(best) <= distance(region) ? best : region),
        undefined,
      ),
    }
  }
}
