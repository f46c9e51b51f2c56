import {type DataPath, valueAt} from '../common/data'
import {isDistTag} from '../merge/package/dependencies'
import {keyOfPath, pathOfKey} from '../merge/package/package-keys'
import {namesPackage, type PackageOffer} from '../merge/package/package-offer'
import type {Config} from '../template/config-schema'
import {readPackageSpec, sequenceKeyOf, sequenceOf} from '../template/read-config'
import type {Substitutions} from '../template/substitute'
import {expand} from './expand-command'

/** An entry of `mainInstallation` or `devInstallation`. */
export interface ListEntry {
  group: string
  /** Absent for a URL or a path alone, until it is looked up. */
  name?: string
  range: string
  /** Where config.yml has it. */
  at: DataPath
}

/** What the lists give to package.json, and the entries that only the registry can settle. */
export interface Lists extends Pick<PackageOffer, 'listed' | 'resolved'> {
  open: ListEntry[]
}

const GROUPS = {mainInstallation: 'dependencies', devInstallation: 'devDependencies'} as const

/** Of one name the last entry counts, as when npm installed the two lists in turn. */
export function readLists(config: Config, substitutions: Substitutions): ListEntry[] {
  const entries = (['mainInstallation', 'devInstallation'] as const).flatMap((list) =>
    (sequenceOf(config)[list] ?? []).flatMap((written, index) => {
      const spec = expand(written, {dir: '.', substitutions})
      return spec ? {group: GROUPS[list], ...readPackageSpec(spec), at: [sequenceKeyOf(config), list, index]} : []
    }),
  )
  return [...new Map(entries.map((entry) => [entry.name ?? entry.range, entry])).values()]
}

export function keyOfEntry({group, name = ''}: ListEntry): string {
  return keyOfPath(group, name)
}

/** The lists, with the answers that `old` remembers. An entry that is still open keeps what the project had. */
export function listsOf(entries: readonly ListEntry[], old: Pick<PackageOffer, 'listed' | 'resolved'>): Lists {
  const listed = new Map<string, unknown>()
  const open = entries.filter((entry) => {
    const key = entry.name ? keyOfEntry(entry) : [...old.listed].find(([, range]) => range === entry.range)?.[0]
    if (key === undefined) return true
    const isOpen = isDistTag(entry.range) && valueAt(old.resolved.get(key), ['asked']) !== entry.range
    const kept = isOpen ? [...old.listed].find(([had]) => pathOfKey(had)[1] === entry.name) : undefined
    listed.set(kept?.[0] ?? key, kept?.[1] ?? entry.range)
    return isOpen
  })
  return {listed, resolved: old.resolved, open}
}

/** For a project that already has its own versions of what the lists name, or has chosen to do without. */
export function withListsSettled(
  offer: PackageOffer,
  ranges: Iterable<readonly [key: string, range: string]>,
): PackageOffer {
  const fresh = [...ranges].filter(([key]) => !offer.listed.has(key))
  const answers = fresh.filter(([, range]) => isDistTag(range)).map(([key, asked]) => [key, {asked}] as const)
  return {...offer, listed: new Map([...offer.listed, ...fresh]), resolved: new Map([...offer.resolved, ...answers])}
}

export function rangesOf(entries: readonly ListEntry[]): [key: string, range: string][] {
  return entries.filter(({name}) => name).map((entry) => [keyOfEntry(entry), entry.range])
}

/** The open entries that the template's own package.json does not overrule. */
export function stillOpen(lists: Lists | undefined, {template}: PackageOffer): ListEntry[] {
  return lists?.open.filter((entry) => !namesPackage(template, keyOfEntry(entry))) ?? []
}

export function describeEntry({name, range}: ListEntry): string {
  return range === 'latest' && name ? name : [name, range].filter(Boolean).join('@')
}
