import {isDeepStrictEqual} from 'node:util'
import {asText, type Data, groupBy, isData, setValueAt, valueAt} from '../../common/data'
import {EXCLUSIVE_GROUPS, isDependency, isHigher, overrules} from './dependencies'
import {editJson} from './edit-json'
import {isTemplateValue, type PackageOffer, packageOfKeys, pathOfKey, withCodeDir} from './package-keys'

export interface MergedPackage {
  text: string
  /** What the user should know about keys that did not simply follow the template. */
  remarks: string[]
  changesDependencies: boolean
}

function offered({template, setup}: PackageOffer, key: string): unknown {
  const [fromTemplate, fromSetup] = [template.get(key), setup.get(key)]
  if (fromSetup === undefined || !isDependency(pathOfKey(key))) return fromTemplate
  return fromTemplate === undefined || isHigher(fromSetup, fromTemplate) ? fromSetup : fromTemplate
}

function keysOf({template, setup}: PackageOffer): string[] {
  return [...template.keys(), ...setup.keys()]
}

/** Applies the difference between two offers to the user's package.json, key by key. */
export function mergePackage(text: string, old: PackageOffer, next: PackageOffer, codeDir: string): MergedPackage {
  const merged: MergedPackage = {text, remarks: [], changesDependencies: false}
  const keys = [...new Set([...keysOf(next), ...keysOf(old)])]
  const changed = keys.filter((key) => !isDeepStrictEqual(offered(old, key), offered(next, key)))
  if (changed.length === 0) return merged
  const [before, data] = [JSON.parse(text) as Data, JSON.parse(text) as Data]
  const offers = keysOf(next).map((key) => [key, offered(next, key)] as const)
  const shape = packageOfKeys(new Map(offers.filter(([, value]) => value !== undefined)), codeDir)

  // Dropped keys go first, since a new key may lie where one of them was.
  const isDropped = (key: string): number => Number(offered(next, key) === undefined)
  for (const key of changed.sort((a, b) => isDropped(b) - isDropped(a))) {
    const path = pathOfKey(key)
    const [was, mine, wanted] = [offered(old, key), valueAt(data, path), withCodeDir(offered(next, key), codeDir)]
    if (isDeepStrictEqual(mine, wanted) || (isData(mine) && isData(wanted ?? was))) continue
    const isBlocked = path.slice(1).some((_, depth) => !isData(valueAt(data, path.slice(0, depth + 1)) ?? {}))
    const isUntouched = isTemplateValue(mine, was) || (was === undefined && isDeepStrictEqual(mine, old.setup.get(key)))
    const [name, otherGroup] = [path.join('.'), mine === undefined ? otherGroupOf(path, data, next) : undefined]
    if (otherGroup) {
      merged.remarks.push(`Left out ${name} ${asText(wanted)}, since you have ${path[1]} in ${otherGroup}.`)
    } else if (!isBlocked && (isUntouched || (isDependency(path) && overrules(wanted, mine)))) {
      if (wanted === undefined) removeKey(data, path, shape)
      else setValueAt(data, path, wanted)
      merged.changesDependencies ||= isDependency(path)
      if (!isUntouched) merged.remarks.push(`Raised ${name} from your ${asText(mine)} to ${asText(wanted)}.`)
    } else {
      const kept = mine === undefined && !isBlocked ? `Left out ${name}, which you removed` : `Kept your ${name}`
      merged.remarks.push(
        `${kept}; the template ${wanted === undefined ? 'dropped it' : `now has ${JSON.stringify(wanted)}`}.`,
      )
    }
  }
  return {...merged, text: editJson(text, withNewKeysInOrder(data, before, shape))}
}

/** The group in which the user has a package. Where the template itself lists it twice, `dependencies` is enough. */
function otherGroupOf(path: string[], data: Data, next: PackageOffer): string | undefined {
  const [group = '', name = ''] = path
  if (!isDependency(path) || !EXCLUSIVE_GROUPS.includes(group)) return undefined
  return EXCLUSIVE_GROUPS.find((other) => {
    const isUsers = offered(next, JSON.stringify([other, name])) === undefined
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
