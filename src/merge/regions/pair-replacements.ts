import {groupBy} from '../../common/data'
import {findSections, type Section} from '../../markers/find-sections'
import type {Atom} from '../../markers/parse-text'
import type {Sides} from './sides'

/** One side's sections, of which the replaced ones fold into a single atom. */
class Folder {
  readonly byName: Map<string, Section[]>
  private readonly hidden = new Set<number>()
  private readonly folded = new Map<number, Atom>()

  constructor(private readonly atoms: Atom[]) {
    this.byName = groupBy(findSections(atoms), ({name}) => name)
  }

  visible(name: string): Section[] {
    return (this.byName.get(name) ?? []).filter(({start}) => !this.hidden.has(start))
  }

  /** Returns a summary of what was folded away, or nothing for a section that never ends. */
  fold(section: Section | undefined, slot: Partial<Atom>): string | undefined {
    if (section?.end === undefined) return undefined
    const inside = this.atoms.slice(section.start, section.end + 1)
    const [first, last] = [inside[0], inside.at(-1)]
    if (!first || !last) return undefined
    this.folded.set(section.start, {...asReplacement(first, last), ...slot})
    for (let index = section.start + 1; index <= section.end; index++) this.hidden.add(index)
    return inside
      .slice(1, -1)
      .map(({key, detail}) => key + (detail?.[0] ?? ''))
      .join()
  }

  result(): Atom[] {
    return this.atoms.flatMap((atom, index) => (this.hidden.has(index) ? [] : [this.folded.get(index) ?? atom]))
  }
}

/**
 * Folds each section that the user replaced into one atom in old and next, so that nothing in it takes part in the
 * merge. Returns the replacements whose section the template has changed.
 */
export function pairReplacements(sides: Sides): Atom[] {
  if (!sides.mine.some(({kind}) => kind === 'replacement')) return []
  const [old, next] = [new Folder(sides.old), new Folder(sides.next)]
  const mine = groupBy(
    sides.mine.filter(({kind}) => kind === 'replacement' || kind === 'sectionStart'),
    ({name}) => name,
  )
  const overridden: Atom[] = []
  // Names come outermost first, so that sections inside a replaced one are not counted.
  for (const name of old.byName.keys()) {
    const [oldSections, myAtoms, nextSections] = [old.visible(name), mine.get(name) ?? [], next.visible(name)]
    if (myAtoms.length !== oldSections.length) continue
    for (const [index, atom] of myAtoms.entries()) {
      if (atom.kind !== 'replacement') continue
      const slot = {kind: 'replacement' as const, key: `replaced ${name} ${index}`, detail: undefined}
      const was = old.fold(oldSections[index], slot)
      if (was === undefined) continue
      atom.key = slot.key
      if (nextSections.length !== oldSections.length) continue
      const is = next.fold(nextSections[index], slot)
      if (is !== undefined && is !== was) overridden.push(atom)
    }
  }
  sides.old = old.result()
  sides.next = next.result()
  return overridden
}

export function respellAsReplacement(sectionMarker: string): string {
  return sectionMarker.replace(/(ns__(?:start|end)_)section/, '$1replacement')
}

function asReplacement(start: Atom, end: Atom): Atom {
  const [open, close] = [respellAsReplacement(start.open), respellAsReplacement(end.open).trimStart()]
  return {...start, open, close, end: end.end, lineEnd: end.lineEnd, joinsNext: end.joinsNext}
}
