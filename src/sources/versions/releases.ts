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
    return prefix === undefined ? [] : {name, number: plainNumber(name.slice(prefix.length))}
  })
  const isShort = (number: string): boolean =>
    /^(?:\d{1,3}|\d{1,4}\.\d+)$/.test(number) && !numbered.some((other) => other.number.startsWith(`${number}.`))
  const releases = numbered.flatMap(({name, number}) => {
    const version = parse(number) ?? (isShort(number) ? coerce(number) : null)
    return version ? {name, version} : []
  })
  // Beside numbers with dots, a tag such as `20260302` is more likely a nightly build.
  const numberedWithDots = releases.filter(({name}) => !/\d{4}-?\d\d-?\d\d/.test(name.replace(/\d\.\d.*/, '')))
  return numberedWithDots.length > 0 ? numberedWithDots : releases
}

/** A date or a number with leading zeros, as semver spells it. A fourth number tells apart the releases of one day. */
function plainNumber(given: string): string {
  return given
    .replace(/^v/, '')
    .replace(/^((?:19|20)\d\d)-?(0[1-9]|1[0-2])-?([0-3]\d)(?!\d)/, '$1.$2.$3')
    .replace(/^[\d.]+/, withoutLeadingZeros)
    .replace(/^(\d{4}\.\d+\.\d+)[.-](\d+)$/, '$1+$2')
}

function withoutLeadingZeros(text: string): string {
  return text.replace(/(?<!\w)(v?)0+(?=\d)/g, '$1')
}

/** The number in a tag such as `api@1.2.0`, or in a config's `version`. */
export function versionIn(name: string | undefined): SemVer | undefined {
  const text = /(?:^|[@/])(v?\d[^@/]*)$/.exec(name ?? '')?.[1]
  return coerce(text && plainNumber(text), {includePrerelease: true}) ?? undefined
}

export function isRange(text: string): boolean {
  return validRange(withoutLeadingZeros(text)) !== null
}

export function releasesIn(range: string, releases: readonly Release[]): Release[] {
  if (!isRange(range)) throw new InputError(`"${range}" is not a range of versions. Write, for example: ^1.2`)
  return releases.filter(({version}) => satisfies(version, withoutLeadingZeros(range)))
}

/** A pre-release is the newest only where there is nothing else. */
export function newestOf(releases: readonly Release[]): Release | undefined {
  return releases.findLast(({version}) => version.prerelease.length === 0) ?? releases.at(-1)
}

/** For an error: the versions around the one that was asked for, or else the newest. */
export function listNearest(wanted: string, releases: readonly Release[]): string {
  if (releases.length === 0) return 'It has no versions, such as v1.0.0.'
  const target = (isRange(wanted) ? minVersion(withoutLeadingZeros(wanted)) : undefined) ?? versionIn(wanted)
  const above = target ? releases.findIndex(({version}) => version.compare(target) >= 0) : -1
  const last = releases.length - MOST_LISTED
  const start = Math.max(Math.min(above < 0 ? last : above - 2, last), 0)
  const names = releases.slice(start, start + MOST_LISTED).map(({name}) => name)
  return `The nearest versions are: ${names.join(', ')}.`
}
