import {repositoryOf} from '../../codebase/surroundings'
import {InputError} from '../../common/errors'
import {relativeWithin} from '../../disk/native-paths'
import {askGit} from '../../programs/git'
import {type FetchedRoot, fetchSource} from '../../sources/fetch-source'
import {type FetchedTemplate, fetchTemplate} from '../../sources/fetch-template'
import type {TemplateSource} from '../../sources/find-template'
import type {GitSource} from '../../sources/git/git-source'
import {findInGit} from './find-in-git'
import {findInRegistry} from './find-in-registry'
import type {Answered, Search} from './search'

const ONE_VERSION =
  'The source has no history, so its current files count as the starting point. Only later changes will be merged.'

/** Fetches the version that the project started from. A template that is no plain starter does so only if asked. */
export async function findBase(source: TemplateSource, search: Search): Promise<Answered> {
  const {from, fromBest} = search.options
  if (from !== undefined && fromBest) throw new InputError('Give --from or --from-best, not both.')
  if (from !== undefined && !/^[^\s#-][^#]*$/.test(from)) {
    throw new InputError(`--from takes a commit, a tag or a version, not "${from}".`)
  }
  const newest = await fetchSource(source, {...search, generators: undefined})
  if (!newest.starter && !fromBest && from === undefined) return search.answer(await fetchTemplate(source, search))

  const plainness = {isPlain: source.isPlain, wasPlain: newest.starter !== undefined}
  const local = source.kind === 'directory' ? await repositoryAround(source.dir) : undefined
  if (source.kind === 'git') return findInGit({...source, ...plainness}, newest, search)
  if (local) {
    const answer: Search['answer'] = (fetched, changed) => search.answer(asDirectory(fetched, newest), changed)
    return findInGit({...local, ...plainness}, newest, {...search, answer})
  }
  if ((source.kind === 'npm' || source.kind === 'npx') && newest.history) {
    return findInRegistry({...source, ...plainness}, newest, search)
  }
  if (fromBest || from !== undefined) {
    throw new InputError(
      `${newest.label} has only one version. For --from and --from-best, give -t a git URL or a package.`,
    )
  }
  const answered = await search.answer(await fetchTemplate(source, search))
  return {...answered, notices: [...answered.notices, {message: ONE_VERSION}]}
}

/** A directory's earlier versions are in the repository that has committed it. */
async function repositoryAround(dir: string): Promise<GitSource | undefined> {
  const root = repositoryOf(dir)
  if (root === undefined || !(await askGit(dir, 'ls-tree', '--name-only', 'HEAD'))) return undefined
  return {kind: 'git', address: root, url: root, folder: relativeWithin(root, dir) || undefined, isLocal: true}
}

/** Upgrades go on from the directory itself, which is trusted. */
function asDirectory(fetched: FetchedTemplate, {localSource}: FetchedRoot): FetchedTemplate {
  const own = {...fetched.own, localSource, isTrusted: true}
  return {...fetched, own, layers: [...fetched.layers.slice(0, -1), own]}
}
