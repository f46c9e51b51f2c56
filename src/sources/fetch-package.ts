import fs from 'node:fs'
import path from 'node:path'
import {projectFoldersOf, readIfPresent} from '../codebase/surroundings'
import {withoutCredentials} from '../common/credentials'
import {asText, isData} from '../common/data'
import {InputError} from '../common/errors'
import {askRegistry} from '../programs/npm'
import type {FetchContext, Fetched} from './fetched'
import type {PackageSource} from './find-template'
import {unpackTarball} from './unpack-tarball'
import {isRange, listNearest, newestOf, type Release, releasesOf, versionIn} from './versions/releases'

interface Spec {
  /** Absent for the URL of a tarball. */
  name?: string
  type: string
  wanted: string
}

interface Published {
  releases: Release[]
  latest?: Release
}

export async function fetchPackage({spec, given}: PackageSource, context: FetchContext): Promise<Fetched> {
  const label = withoutCredentials(given)
  const {name, wanted} = await readSpec(spec, label)
  const file = await onceForRegistry(`pack ${spec}`, context, async () => {
    const dir = context.downloads.makeScratch()
    try {
      await ask(`fetch ${label}`, 'pack', ['--ignore-scripts', '--pack-destination', dir, spec], context)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const target = path.join(dir, 'template.tgz')
      if (name === undefined && (await download(spec, target))) return target
      if (name === undefined || !error.message.includes('ETARGET')) throw unreachable(label, error)
      const {releases} = await listPublished(name, context)
      throw new InputError(`No version of npm:${name} fits "${wanted}". ${listNearest(wanted, releases)}`)
    }
    return path.join(dir, fs.readdirSync(dir)[0] ?? '')
  })
  const fetched = await unpackTarball(file, label, context.downloads)
  const findNewer = async (): Promise<string | undefined> => {
    const [{latest}, version] = [await listPublished(name ?? '', context), versionIn(fetched.origin.version)]
    return version && latest && latest.version.compare(version) > 0 ? latest.name : undefined
  }
  const history = name === undefined ? undefined : {isBranch: false, findNewer}
  return {...fetched, origin: {source: label, ...fetched.origin}, history}
}

/** npm knows the user's proxy and tokens, and so goes first. But it refuses a tarball that has no package.json. */
async function download(address: string, file: string): Promise<boolean> {
  const url = new URL(address)
  const login = url.username && Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64')
  Object.assign(url, {username: '', password: ''})
  const response = await fetch(url, {headers: login ? {authorization: `Basic ${login}`} : {}}).catch(() => undefined)
  const bytes = response?.ok ? await response.arrayBuffer().catch(() => undefined) : undefined
  if (bytes) fs.writeFileSync(file, Buffer.from(bytes))
  return bytes !== undefined
}

/** The source that `--to` makes of one. With `latest`, an exact version stays exact, and a range a range. */
export async function movePackageSource(
  {spec, given}: PackageSource,
  to: string,
  context: FetchContext,
): Promise<PackageSource> {
  const {name, type, wanted} = await readSpec(spec, given)
  if (name === undefined) throw new InputError('--to needs versions, and a tarball has one. Give another with -t.')
  const isPinned = to === 'latest' && wanted !== '*' && isRange(wanted)
  const latest = isPinned ? (await listPublished(name, context)).latest : undefined
  const next = latest ? `${type === 'range' ? '^' : ''}${latest.name}` : to.replace(/^semver:/, '')
  return {kind: 'npm', spec: `${name}@${next}`, given: `npm:${name}@${next}`}
}

/**
 * npm also takes a directory or a git repository, and npm 10 runs its `prepare` script in spite of `--ignore-scripts`.
 */
async function readSpec(spec: string, label: string): Promise<Spec> {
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
function listPublished(name: string, context: FetchContext): Promise<Published> {
  return onceForRegistry(`view ${name}`, context, async () => {
    const title = `list the versions of npm:${name}`
    const output = await ask(title, 'view', ['--json', name, 'versions', 'dist-tags'], context).catch(
      (error: unknown) =>
        Promise.reject(error instanceof InputError ? unreachable(`npm:${name}`, error) : (error as Error)),
    )
    // npm gives a lone field without its name, and some versions of it put the fields in a list.
    const answers = [JSON.parse(output || '[]') as unknown].flat(2)
    const found = answers.find(isData) ?? {versions: answers}
    const releases = releasesOf([found.versions ?? []].flat().map(asText))
    const tagged = isData(found['dist-tags']) ? found['dist-tags'].latest : undefined
    return {releases, latest: releases.find((release) => release.name === tagged) ?? newestOf(releases)}
  })
}

function unreachable(label: string, {message}: InputError): InputError {
  return new InputError(`${label} cannot be reached. Check the name, the network and your access to it.\n${message}`)
}

function ask(title: string, command: string, args: string[], {downloads, codeDir}: FetchContext): Promise<string> {
  return askRegistry(title, command, args, {...downloads, codeDir})
}

/** Code bases whose `.npmrc` files differ may mean different packages by one name. */
function onceForRegistry<T>(key: string, {downloads, codeDir}: FetchContext, fetch: () => Promise<T>): Promise<T> {
  const folders = codeDir === undefined ? [] : projectFoldersOf(codeDir)
  const settings = folders.flatMap((folder) => readIfPresent(path.join(folder, '.npmrc'))?.toString() ?? [])
  return downloads.once(JSON.stringify([key, settings]), fetch)
}
