import {isData} from '../../common/data'
import {covers, EXCLUSIVE_GROUPS, isDependency, isDistTag, isHigher} from './dependencies'
import {keyOfPath, type PackageKeys, pathOfKey} from './package-keys'

/** All that a template gives for package.json. */
export interface PackageOffer {
  /** The keys of its own package.json. */
  template: PackageKeys
  /** The keys of the package.json that its setup commands made. */
  setup: PackageKeys
  /** The entries of mainInstallation and devInstallation, with their ranges as written. */
  listed: PackageKeys
  /** For some dependencies, an `Answer`. */
  resolved: PackageKeys
}

/** What the registry made of a range or a dist-tag. With no `range`, the project chose its own version. */
export interface Answer {
  asked: unknown
  range?: unknown
}

export const EMPTY_OFFER: PackageOffer = {template: new Map(), setup: new Map(), listed: new Map(), resolved: new Map()}

/** Whether `keys` have the package of a dependency's key, in any group that installs it. */
export function namesPackage(keys: PackageKeys, key: string): boolean {
  const [group = '', name = ''] = pathOfKey(key)
  return EXCLUSIVE_GROUPS.includes(group) && EXCLUSIVE_GROUPS.some((other) => keys.has(keyOfPath(other, name)))
}

/** Where the template's package.json and a list name one package, package.json wins. */
export function declared({template, listed}: PackageOffer, key: string): unknown {
  return template.get(key) ?? (namesPackage(template, key) ? undefined : listed.get(key))
}

/** An answer holds until the template asks for something that does not cover it. */
export function answerOf(offer: PackageOffer, key: string): Answer | undefined {
  const [answer, asked] = [offer.resolved.get(key), declared(offer, key)]
  const holds = isData(answer) && asked !== undefined && (answer.asked === asked || covers(asked, answer.range))
  return holds ? {asked: answer.asked, range: answer.range} : undefined
}

/** The value that the template wants for a key. */
export function offered(offer: PackageOffer, key: string): unknown {
  const {template, setup, listed} = offer
  if (!isDependency(pathOfKey(key))) return template.get(key)
  const [asked, made, answer] = [declared(offer, key), setup.get(key), answerOf(offer, key)]
  if (answer) return answer.range
  if (asked === undefined) return namesPackage(listed, key) ? undefined : made
  if (template.has(key)) return isHigher(made, asked) ? made : asked
  return isDistTag(asked) ? made : asked
}

export function offeredKeysOf({template, listed, setup}: PackageOffer): string[] {
  return [...template.keys(), ...listed.keys(), ...setup.keys()]
}
