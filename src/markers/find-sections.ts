import type {Atom} from './parse-text'

/** A section, by the indexes of its markers among the atoms. */
export interface Section {
  name: string
  start: number
  end?: number
}

/** All sections in the order of their starts. One that the template left unclosed has no `end`. */
export function findSections(atoms: readonly Atom[]): Section[] {
  const sections: Section[] = []
  const open = new Map<string, Section[]>()
  for (const [index, {kind, name}] of atoms.entries()) {
    if (kind === 'sectionStart') {
      const section = {name, start: index}
      sections.push(section)
      if (open.has(name)) open.get(name)?.push(section)
      else open.set(name, [section])
    } else if (kind === 'sectionEnd') {
      const section = open.get(name)?.pop()
      if (section) section.end = index
    }
  }
  return sections
}
