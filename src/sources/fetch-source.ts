import fs from 'node:fs'
import path from 'node:path'
import {InputError} from '../common/errors'
import {baseName} from '../common/paths'
import {relativeWithin, resolveFrom, shownPath} from '../disk/native-paths'
import {isFolder, statOf} from '../disk/read-disk'
import {wrapStarter} from '../template/plain-starter'
import type {FetchContext, Fetched, Home} from './fetched'
import {after, findTemplate, noConfigError, type Plainness, templateIn, type TemplateSource} from './find-template'
import {isGitUrl, isLocalUrl} from './git/git-source'
import type {Starter} from './starters/read-starter'

/** What a source gave, and where its template lies. */
export type FetchedRoot = Fetched & {root: string; starter?: Starter}

/** Brings one source onto the disk. `version` is a ref or a package's version, in place of the source's own choice. */
export async function fetchSource(
  source: TemplateSource,
  context: FetchContext,
  version?: string,
): Promise<FetchedRoot> {
  return withRoot(await fetchByKind(source, context, version), source, context)
}

async function fetchByKind(source: TemplateSource, context: FetchContext, version?: string): Promise<Fetched> {
  switch (source.kind) {
    case 'bundled':
      return {dir: source.dir, label: source.name, name: source.name, isTrusted: true, origin: {source: source.name}}
    case 'directory': {
      const {dir} = source
      context.downloads.localDirs.add(dir)
      const local = {isTrusted: true, origin: {}, localSource: dir}
      return {dir, label: shownPath(dir), name: path.basename(dir), gives: 'unignored', ...local}
    }
    case 'tarball': {
      const {unpackTarball} = await import('./unpack-tarball')
      const fetched = await unpackTarball(source.file, shownPath(source.file), context.downloads)
      return {...fetched, localSource: source.file, home: fetched.home && {...fetched.home, isLocal: true}}
    }
    case 'git': {
      const {fetchGit} = await import('./git/fetch-git')
      return fetchGit(source, context.downloads, version)
    }
    case 'npm': {
      const {fetchPackage} = await import('./fetch-package')
      return fetchPackage(source, context, version)
    }
    case 'npx': {
      const {fetchGenerator} = await import('./starters/fetch-generator')
      return fetchGenerator(source, context, version)
    }
  }
}

async function withRoot(fetched: Fetched, source: Plainness, context: FetchContext): Promise<FetchedRoot> {
  const {dir, label, name, home, origin, localSource} = fetched
  if (fetched.isUnrun) {
    return {...fetched, root: dir, starter: {files: wrapStarter(name, new Map(), []), generated: new Map()}}
  }
  const root = fetched.gives === 'all' ? undefined : templateIn(dir, source)
  if (!isFolder(dir)) throw noConfigError(label)
  if (home && relativeWithin(home.dir, fs.realpathSync(root ?? dir)) === undefined) {
    throw new InputError(`${label} is a link that leads out of its repository or package.`)
  }
  const {codeDir, leaveOut = codeDir} = context
  if ((root ?? dir) === codeDir) {
    throw new InputError(`${codeDir} is the template. The code base needs a directory of its own.`)
  }
  if (root) return {...fetched, root}
  const {readStarter} = await import('./starters/read-starter')
  const marked = (given: string | undefined): string | undefined => (given && source.isPlain ? `plain:${given}` : given)
  return {
    ...fetched,
    root: dir,
    starter: await readStarter(fetched, source, leaveOut),
    origin: {...origin, source: marked(origin.source)},
    localSource: marked(localSource),
  }
}

/** An entry of `extends`. A fetched template reaches nothing of this machine, which would pass for trusted. */
export async function fetchParent(given: string, child: FetchedRoot, context: FetchContext): Promise<FetchedRoot> {
  const {home, root} = child
  if (!home) return fetchSource(findTemplate(given, {from: root}), context)
  const bare = after('plain:', given) ?? given
  const dir = resolveFrom(root, bare)
  const isPath = /^(?:\.\.?|~|[a-z]:)?(?:[\\/]|$)/i.test(bare) || (!isGitUrl(bare) && statOf(dir) !== undefined)
  if (isPath) return withRoot(await fetchBeside(dir, bare, home, context), {isPlain: bare !== given}, context)
  const source = findTemplate(given, {mayBeLocal: false, from: root})
  if (source.kind === 'git' && isLocalUrl(source.url) && !home.isLocal) throw outsideError(given)
  return fetchSource(source, context)
}

async function fetchBeside(dir: string, given: string, home: Home, context: FetchContext): Promise<Fetched> {
  const folder = relativeWithin(home.dir, dir)
  if (folder === undefined) throw outsideError(given)
  await home.layOut?.(folder)
  const label = home.labelOf(folder)
  if (statOf(dir)?.isFile() && path.extname(dir).endsWith('gz')) {
    if (relativeWithin(home.dir, fs.realpathSync(dir)) === undefined) throw outsideError(given)
    const {unpackTarball} = await import('./unpack-tarball')
    return unpackTarball(dir, label, context.downloads)
  }
  return {dir, label, name: baseName(folder) || 'starter', isTrusted: false, origin: {}, home}
}

function outsideError(given: string): InputError {
  return new InputError(`A fetched template cannot extend "${given}", which is outside its repository or package.`)
}
