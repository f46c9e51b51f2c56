import {groupBy} from '../../common/data'
import {EMPTY_FINGERPRINT} from '../../markers/fingerprint'
import {type Atom, keyOf} from '../../markers/parse-text'
import {alignmentOf, findHunks, keysOf} from '../lines/find-hunks'
import {mapVersions} from '../versions'
import type {Sides} from './sides'

/** Whether the user's region holds anything but its old default. An emptied one counts. */
export function isChanged(mine: Atom, old: Atom | undefined): boolean {
  return mine.detail?.[0] !== old?.detail?.[0]
}

export function holdsCode(mine: Atom, old: Atom | undefined): boolean {
  return isChanged(mine, old) && mine.detail?.[0] !== EMPTY_FINGERPRINT
}

/** A replacement that the template itself writes out has a default, and so is a region in all but name. */
function isRegion({kind, name, key}: Atom): boolean {
  return (kind === 'region' || kind === 'replacement') && key === keyOf(kind, name)
}

/** Makes the key of each region unique in its side, and equal across sides where two regions are the same one. */
export function pairRegions(sides: Sides): void {
  const byKey = (atoms: Atom[]): Map<string, Atom[]> => groupBy(atoms.filter(isRegion), ({key}) => key)
  const [old, mine, next] = [byKey(sides.old), byKey(sides.mine), byKey(sides.next)]
  const isUneven = [...mine].some(([key, regions]) => old.has(key) && old.get(key)?.length !== regions.length)
  const aligned = isUneven ? alignByLines(sides) : undefined

  for (const key of new Set([...old.keys(), ...mine.keys(), ...next.keys()])) {
    const [olds, mines, nexts] = [old.get(key) ?? [], mine.get(key) ?? [], next.get(key) ?? []]
    const partners = mines.map((region, index) => (olds.length === mines.length ? olds[index] : aligned?.get(region)))
    const isGuess = nexts.length !== olds.length && mines.some((region, index) => holdsCode(region, partners[index]))
    // Regions that the user made before the template did pair up directly.
    const isAdopted = olds.length === 0 && mines.length === nexts.length
    for (const [index, region] of olds.entries()) region.key = `${key} ${index}`
    for (const [index, region] of mines.entries()) {
      region.key = partners[index]?.key ?? `${key} ${isAdopted ? '' : 'mine '}${index}`
    }
    for (const [index, region] of nexts.entries()) region.key = `${key} ${isGuess && !isAdopted ? 'next ' : ''}${index}`
  }
}

/** The paired regions whose default the template changed, where the user has written something else, or deleted them. */
export function hiddenDefaults(sides: Sides): Atom[] {
  const {old, mine, next} = mapVersions(
    sides,
    (atoms) => new Map(atoms.filter(({kind}) => kind === 'region').map((atom) => [atom.key, atom])),
  )
  return [...next.values()].filter((after) => {
    const [before, own] = [old.get(after.key), mine.get(after.key)]
    return isChanged(after, before) && (own ? isChanged(own, before) && isChanged(own, after) : before !== undefined)
  })
}

/** Where the user added or removed a region of a repeated name, the lines around them tell which is which. */
function alignByLines({old, mine}: Sides): Map<Atom, Atom | undefined> {
  const alignment = alignmentOf(findHunks(keysOf(mine), keysOf(old)), mine.length)
  return new Map(mine.map((atom, index) => [atom, old[alignment[index] ?? -1]]))
}
