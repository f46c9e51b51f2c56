import {looseFingerprint} from '../../markers/fingerprint'
import type {Atom} from '../../markers/parse-text'
import type {Sides} from './sides'

/**
 * Gives each removed import, and the line that it stands for in old and next, one key. Returns the removed imports whose
 * line the template has changed.
 */
export function pairImports(sides: Sides): Atom[] {
  readAsLines(sides)
  const removals = sides.mine.filter(({kind}) => kind === 'removedImport')
  if (removals.length === 0) return []
  const live = new Set(sides.mine.map(({key}) => key))
  const importsOf = (atoms: Atom[], others: Set<string>): Set<Atom> =>
    new Set(atoms.filter(({kind, key, detail}) => kind === 'line' && detail && !others.has(key)))
  // An import that the user still has, as it is or as the template rewrote it, is not the one that was removed.
  const liveSubjects = new Set([...importsOf(sides.mine, new Set())].map(({detail}) => detail?.[0]))
  const [oldImports, nextImports] = [importsOf(sides.old, live), importsOf(sides.next, live)]
  const take = (imports: Set<Atom>, key: string, detail: Atom['detail']): Atom | undefined => {
    const all = [...imports]
    const found =
      all.find((line) => line.key === key) ??
      all.find((line) => line.detail?.[0] === detail?.[0]) ??
      all.find((line) => line.detail?.[1] === detail?.[1] && !liveSubjects.has(line.detail?.[0]))
    if (found) imports.delete(found)
    return found
  }

  const overridden: Atom[] = []
  for (const [index, removal] of removals.entries()) {
    const asWritten = looseFingerprint(`import ${removal.name}`)
    const old = take(oldImports, asWritten, removal.detail)
    const next = take(nextImports, old?.key ?? asWritten, old?.detail ?? removal.detail)
    if (old && old.key !== next?.key) overridden.push(removal)
    for (const atom of [old, removal, next]) {
      if (atom) Object.assign(atom, {kind: 'removedImport', key: `removed ${index}`})
    }
  }
  return overridden
}

/** A removal that the template itself writes is a line like any other. */
function readAsLines({old, mine, next}: Sides): void {
  const isRemoval = ({kind}: Atom): boolean => kind === 'removedImport'
  const generated = [...old.filter(isRemoval), ...next.filter(isRemoval)]
  const keys = new Set(generated.map(({key}) => key))
  for (const atom of [...generated, ...mine.filter(({key}) => keys.has(key))]) {
    Object.assign(atom, {kind: 'line', detail: undefined})
  }
}
