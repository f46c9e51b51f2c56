import path from 'node:path'
import {readGitIgnore} from '../codebase/git-ignore'
import {listProjectFiles} from '../codebase/list-project-files'
import type {Entry} from '../common/entry'
import {InputError} from '../common/errors'
import type {PathTest} from '../common/paths'
import {shownPath} from '../disk/native-paths'
import {isFolder, readEntry} from '../disk/read-disk'

/** A project's own files, package.json among them. */
export function readModel(dir: string, isIgnored: PathTest): Map<string, Entry> {
  if (!isFolder(dir)) {
    throw new InputError('The model should be the directory of a project. Check the path.', {file: shownPath(dir)})
  }
  const files = listProjectFiles(dir, readGitIgnore(dir), isIgnored)
  return new Map(
    files.flatMap((file) => {
      const entry = readEntry(path.join(dir, file))
      return entry ? [[file, entry]] : []
    }),
  )
}
