import {isDeepStrictEqual} from 'node:util'
import gt from 'semver/functions/gt'
import minVersion from 'semver/ranges/min-version'
import validRange from 'semver/ranges/valid'
import {asText, type Data, isData, valueAt, withValueAt} from '../../common/data'
import {CODE_DIR} from '../regions/code-dir'
import {editJson} from './edit-json'

/** The leaves of a package.json, by the JSON of their path. An array or an empty object is one leaf. */
export type PackageKeys = ReadonlyMap<string, unknown>

/** The keys that came from the template and from its setup. */
export interface PackageOffer {
  template: PackageKeys
  setup: PackageKeys
}

export interface MergedPackage {
  text: string
  /** What the user should know about keys that did not simply follow the template. */
  remarks: string[]
  changesDependencies: boolean
}

const DEPENDENCY_GROUPS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies']

export function keysOfPackage(data: Data, above: string[] = []): Map<string, unknown> {
  return new Map(
    Object.entries(data).flatMap(([name, value]): [string, unknown][] =>
      isData(value) && Object.keys(value).length > 0
        ? [...keysOfPackage(value, [...above, name])]
        : [[JSON.stringify([...above, name]), value]],
    ),
  )
}

/** A value of the template's, with the code directory where it stands for it. */
function placeValue(value: unknown, codeDir: string): unknown {
  return value === undefined
    ? value
    : JSON.parse(JSON.stringify(value).replaceAll(CODE_DIR, () => JSON.stringify(codeDir).slice(1, -1)))
}

/** Whether the user's value is the template's, wherever the code base lay when it was written. */
function fits(mine: unknown, value: unknown): boolean {
  const parts = asText(value)
    .split(CODE_DIR)
    .map((part) => part.replace(/\W/g, '\\$&'))
  return parts.length > 1
    ? new RegExp(`^${parts.join('(?:/|[A-Za-z]:).*')}$`).test(asText(mine))
    : isDeepStrictEqual(mine, value)
}

export function packageOfKeys(keys: PackageKeys, codeDir: string): Data {
  return [...keys].reduce<Data>(
    (data, [key, value]) => withValueAt(data, pathOfKey(key), placeValue(value, codeDir)) as Data,
    {},
  )
}

export function pathOfKey(key: string): string[] {
  return JSON.parse(key) as string[]
}

function isDependency(key: string): boolean {
  const path = pathOfKey(key)
  return path.length === 2 && DEPENDENCY_GROUPS.includes(path[0] ?? '')
}

function lowestOf(range: unknown): ReturnType<typeof minVersion> {
  return typeof range === 'string' && validRange(range) !== null ? minVersion(range) : null
}

function isHigher(range: unknown, other: unknown): boolean {
  const [lowest, otherLowest] = [lowestOf(range), lowestOf(other)]
  return lowest !== null && otherLowest !== null && gt(lowest, otherLowest)
}

function offered({template, setup}: PackageOffer, key: string): unknown {
  const [fromTemplate, fromSetup] = [template.get(key), setup.get(key)]
  if (!isDependency(key)) return fromTemplate
  return fromTemplate === undefined || isHigher(fromSetup, fromTemplate) ? fromSetup : fromTemplate
}

/** Applies the difference between two offers to the user's package.json, key by key. */
export function mergePackage(text: string, old: PackageOffer, next: PackageOffer, codeDir: string): MergedPackage {
  const merged: MergedPackage = {text, remarks: [], changesDependencies: false}
  const keys = [
    ...new Set([...next.template.keys(), ...next.setup.keys(), ...old.template.keys(), ...old.setup.keys()]),
  ]
  const changed = keys.filter((key) => !isDeepStrictEqual(offered(old, key), offered(next, key)))
  // Dropped keys go first, since a new key may lie where one of them was.
  const isDropped = (key: string): number => Number(offered(next, key) === undefined)
  for (const key of changed.sort((a, b) => isDropped(b) - isDropped(a))) {
    const path = pathOfKey(key)
    const data: unknown = JSON.parse(merged.text)
    const [was, mine, wanted] = [offered(old, key), valueAt(data, path), placeValue(offered(next, key), codeDir)]
    if (isDeepStrictEqual(mine, wanted) || (isData(mine) && isData(wanted ?? was))) continue
    const blockedBy = path.slice(1).some((_, depth) => !isData(valueAt(data, path.slice(0, depth + 1)) ?? {}))
    const isUntouched = fits(mine, was) || (was === undefined && isDeepStrictEqual(mine, old.setup.get(key)))
    const follows = isDependency(key) ? dependencyFollows(data, path, {isUntouched, mine, wanted}) : isUntouched
    const name = path.join('.')
    if (follows && !blockedBy) {
      merged.text = setKey(merged.text, path, wanted, next)
      merged.changesDependencies ||= isDependency(key)
      if (!isUntouched) merged.remarks.push(`Raised ${name} from your ${asText(mine)} to ${asText(wanted)}.`)
    } else if (!isUntouched || blockedBy) {
      const kept = mine === undefined && !blockedBy ? `Left out ${name}, which you removed` : `Kept your ${name}`
      merged.remarks.push(
        `${kept}; the template ${wanted === undefined ? 'dropped it' : `now has ${JSON.stringify(wanted)}`}.`,
      )
    }
  }
  return merged
}

function dependencyFollows(
  data: unknown,
  [group, name = '']: string[],
  {isUntouched, mine, wanted}: {isUntouched: boolean; mine: unknown; wanted: unknown},
): boolean {
  if (wanted === undefined) return isUntouched
  if (mine === undefined) return isUntouched && !(group === 'devDependencies' && valueAt(data, ['dependencies', name]))
  return isUntouched ? !isHigher(mine, wanted) : isHigher(wanted, mine)
}

/** Removing a key also removes the objects that this leaves empty, unless the template still has them. */
function setKey(text: string, path: string[], value: unknown, next: PackageOffer): string {
  const edited = editJson(text, path, value)
  const parent = path.slice(0, -1)
  if (value !== undefined || parent.length === 0) return edited
  const prefix = `${JSON.stringify(parent).slice(0, -1)},`
  const isWanted =
    [...next.template.keys(), ...next.setup.keys()].some((key) => key.startsWith(prefix)) ||
    isData(next.template.get(JSON.stringify(parent)))
  return !isWanted && isDeepStrictEqual(valueAt(JSON.parse(edited), parent), {})
    ? setKey(edited, parent, undefined, next)
    : edited
}
