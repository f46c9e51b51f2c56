import path from 'node:path'
import {withoutCredentials} from '../../common/credentials'
import {InputError} from '../../common/errors'
import {baseName} from '../../common/paths'
import {isFolder} from '../../disk/read-disk'
import {describeVersion, type Origin} from '../../lock/origin'
import type {Downloads} from '../downloads'
import type {Fetched, History} from '../fetched'
import {type Plainness, templateIn} from '../find-template'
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

/** `ref` is taken in place of the newest that the source allows. */
export async function fetchGit(source: GitSource & Plainness, downloads: Downloads, ref?: string): Promise<Fetched> {
  const tagged = await open(source, downloads)
  const {repository} = tagged
  const chosen = await choose(ref === undefined ? source : {...source, ref, range: undefined}, tagged)
  const {commit} = chosen
  const checkout = await downloads.once(`checkout ${repository.gitDir} ${commit}`, () =>
    Promise.resolve(new Checkout(repository, commit, downloads.makeScratch(), downloads)),
  )
  const layOut = (folder: string): Promise<void> =>
    downloads.once(`folder ${checkout.dir} ${folder}`, () => checkout.layOut(folder))
  const labelOf = (folder?: string): string => withoutCredentials(printGitSource({...source, folder}))
  const [label, dir] = [labelOf(source.folder), path.join(checkout.dir, source.folder ?? '')]
  await layOut(source.folder ?? '')
  // A starter's tags are often left over from its first days, so they count only where the source asks for them.
  const goesByCommits = !asksForTags(source, tagged) && !templateIn(dir, source)
  const [opened, release] = goesByCommits ? [{repository, releases: []}] : [tagged, chosen.release]
  const origin: Origin = {
    source: source.isLocal ? undefined : label,
    ...(release && {version: release.name, versionOf: 'tag'}),
    commit,
  }
  if (!isFolder(dir)) {
    const where = `${repository.label} at ${describeVersion(origin)}`
    throw new InputError(`${where} has no folder "${source.folder}". Check the path after "path:".`)
  }
  return {
    dir,
    label,
    name: baseName(source.folder ?? repository.label.replace(/(?:\/?\.git)?\/*$/, '').replace(/[:\\]/g, '/')),
    isTrusted: false,
    origin,
    localSource: source.isLocal ? printGitSource(source) : undefined,
    home: {dir: checkout.dir, isLocal: isLocalUrl(source.url), labelOf, layOut},
    history: historyOf(source, {commit, release}, opened),
  }
}

function releaseNamed({ref}: GitSource, {releases}: Opened): Release | undefined {
  return releases.find(({name}) => name === ref?.replace(/^(?:refs\/)?tags\//, ''))
}

function asksForTags(source: GitSource, opened: Opened): boolean {
  return source.range !== undefined || releaseNamed(source, opened) !== undefined
}

async function choose(source: GitSource, opened: Opened): Promise<Chosen> {
  const {repository, releases} = opened
  const release =
    source.range === undefined ? releaseNamed(source, opened) : fittingReleases(source.range, opened).at(-1)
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

function historyOf(
  {ref, range, folder}: GitSource,
  {commit, release}: Chosen,
  {repository, releases}: Opened,
): History {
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
    async distanceFrom(other) {
      const newest = newestOf(releases)
      return repository.distanceBetween(other, isBranch ? commit : newest ? `refs/tags/${newest.name}` : 'HEAD', folder)
    },
    async subjectsFrom(other, folders) {
      const [older, newer] = (await isBefore(other)) ? [commit, other] : [other, commit]
      return repository.subjectsBetween(older, newer, folders)
    },
  }
}

/** The source that `--to` makes of one. With `latest`, a range stays a range, and all else becomes the tag. */
export async function moveGitSource(
  source: GitSource & Plainness,
  to: string,
  downloads: Downloads,
): Promise<GitSource> {
  const opened = await open(source, downloads)
  const {repository, releases} = opened
  const moved = (choice: Pick<GitSource, 'range' | 'ref'>): GitSource => ({
    ...source,
    ...{ref: undefined, range: undefined},
    ...choice,
  })
  if (to === 'latest') {
    if (source.wasPlain && !asksForTags(source, opened)) {
      return repository.isBranch(source.ref ?? 'HEAD') ? source : moved({})
    }
    const newest = newestOf(releases)
    if (!newest) throw new InputError(`${repository.label} has no version tags. Give --to a branch or a commit.`)
    return moved(source.range === undefined ? {ref: newest.name} : {range: `^${newest.version.version}`})
  }
  if (to.startsWith('semver:')) return moved({range: to.slice('semver:'.length)})
  return moved(isRange(to) && (await repository.commitOf(to)) === undefined ? {range: to} : {ref: to})
}

/** The newest commit that a source allows, and the version tags that it does, from the oldest to the newest. */
export async function openHistory(source: GitSource, downloads: Downloads): Promise<Opened & {tip: string}> {
  const opened = await open(source, downloads)
  return {
    ...opened,
    releases: releasesIn(source.range ?? '*', opened.releases),
    tip: (await choose(source, opened)).commit,
  }
}
