import {entryOf} from '../../codebase/disk-view'
import {repositoryOf} from '../../codebase/surroundings'
import {viewDisk} from '../../codebase/view-disk'
import {countOf} from '../../common/data'
import {isInToolFolder, isWithin, META} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {askGit} from '../../programs/git'
import {readBlobs} from '../../sources/git/read-log'
import {type AskGit, askRepository} from '../../sources/git/run-git'
import {isLockFile} from '../../sources/starters/find-generated'

/** The project at one time. */
export interface Snapshot {
  /** In milliseconds. */
  time: number
  fileAt: (path: string) => Buffer | undefined
}

export interface ProjectHistory {
  /** The oldest first, and at least one. */
  first: [Snapshot, ...Snapshot[]]
  /** Of a source's commits, the first that the project has too. `folder` is the source's. */
  findShared: (commits: readonly string[], folder?: string) => Promise<string | undefined>
}

interface Commit {
  id: string
  time: number
  /** Where the project lay in it. */
  folder: string
}

/** The very first often holds no more than a README. */
const FIRST_COMMITS = 5

export function today(codeDir: string): Snapshot {
  const disk = viewDisk(codeDir)
  return {time: Date.now(), fileAt: (path) => entryOf(disk(path))?.bytes}
}

/** Nothing where the project has no commits, or is a shallow clone, whose first commit is not the real one. */
export async function readProjectHistory(codeDir: string): Promise<ProjectHistory | undefined> {
  const root = repositoryOf(codeDir)
  if (root === undefined || (await askGit(root, 'rev-parse', '--is-shallow-repository')) !== 'false') return undefined
  if ((await askGit(root, 'rev-parse', '--quiet', '--verify', 'HEAD')) === undefined) return undefined
  const ask: AskGit = (args, call) => askRepository(args, {cwd: root, env: {GIT_LITERAL_PATHSPECS: '1'}, ...call})
  const own = relativeWithin(root, codeDir) ?? ''
  const snapshots = []
  for (const commit of await firstCommits(ask, 'HEAD', own)) snapshots.push(await snapshotOf(ask, commit))
  const [first, ...later] = snapshots
  if (!first) return undefined

  const findShared: ProjectHistory['findShared'] = async (commits, folder = '') => {
    const had = new Set((await ask(['rev-list', 'HEAD']))?.split('\n'))
    const shared = commits.find((commit) => had.has(commit))
    if (shared === undefined || folder === own) return shared
    // One repository may hold both, and then they share all commits.
    return folder === '' && (await listBlobs(ask, shared, own)).size === 0 ? shared : undefined
  }
  return {first: [first, ...later], findShared}
}

/** It follows a project that was moved to its folder. */
async function firstCommits(ask: AskGit, tip: string, folder: string): Promise<Commit[]> {
  const args = ['rev-list', '--reverse', '--first-parent', '--format=%H %at %P', tip, '--', ...(folder ? [folder] : [])]
  const lines = [...((await ask(args)) ?? '').matchAll(/^(\w{40,}) (\d+) ?(\w*)/gm)].slice(0, FIRST_COMMITS)
  const commits = lines.map(([, id = '', time]) => ({id, time: 1000 * Number(time), folder}))
  const [, id = '', , parent] = lines[0] ?? []
  const earlier = parent ? await formerFolder(ask, {id, parent, folder}) : undefined
  return earlier === undefined
    ? commits
    : [...(await firstCommits(ask, `${id}^`, earlier)), ...commits].slice(0, FIRST_COMMITS)
}

async function formerFolder(
  ask: AskGit,
  {id, parent, folder}: Record<'folder' | 'id' | 'parent', string>,
): Promise<string | undefined> {
  const listed = await ask(['diff-tree', '-r', '-z', '-M', '--name-status', '--diff-filter=R', parent, id])
  const origins = [...(listed ?? '').matchAll(/R\d+\0([^\0]*)\0([^\0]*)\0/g)].flatMap(([, from = '', to = '']) => {
    const rest = to.slice(folder.length)
    return isWithin(to, folder) && `/${from}`.endsWith(rest)
      ? from.slice(0, Math.max(from.length - rest.length, 0))
      : []
  })
  const all = (await listBlobs(ask, id, folder)).size
  return [...countOf(origins)].find(([, count]) => 2 * count > all)?.[0]
}

async function listBlobs(ask: AskGit, commit: string, folder: string): Promise<Map<string, string>> {
  const listed = (await ask(['ls-tree', '-r', '-z', commit, '--', ...(folder ? [`${folder}/`] : [])])) ?? ''
  const found = [...listed.matchAll(/blob (\w+)\t([^\0]*)\0/g)]
  return new Map(found.map(([, id = '', file = '']) => [file.slice(folder === '' ? 0 : folder.length + 1), id]))
}

async function snapshotOf(ask: AskGit, {id, time, folder}: Commit): Promise<Snapshot> {
  const ids = new Map([...(await listBlobs(ask, id, folder))].filter(([file]) => isTelling(file)))
  const blobs = new Map<string, Buffer>()
  for await (const [blob, bytes] of readBlobs(ask, ids.values())) blobs.set(blob, bytes)
  return {time, fileAt: (path) => blobs.get(ids.get(path) ?? '')}
}

/** What tools make is large, and says little about a project's origin. */
export function isTelling(file: string): boolean {
  return !isLockFile(file) && !isInToolFolder(file) && !isWithin(file, 'dist') && !isWithin(file, META)
}
