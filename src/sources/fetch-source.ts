import fs from 'node:fs'
import path from 'node:path'
import {InputError} from '../common/errors'
import {relativeWithin, resolveFrom, shownPath} from '../disk/native-paths'
import {statOf} from '../disk/read-disk'
import type {FetchContext, Fetched, Home} from './fetched'
import {findTemplate, noConfigError, templateRootOf, type TemplateSource} from './find-template'
import {isGitUrl, isLocalUrl} from './git/git-source'

/** What a source gave, and where its template lies. */
export type FetchedRoot = Fetched & {root: string}

/** Brings one source onto the disk. None of its code runs. `tag` is for a git source, in place of its own choice. */
export async function fetchSource(source: TemplateSource, context: FetchContext, tag?: string): Promise<FetchedRoot> {
  return withRoot(await fetchByKind(source, context, tag))
}

async function fetchByKind(source: TemplateSource, context: FetchContext, tag?: string): Promise<Fetched> {
  switch (source.kind) {
    case 'bundled':
      return {dir: source.dir, label: source.name, isTrusted: true, origin: {source: source.name}}
    case 'directory':
      context.downloads.localDirs.add(source.dir)
      return {dir: source.dir, label: shownPath(source.dir), isTrusted: true, origin: {}, localSource: source.dir}
    case 'tarball': {
      const {unpackTarball} = await import('./unpack-tarball')
      const fetched = await unpackTarball(source.file, shownPath(source.file), context.downloads)
      return {...fetched, localSource: source.file, home: fetched.home && {...fetched.home, isLocal: true}}
    }
    case 'git': {
      const {fetchGit} = await import('./git/fetch-git')
      return fetchGit(source, context.downloads, tag)
    }
    case 'npm': {
      const {fetchPackage} = await import('./fetch-package')
      return fetchPackage(source, context)
    }
  }
}

function withRoot(fetched: Fetched): FetchedRoot {
  const {dir, label, home} = fetched
  const root = templateRootOf(dir)
  if (!root) throw noConfigError(label)
  if (home && relativeWithin(home.dir, fs.realpathSync(root)) === undefined) {
    throw new InputError(`${label} is a link that leads out of its repository or package.`)
  }
  return {...fetched, root}
}

/** An entry of `extends`. A fetched template reaches nothing of this machine, which would pass for trusted. */
export async function fetchParent(given: string, child: FetchedRoot, context: FetchContext): Promise<FetchedRoot> {
  const {home, root} = child
  if (!home) return fetchSource(findTemplate(given, {from: root}), context)
  const dir = resolveFrom(root, given)
  const isPath = /^(?:\.\.?|~|[a-z]:)?(?:[\\/]|$)/i.test(given) || (!isGitUrl(given) && statOf(dir) !== undefined)
  if (isPath) return fetchBeside(dir, given, home, context)
  const source = findTemplate(given, {mayBeLocal: false, from: root})
  if (source.kind === 'git' && isLocalUrl(source.url) && !home.isLocal) throw outsideError(given)
  return fetchSource(source, context)
}

async function fetchBeside(dir: string, given: string, home: Home, context: FetchContext): Promise<FetchedRoot> {
  const folder = relativeWithin(home.dir, dir)
  if (folder === undefined) throw outsideError(given)
  await home.layOut?.(folder)
  const label = home.labelOf(folder)
  if (statOf(dir)?.isFile() && path.extname(dir).endsWith('gz')) {
    if (relativeWithin(home.dir, fs.realpathSync(dir)) === undefined) throw outsideError(given)
    const {unpackTarball} = await import('./unpack-tarball')
    return withRoot(await unpackTarball(dir, label, context.downloads))
  }
  return withRoot({dir, label, isTrusted: false, origin: {}, home})
}

function outsideError(given: string): InputError {
  return new InputError(`A fetched template cannot extend "${given}", which lies outside its repository or package.`)
}
