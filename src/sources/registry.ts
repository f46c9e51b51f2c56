import path from 'node:path'
import {projectFoldersOf, readIfPresent} from '../codebase/surroundings'
import {asText, isData, valueAt} from '../common/data'
import {InputError} from '../common/errors'
import {MissingProgramError} from '../programs/check-start'
import {askRegistry} from '../programs/npm'
import type {FetchContext, History} from './fetched'
import {isRange, listNearest, newestOf, type Release, releasesIn, releasesOf, versionIn} from './versions/releases'

interface Spec {
  /** Absent for the URL of a tarball. */
  name?: string
  type: string
  wanted: string
}

interface Published {
  releases: Release[]
  latest?: Release
  tagged: (distTag: string) => Release | undefined
  /** In milliseconds, or NaN where the registry does not tell. */
  timeOf: (release: Release) => number
}

/**
 * npm also takes a directory or a git repository, and npm 10 runs its `prepare` script in spite of `--ignore-scripts`.
 */
export async function readSpec(spec: string, label: string): Promise<Spec> {
  const {default: read} = await import('npm-package-arg')
  const refusal = new InputError(`"${label}" is not npm:name[@range], or the URL of a tarball.`)
  if (spec === '' || spec.startsWith('-')) throw refusal
  let found: ReturnType<typeof read>
  try {
    found = read(spec)
  } catch {
    throw refusal
  }
  const {type, name, rawSpec} = found
  // Versions of npm differ in which other URLs they take for a repository.
  const isTarball = type === 'remote' && !name && /^[^#]*\.(?:tgz|tar\.gz)(?:\?[^#]*)?$/.test(spec)
  if (!isTarball && !(name && ['range', 'tag', 'version'].includes(type))) throw refusal
  return {name: name ?? undefined, type, wanted: rawSpec}
}

/** The newest is the one that the author tagged `latest`, as for npm itself. */
export function listPublished(name: string, context: FetchContext): Promise<Published> {
  return onceForRegistry(`view ${name}`, context, async () => {
    const title = `list the versions of npm:${name}`
    const output = await askNpm(title, 'view', ['--json', name, 'versions', 'dist-tags', 'time'], context).catch(
      (error: unknown) =>
        Promise.reject(error instanceof InputError ? unreachable(`npm:${name}`, error) : (error as Error)),
    )
    // npm gives a lone field without its name, and some versions of it put the fields in a list.
    const answers = [JSON.parse(output || '[]') as unknown].flat(2)
    const found = answers.find(isData) ?? {versions: answers}
    const releases = releasesOf([found.versions ?? []].flat().map(asText))
    const tagged = (tag: string): Release | undefined =>
      releases.find((release) => release.name === valueAt(found, ['dist-tags', tag]))
    const timeOf = ({name: version}: Release): number => Date.parse(asText(valueAt(found, ['time', version]) ?? ''))
    return {releases, latest: tagged('latest') ?? newestOf(releases), tagged, timeOf}
  })
}

export function unreachable(label: string, error: InputError): InputError {
  if (error instanceof MissingProgramError) return error
  return new InputError(
    `${label} cannot be reached. Check the name, the network and your access to it.\n${error.message}`,
  )
}

export function askNpm(
  title: string,
  command: string,
  args: string[],
  {downloads, codeDir}: FetchContext,
): Promise<string> {
  return askRegistry(title, command, args, {...downloads, codeDir})
}

/** Code bases whose `.npmrc` files differ may mean different packages by one name. */
export function onceForRegistry<T>(
  key: string,
  {downloads, codeDir}: FetchContext,
  fetch: () => Promise<T>,
): Promise<T> {
  const folders = codeDir === undefined ? [] : projectFoldersOf(codeDir)
  const settings = folders.flatMap((folder) => readIfPresent(path.join(folder, '.npmrc'))?.toString() ?? [])
  return downloads.once(JSON.stringify([key, settings]), fetch)
}

/** The history of a package, of which `version` was fetched. */
export function historyOfPackage(name: string, version: string | undefined, context: FetchContext): History {
  const findNewer = async (): Promise<string | undefined> => {
    const [{latest}, fetched] = [await listPublished(name, context), versionIn(version)]
    return fetched && latest && latest.version.compare(fetched) > 0 ? latest.name : undefined
  }
  return {isBranch: false, findNewer}
}

/** The spec that `--to` makes of one. With `latest`, an exact version stays exact, and a range a range. */
export async function moveSpec(spec: string, to: string, context: FetchContext): Promise<string> {
  const {name, type, wanted} = await readSpec(spec, spec)
  if (name === undefined) throw new InputError('--to needs versions, and a tarball has one. Give another with -t.')
  const isPinned = to === 'latest' && wanted !== '*' && isRange(wanted)
  const latest = isPinned ? (await listPublished(name, context)).latest : undefined
  return `${name}@${latest ? `${type === 'range' ? '^' : ''}${latest.name}` : to.replace(/^semver:/, '')}`
}

/** The versions that a spec allows, from the oldest to the one that npm would take. */
export async function allowedVersions(
  spec: string,
  label: string,
  context: FetchContext,
): Promise<{name: string; allowed: Release[]}> {
  const {name, type, wanted} = await readSpec(spec, label).catch(() => ({name: undefined, type: '', wanted: ''}))
  if (name === undefined) throw new InputError(`${label} does not start with a package, such as create-vite@^9.`)
  const {releases, latest, tagged} = await listPublished(name, context)
  const fitting = type === 'tag' ? [] : releasesIn(wanted, releases)
  const last = type === 'tag' ? tagged(wanted) : latest && fitting.includes(latest) ? latest : fitting.at(-1)
  if (!last) throw new InputError(`No version of ${name} fits "${wanted}". ${listNearest(wanted, releases)}`)
  const older = (type === 'tag' ? releasesIn('*', releases) : fitting).filter(
    ({version}) => version.compare(last.version) < 0,
  )
  return {name, allowed: [...older, last]}
}
