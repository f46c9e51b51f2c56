import path from 'node:path'
import {readGitIgnore} from '../codebase/git-ignore'
import {listProjectFiles} from '../codebase/list-project-files'
import type {Entry, Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {PACKAGE_FILE, type PathTest} from '../common/paths'
import {shownPath} from '../disk/native-paths'
import {isFolder, readEntry} from '../disk/read-disk'
import {readJsonObject} from '../merge/data/json-text'
import {projectOf, type Project} from '../render/name/find-name'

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

/** A model is named by its package.json, or else by its directory. */
export function projectOfModel(files: Tree, dirName: string): Project {
  const entry = files.get(PACKAGE_FILE)
  const packageJson = entry && readJsonObject(entry.bytes, PACKAGE_FILE)
  const name = typeof packageJson?.name === 'string' && packageJson.name !== '' ? packageJson.name : dirName
  return {...projectOf(name, packageJson, files.keys()), isInOtherPaths: true}
}
