import fs from 'node:fs'
import path from 'node:path'
import {load} from 'js-yaml'
import micromatch from 'micromatch'
import {type Data, isList, valueAt} from '../common/data'
import {PACKAGE_FILE} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {isFolder, statOf} from '../disk/read-disk'
import {peekJsonObject} from '../merge/data/json-text'

// The repository and the workspace that a code base lies in. The code base itself need not exist yet.

/** A folder and those above it, nearest first. */
export function foldersUpFrom(dir: string): string[] {
  return dir === path.dirname(dir) ? [dir] : [dir, ...foldersUpFrom(path.dirname(dir))]
}

export function repositoryOf(dir: string): string | undefined {
  return foldersUpFrom(dir).find((folder) => statOf(path.join(folder, '.git')))
}

/** Follows links. It gives nothing for what is absent, or is no readable file. */
export function readIfPresent(file: string): Buffer | undefined {
  try {
    return statOf(file) && fs.readFileSync(file)
  } catch {
    return undefined
  }
}

export function packageJsonIn(dir: string): Data {
  return peekJsonObject(readIfPresent(path.join(dir, PACKAGE_FILE)))
}

/**
 * The code base, and the folders above it that have a package.json: in its repository, or else its workspace's root.
 */
export function projectFoldersOf(codeDir: string): string[] {
  const folders = foldersUpFrom(codeDir)
  const top = folders.indexOf(repositoryOf(codeDir) ?? codeDir)
  const last = Math.max(top, folders.indexOf(workspaceOf(codeDir) ?? codeDir))
  return folders.slice(0, last + 1).filter((folder) => folder === codeDir || statOf(path.join(folder, PACKAGE_FILE)))
}

/** The root of the workspace that has the code base among its packages. */
export function workspaceOf(codeDir: string): string | undefined {
  return foldersUpFrom(codeDir)
    .slice(1)
    .find((folder) => {
      const patterns = workspacePatternsIn(folder).map((pattern) => pattern.replace(/(?<=^!?)\.\/|\/$/g, ''))
      return patterns.length > 0 && micromatch([relativeWithin(folder, codeDir) ?? ''], patterns).length > 0
    })
}

function workspacePatternsIn(folder: string): string[] {
  const {workspaces} = packageJsonIn(folder)
  const lists = [pnpmPackagesIn(folder), valueAt(workspaces, ['packages']), workspaces]
  return (lists.find(isList) ?? []).filter(
    (pattern): pattern is string => typeof pattern === 'string' && /\w|\*/.test(pattern),
  )
}

function pnpmPackagesIn(folder: string): unknown {
  const text = readIfPresent(path.join(folder, 'pnpm-workspace.yaml'))?.toString()
  try {
    return text && valueAt(load(text), ['packages'])
  } catch {
    // pnpm reports its own file.
    return undefined
  }
}

/** A new code base or folder is not there yet. */
export function nearestFolderOf(dir: string): string {
  return foldersUpFrom(dir).find(isFolder) ?? dir
}
