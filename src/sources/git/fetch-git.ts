import path from 'node:path'
import {withoutCredentials} from '../../common/credentials'
import {InputError} from '../../common/errors'
import {isFolder} from '../../disk/read-disk'
import {describeVersion, type Origin} from '../../lock/origin'
import type {Downloads} from '../downloads'
import type {Fetched, History} from '../fetched'
import {isRange, listNearest, newestOf, type Release, releasesIn, releasesOf} from '../versions/releases'
import {Checkout} from './checkout'
import {type GitSource, isLocalUrl, printGitSource} from './git-source'
import {Repository} from './repository'

interface Opened {
  repository: Repository
  releases: Release[]
}

interface Chosen {
  commit: string
  release?: Release
}

async function open({url, folder}: GitSource, downloads: Downloads): Promise<Opened> {
  const repository = await Repository.open(url, downloads)
  return {repository, releases: releasesOf(repository.tags(), folder)}
}

/** `tag` is taken in place of the newest that the source allows. */
export async function fetchGit(source: GitSource, downloads: Downloads, tag?: string): Promise<Fetched> {
  const opened = await open(source, downloads)
  const {repository} = opened
  const chosen = await choose(tag === undefined ? source : {...source, ref: tag, range: undefined}, opened)
  const {commit, release} = chosen
  const checkout = await downloads.once(`checkout ${repository.gitDir} ${commit}`, () =>
    Promise.resolve(new Checkout(repository, commit, downloads.makeScratch(), downloads)),
  )
  const layOut = (folder: string): Promise<void> =>
    downloads.once(`folder ${checkout.dir} ${folder}`, () => checkout.layOut(folder))
  const labelOf = (folder?: string): string => withoutCredentials(printGitSource({...source, folder}))
  const [label, dir] = [labelOf(source.folder), path.join(checkout.dir, source.folder ?? '')]
  const origin: Origin = {
    source: source.isLocal ? undefined : label,
    ...(release && {version: release.name, versionOf: 'tag'}),
    commit,
  }
  await layOut(source.folder ?? '')
  if (!isFolder(dir)) {
    const where = `${repository.label} at ${describeVersion(origin)}`
    throw new InputError(`${where} has no folder "${source.folder}". Check the path after "path:".`)
  }
  return {
    dir,
    label,
    isTrusted: false,
    origin,
    localSource: source.isLocal ? printGitSource(source) : undefined,
    home: {dir: checkout.dir, isLocal: isLocalUrl(source.url), labelOf, layOut},
    history: historyOf(source, chosen, opened),
  }
}

async function choose(source: GitSource, opened: Opened): Promise<Chosen> {
  const {repository, releases} = opened
  const named = source.ref?.replace(/^(?:refs\/)?tags\//, '')
  const release =
    source.range === undefined
      ? releases.find(({name}) => name === named)
      : fittingReleases(source.range, opened).at(-1)
  const commit = await repository.commitOf(release ? `refs/tags/${release.name}` : (source.ref ?? 'HEAD'))
  if (commit !== undefined) {
    const tagged = releases.filter(({name}) => repository.commitOfTag(name) === commit)
    return {commit, release: release ?? newestOf(tagged)}
  }
  const lacked = source.ref === undefined ? 'no default branch' : `no branch, tag or commit "${source.ref}"`
  throw new InputError(`${repository.label} has ${lacked}. ${listNearest(source.ref ?? '', releases)}`)
}

function fittingReleases(range: string, {repository, releases}: Opened): Release[] {
  const fitting = releasesIn(range, releases)
  if (fitting.length > 0) return fitting
  throw new InputError(`No tag of ${repository.label} fits the range "${range}". ${listNearest(range, releases)}`)
}

function historyOf({ref, range}: GitSource, {commit, release}: Chosen, {repository, releases}: Opened): History {
  const isBranch = range === undefined && repository.isBranch(ref ?? 'HEAD')
  const isBefore = async (other: string): Promise<boolean | undefined> =>
    other !== commit && repository.isAncestor(commit, other)
  return {
    isBranch,
    isBefore,
    async findNewer() {
      const newest = newestOf(releases)
      if (newest && release) {
        return (newest.version.compare(release.version) || newest.version.compareBuild(release.version)) > 0
          ? newest.name
          : undefined
      }
      if (newest) return (await repository.isAncestor(`refs/tags/${newest.name}`, commit)) ? undefined : newest.name
      const head = isBranch ? undefined : await repository.commitOf('HEAD')
      return head !== undefined && (await isBefore(head)) ? describeVersion({commit: head}) : undefined
    },
    async subjectsFrom(other, folders) {
      const [older, newer] = (await isBefore(other)) ? [commit, other] : [other, commit]
      return repository.subjectsBetween(older, newer, folders)
    },
  }
}

/** The source that `--to` makes of one. With `latest`, a range stays a range, and all else becomes the tag. */
export async function moveGitSource(source: GitSource, to: string, downloads: Downloads): Promise<GitSource> {
  const {repository, releases} = await open(source, downloads)
  const moved = (choice: Pick<GitSource, 'range' | 'ref'>): GitSource => ({
    ...source,
    ...{ref: undefined, range: undefined},
    ...choice,
  })
  if (to === 'latest') {
    const newest = newestOf(releases)
    if (!newest) throw new InputError(`${repository.label} has no version tags. Give --to a branch or a commit.`)
    return moved(source.range === undefined ? {ref: newest.name} : {range: `^${newest.version.version}`})
  }
  if (to.startsWith('semver:')) return moved({range: to.slice('semver:'.length)})
  return moved(isRange(to) && (await repository.commitOf(to)) === undefined ? {range: to} : {ref: to})
}

/** The version tags that a source allows, from the oldest to the newest. */
export async function listReleases(source: GitSource, downloads: Downloads): Promise<Release[]> {
  return fittingReleases(source.range ?? '*', await open(source, downloads))
}
