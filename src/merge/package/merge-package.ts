import {isDeepStrictEqual} from 'node:util'
import {
  asText,
  compareText,
  type Data,
  entriesOf,
  groupBy,
  isData,
  mapValues,
  setValueAt,
  valueAt,
} from '../../common/data'
import {DEPENDENCY_GROUPS, EXCLUSIVE_GROUPS, isDependency, isHigher, overrules} from './dependencies'
import {editJson} from './edit-json'
import {isTemplateValue, keyOfPath, packageOfKeys, pathOfKey, withCodeDir} from './package-keys'
import {declared, offered, offeredKeysOf, type PackageOffer} from './package-offer'

export interface MergedPackage {
  text: string
  /** What the user should know about keys that did not simply follow the template. */
  remarks: string[]
}

const MANY = 3

/** Applies the difference between two offers to the user's package.json, key by key. */
export function mergePackage(text: string, old: PackageOffer, next: PackageOffer, codeDir: string): MergedPackage {
  const merged: MergedPackage = {text, remarks: []}
  const keys = [...new Set([...offeredKeysOf(next), ...offeredKeysOf(old)])]
  const isSame = (key: string): boolean => isDeepStrictEqual(offered(old, key), offered(next, key))
  // The registry's answer may hide that the template raised its minimum.
  const changed = keys.filter((key) => !isSame(key) || isHigher(declared(next, key), declared(old, key)))
  if (changed.length === 0) return merged
  const [before, data] = [JSON.parse(text) as Data, JSON.parse(text) as Data]
  const shape = shapeOf(next, codeDir)

  const newer: {name: string; remark: string}[] = []
  // Dropped keys go first, since a new key may lie where one of them was.
  const isDropped = (key: string): number => Number(offered(next, key) === undefined)
  for (const key of changed.sort((a, b) => isDropped(b) - isDropped(a))) {
    const [group = '', packageName = ''] = pathOfKey(key)
    // A dependency that the user has in another group follows the template there.
    const otherGroup = otherGroupOf(pathOfKey(key), data, next)
    const path = otherGroup ? [otherGroup, packageName] : pathOfKey(key)
    const [name, mine] = [path.join('.'), valueAt(data, path)]
    const wanted = isSame(key) ? declared(next, key) : withCodeDir(offered(next, key), codeDir)
    if (isSame(key) && !overrules(wanted, mine)) continue
    const was =
      offered(old, key) ?? (otherGroup && overrules(wanted, mine) ? offered(old, keyOfPath(...path)) : undefined)
    if (otherGroup && (was === undefined || wanted === undefined)) {
      const left = `Left out ${group}.${packageName} ${asText(wanted)}, since you have ${packageName} in ${otherGroup}.`
      merged.remarks.push(wanted === undefined ? `Kept your ${name}; the template dropped it.` : left)
      continue
    }
    if (isDeepStrictEqual(mine, wanted) || (isData(mine) && isData(wanted ?? was))) continue
    const isBlocked = path.slice(1).some((_, depth) => !isData(valueAt(data, path.slice(0, depth + 1)) ?? {}))
    const isUntouched = isTemplateValue(mine, was) || (was === undefined && isDeepStrictEqual(mine, old.setup.get(key)))
    if (!isBlocked && (isUntouched || (isDependency(path) && overrules(wanted, mine)))) {
      if (wanted === undefined) removeKey(data, path, shape)
      else setValueAt(data, path, wanted)
      if (!isUntouched) merged.remarks.push(`Raised ${name} from your ${asText(mine)} to ${asText(wanted)}.`)
    } else {
      const kept = mine === undefined && !isBlocked ? `Left out ${name}, which you removed` : `Kept your ${name}`
      const remark = `${kept}; the template ${wanted === undefined ? 'dropped it' : `now has ${JSON.stringify(wanted)}`}.`
      if (isDependency(path) && isHigher(mine, wanted)) newer.push({name: packageName, remark})
      else merged.remarks.push(remark)
    }
  }
  const ordered = mapValues(withNewKeysInOrder(data, before, shape) as Data, (value, group) =>
    DEPENDENCY_GROUPS.includes(group) && isData(value) && isSorted(before[group]) ? sorted(value) : value,
  )
  const told =
    newer.length < MANY
      ? newer.map(({remark}) => remark)
      : [`Kept your newer versions of ${newer.map(({name}) => name).join(', ')}.`]
  return {remarks: [...merged.remarks, ...told], text: editJson(text, ordered)}
}

function sorted(data: Data): Data {
  return Object.fromEntries(entriesOf(data).sort(([a], [b]) => compareText(a, b)))
}

/** One or two names are in order by chance. */
function isSorted(group: unknown): boolean {
  return (
    isData(group) &&
    Object.keys(group).length >= MANY &&
    isDeepStrictEqual(Object.keys(group), Object.keys(sorted(group)))
  )
}

/** The package.json that an offer makes. The lists join a group in the order of the alphabet, as npm has it. */
function shapeOf(offer: PackageOffer, codeDir: string): Data {
  const values = offeredKeysOf(offer).map((key) => [key, offered(offer, key)] as const)
  const shape = packageOfKeys(new Map(values.filter(([, value]) => value !== undefined)), codeDir)
  const listed = new Set([...offer.listed.keys()].map((key) => pathOfKey(key)[0]))
  return mapValues(shape, (value, group) => (listed.has(group) && isData(value) ? sorted(value) : value))
}

/**
 * The group in which the user has a package instead. Where the template itself lists it twice, `dependencies` is enough.
 */
function otherGroupOf(path: string[], data: Data, next: PackageOffer): string | undefined {
  const [group = '', name = ''] = path
  if (!isDependency(path) || !EXCLUSIVE_GROUPS.includes(group) || valueAt(data, path) !== undefined) return undefined
  return EXCLUSIVE_GROUPS.find((other) => {
    const isUsers = offered(next, keyOfPath(other, name)) === undefined
    return (
      valueAt(data, [other, name]) !== undefined &&
      (isUsers || (group === 'devDependencies' && other === 'dependencies'))
    )
  })
}

/** Removing a key also removes the objects that this leaves empty, unless the template still has them. */
function removeKey(data: Data, path: string[], shape: Data): void {
  const above = path.slice(0, -1)
  const parent = valueAt(data, above) as Data
  delete parent[path.at(-1) ?? '']
  if (above.length > 0 && !isData(valueAt(shape, above)) && isEmpty(parent)) removeKey(data, above, shape)
}

function isEmpty(data: Data): boolean {
  for (const _ in data) return false
  return true
}

/** Each new key goes after the one that it follows in the template, but a `default` condition after all. */
function withNewKeysInOrder(data: unknown, before: unknown, shape: unknown): unknown {
  if (!isData(data) || !isData(shape)) return data
  const wasThere = (key: string): boolean => valueAt(before, [key]) !== undefined
  const kept = Object.keys(data).filter(wasThere)
  let previous: string | undefined
  const followers = groupBy(
    Object.keys(shape).filter((key) => Object.hasOwn(data, key)),
    (key) => {
      if (wasThere(key)) previous = key
      const anchor = key === 'default' && !wasThere(key) ? kept.at(-1) : previous
      return anchor === undefined ? '' : `after ${anchor}`
    },
  )
  const added = (place: string): string[] => followers.get(place)?.filter((key) => !wasThere(key)) ?? []
  const keys = new Set([...added(''), ...kept.flatMap((key) => [key, ...added(`after ${key}`)]), ...Object.keys(data)])
  return Object.fromEntries(
    [...keys].map((key) => [key, withNewKeysInOrder(data[key], valueAt(before, [key]), valueAt(shape, [key]))]),
  )
}
