import path from 'node:path'
import type SemVer from 'semver/classes/semver'
import coerce from 'semver/functions/coerce'
import parse from 'semver/functions/parse'
import satisfies from 'semver/functions/satisfies'
import minVersion from 'semver/ranges/min-version'
import validRange from 'semver/ranges/valid'
import {InputError} from '../../common/errors'

/** A version tag, or a version of a package. */
export interface Release {
  name: string
  version: SemVer
}

const MOST_LISTED = 5

/** From the oldest to the newest. A folder that has tags of its own is not given the repository's. */
export function releasesOf(names: readonly string[], folder?: string): Release[] {
  const owners = folder === undefined ? [] : [path.posix.basename(folder), folder]
  const own = owners.flatMap((owner) => [`${owner}@`, `${owner}/`])
  const kinds = [own, ['']].map((prefixes) => readReleases(names, prefixes))
  return (kinds.find(({length}) => length > 0) ?? []).sort(
    (a, b) => a.version.compare(b.version) || a.version.compareBuild(b.version),
  )
}

/** `v1` usually moves along with `v1.2.0`, and so counts only where no longer tag starts with its numbers. */
function readReleases(names: readonly string[], prefixes: readonly string[]): Release[] {
  const numbered = names.flatMap((name) => {
    const prefix = prefixes.find((start) => name.startsWith(start))
    return prefix === undefined ? [] : {name, number: name.slice(prefix.length).replace(/^v/, '')}
  })
  const isShort = (number: string): boolean =>
    /^\d{1,3}(?:\.\d+)?$/.test(number) && !numbered.some((other) => other.number.startsWith(`${number}.`))
  return numbered.flatMap(({name, number}) => {
    const version = parse(number) ?? (isShort(number) ? coerce(number) : null)
    return version ? {name, version} : []
  })
}

/** The number in a tag such as `api@1.2.0`, or in a config's `version`. */
export function versionIn(name: string | undefined): SemVer | undefined {
  const text = /(?:^|[@/])(v?\d[^@/]*)$/.exec(name ?? '')?.[1]
  return coerce(text, {includePrerelease: true}) ?? undefined
}

export function isRange(text: string): boolean {
  return validRange(text) !== null
}

export function releasesIn(range: string, releases: readonly Release[]): Release[] {
  if (!isRange(range)) throw new InputError(`"${range}" is not a range of versions. Write, for example: ^1.2`)
  return releases.filter(({version}) => satisfies(version, range))
}

/** A pre-release is the newest only where there is nothing else. */
export function newestOf(releases: readonly Release[]): Release | undefined {
  return releases.findLast(({version}) => version.prerelease.length === 0) ?? releases.at(-1)
}

/** For an error: the versions around the one that was asked for, or else the newest. */
export function listNearest(wanted: string, releases: readonly Release[]): string {
  if (releases.length === 0) return 'It has no versions, such as v1.0.0.'
  const target = (isRange(wanted) ? minVersion(wanted) : undefined) ?? versionIn(wanted)
  const above = target ? releases.findIndex(({version}) => version.compare(target) >= 0) : -1
  const last = releases.length - MOST_LISTED
  const start = Math.max(Math.min(above < 0 ? last : above - 2, last), 0)
  const names = releases.slice(start, start + MOST_LISTED).map(({name}) => name)
  return `The nearest versions are: ${names.join(', ')}.`
}
