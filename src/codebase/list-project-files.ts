import {isInToolFolder, isPackageLock, isWithin, META} from '../common/paths'
import {listFiles, type Skip} from '../disk/read-disk'
import type {GitIgnore} from './git-ignore'

const YARN_STATE = /(?:^|\/)(?:\.pnp\.[^/]+$|\.yarn\/(?:cache|unplugged|install-state\.gz)(?:\/|$))/

/** Whether a path belongs to ns, git or a package manager, and so to no template. */
export function isToolFile(path: string): boolean {
  return isWithin(path, META) || isPackageLock(path) || isInToolFolder(path) || YARN_STATE.test(path)
}

export function isEditorFile(path: string): boolean {
  return /(?:^|\/)\.idea(?:\/|$)/.test(path)
}

/**
 * A project's files, but for those of tools, those that git ignores and those to `skip`. Such folders are not walked.
 */
export function listProjectFiles(root: string, isGitIgnored: GitIgnore, skip: Skip): string[] {
  return listFiles(
    root,
    (path, isFolder, name) => skip(path, isFolder, name) || isToolFile(path) || isGitIgnored(path, isFolder),
  )
}
