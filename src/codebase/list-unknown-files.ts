import {isPackageLock, isWithin, META, PACKAGE_FILE, type PathTest} from '../common/paths'
import {listFiles} from '../disk/read-disk'
import type {GitIgnore} from './git-ignore'

const NEVER_WALKED = new Set(['.git', '.idea', 'node_modules'])

/** Whether a path is one that every project may have, whatever its template. */
export function isAlwaysIgnored(path: string): boolean {
  return isWithin(path, META) || isPackageLock(path) || path.split('/').some((name) => NEVER_WALKED.has(name))
}

/** The files of a project that are neither ignored nor `known`. Ignored folders are not walked. */
export function listUnknownFiles(
  root: string,
  isIgnored: PathTest,
  isGitIgnored: GitIgnore,
  isKnown: PathTest = (path) => path === PACKAGE_FILE,
): string[] {
  return listFiles(
    root,
    (path, isFolder) =>
      (!isFolder && isKnown(path)) || isAlwaysIgnored(path) || isIgnored(path) || isGitIgnored(path, isFolder),
  )
}
