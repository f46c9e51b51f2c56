import {keyOf, type Atom} from '../../markers/parse-text'
import type {Sides} from './sides'

/**
 * Gives old and mine the names that the template now uses. A rename stays in a config long after it happened, so it
 * applies only where the names of this file show that it is still to come.
 */
export function applyRenames(sides: Sides, renames: ReadonlyMap<string, string>): void {
  if (renames.size === 0) return
  const isRegion = ({kind}: Atom): boolean => kind === 'region'
  const isSection = ({kind}: Atom): boolean =>
    kind === 'sectionStart' || kind === 'sectionEnd' || kind === 'replacement'
  for (const family of [isRegion, isSection]) {
    const namesIn = (atoms: Atom[]): Set<string> => new Set(atoms.filter(family).map(({name}) => name))
    const pending = pendingRenames(renames, namesIn(sides.old), namesIn(sides.next))
    for (const atom of [...sides.old, ...sides.mine].filter(family)) {
      const name = pending.get(atom.name)
      if (name !== undefined) Object.assign(atom, {name, key: keyOf(atom.kind, name)})
    }
  }
}

/** The renames that lead from a name of `old` to a free name of `next`, through any chain. */
export function pendingRenames(
  renames: ReadonlyMap<string, string>,
  old: ReadonlySet<string>,
  next: ReadonlySet<string>,
): Map<string, string> {
  const targets = new Set(renames.values())
  const targetOf = (name: string, seen: Set<string>): string | undefined => {
    if (next.has(name) && !targets.has(name)) return undefined
    for (let target = renames.get(name); target !== undefined && !seen.has(target); target = renames.get(target)) {
      seen.add(target)
      if (next.has(target)) return !old.has(target) || targetOf(target, seen) !== undefined ? target : undefined
    }
    return undefined
  }
  const pending = new Map<string, string>()
  for (const name of renames.keys()) {
    const target = old.has(name) ? targetOf(name, new Set([name])) : undefined
    if (target !== undefined) pending.set(name, target)
  }
  return pending
}
