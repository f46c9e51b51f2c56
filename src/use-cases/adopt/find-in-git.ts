import {groupBy, once} from '../../common/data'
import {InputError} from '../../common/errors'
import {standardPathOf} from '../../render/jobs/standard-jobs'
import type {FetchedRoot} from '../../sources/fetch-source'
import type {Plainness} from '../../sources/find-template'
import {openHistory} from '../../sources/git/fetch-git'
import type {GitSource} from '../../sources/git/git-source'
import {readBlobs, readRevisions, type Revision} from '../../sources/git/read-log'
import type {AskGit} from '../../sources/git/run-git'
import {versionIn} from '../../sources/versions/releases'
import {type Base, chooseBase} from './choose-base'
import {Comparison, wordsIn} from './likeness'
import {isTelling, type ProjectHistory, readProjectHistory, today} from './project-history'
import {type Answered, type Search, startAt} from './search'
import {tryReleases} from './try-releases'

export async function findInGit(
  source: GitSource & Plainness,
  {starter}: FetchedRoot,
  search: Search,
): Promise<Answered> {
  const {downloads, options, host, codeDir} = search
  const {repository, tip, releases} = await openHistory(source, downloads)
  const ask: AskGit = (args, call) => repository.ask(args, call)
  const at = async (ref: string, foundBy: Base['foundBy']): Promise<Answered> => {
    const commit = await repository.commitOf(ref)
    return startAt({ref, foundBy, time: commit === undefined ? NaN : await repository.timeOf(commit)}, source, search)
  }
  if (options.from !== undefined) return at(options.from, 'given')
  if (!starter && source.ref !== undefined && !repository.isBranch(source.ref)) {
    throw new InputError('--from-best chooses the version. Give -t a git URL with a range, a branch or no ref.')
  }

  const history = await readProjectHistory(codeDir)
  const commits = history && (await ask(['rev-list', '--topo-order', tip]))?.split('\n')
  const shared = commits && (await history.findShared(commits, source.folder))
  if (shared) return at(shared, 'shared-commit')
  if (!starter && source.ref === undefined && releases.length > 0) {
    const candidates = []
    for (const {name} of releases) candidates.push({ref: name, time: await repository.timeOf(`refs/tags/${name}`)})
    // The source that is recorded goes on by tags.
    const sourceFor = (tag: string): GitSource => ({...source, range: source.range ?? `>=${versionIn(tag)?.version}`})
    return tryReleases({candidates, sourceFor, history}, search)
  }
  const base = await host.step(`look for the project's start among the commits of ${repository.label}`, async () =>
    matchCommits(await readRevisions(ask, tip, source.folder), {ask, history, isPlain: starter !== undefined}, codeDir),
  )
  return startAt(base, source, search)
}

/** Nothing is rendered. A template's sources stand for its output, since its expressions match in no version. */
async function matchCommits(
  commits: readonly Revision[],
  {ask, history, isPlain}: {ask: AskGit; history?: ProjectHistory; isPlain: boolean},
  codeDir: string,
): Promise<Base> {
  const outputOf = (file: string): string | undefined =>
    isPlain ? file : standardPathOf(file.replace(/^(?:src\/)?template\//, ''))
  const revisions = commits.map((commit) => {
    const changes = [...commit.changes].flatMap(([file, id]) => {
      const output = outputOf(file)
      return output !== undefined && isTelling(output) ? [[output, id] as const] : []
    })
    // Where a file becomes a rendered one, its end comes before its new start.
    return {
      ...commit,
      changes: new Map(changes.sort(([, a], [, b]) => Number(a !== undefined) - Number(b !== undefined))),
    }
  })
  const [now, first] = [
    new Comparison(today(codeDir)),
    history?.first.map((snapshot) => new Comparison(snapshot)) ?? [],
  ]
  const pathsById = groupBy(
    revisions.flatMap(({changes}) => [...changes]),
    ([, id]) => id ?? '',
  )
  pathsById.delete('')
  for await (const [id, bytes] of readBlobs(ask, pathsById.keys())) {
    const words = once(() => wordsIn(bytes))
    for (const file of new Set(pathsById.get(id)?.map(([file]) => file))) {
      for (const comparison of [now, ...first]) comparison.add(file, id, words)
    }
  }
  // Before its first file a repository is no starter yet.
  const start = Math.max(
    revisions.findIndex(({changes}) => changes.size > 0),
    0,
  )
  return chooseBase(revisions.slice(start), first, now)
}
