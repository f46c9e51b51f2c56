import gt from 'semver/functions/gt'
import minVersion from 'semver/ranges/min-version'
import subset from 'semver/ranges/subset'
import validRange from 'semver/ranges/valid'
import {type Data, isData} from '../../common/data'

/** A package belongs in only one of these. */
export const EXCLUSIVE_GROUPS = ['dependencies', 'devDependencies', 'optionalDependencies']
export const DEPENDENCY_GROUPS = [...EXCLUSIVE_GROUPS, 'peerDependencies']

export function isDependency(path: readonly string[]): boolean {
  return path.length === 2 && DEPENDENCY_GROUPS.includes(path[0] ?? '')
}

export function packagesInGroups(data: Data): string[] {
  return EXCLUSIVE_GROUPS.flatMap((group) => (isData(data[group]) ? Object.keys(data[group]) : []))
}

export function isRange(value: unknown): value is string {
  return typeof value === 'string' && validRange(value) !== null
}

export function isHigher(range: unknown, other: unknown): boolean {
  const [lowest, otherLowest] = [range, other].map((value) => (isRange(value) ? minVersion(value) : null))
  return lowest && otherLowest ? gt(lowest, otherLowest) : false
}

export function isNewMajor(range: unknown, old: unknown): boolean {
  const [next, was] = [range, old].map((value) => (isRange(value) ? minVersion(value) : null))
  return next && was ? next.major > was.major || (next.major === 0 && was.major === 0 && next.minor > was.minor) : false
}

/** Such as `latest`: only the registry knows which version it means. */
export function isDistTag(value: unknown): boolean {
  return typeof value === 'string' && /^[a-z][\w.-]*$/i.test(value) && !isRange(value)
}

/** Whether one range allows all that another does. */
export function covers(range: unknown, other: unknown): boolean {
  return isRange(range) && isRange(other) && subset(other, range)
}

/** Whether the template's new range replaces one that the user changed too. */
export function overrules(wanted: unknown, mine: unknown): boolean {
  return isHigher(wanted, mine) && !covers(mine, wanted)
}
