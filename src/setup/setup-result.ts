import fs from 'node:fs'
import path from 'node:path'
import {repositoryOf, workspaceOf} from '../codebase/surroundings'
import type {Entry, Tree} from '../common/entry'
import {InputError} from '../common/errors'
import {
  isContained,
  isPackageLock,
  isWithin,
  LOCK_FILE,
  PACKAGE_FILE,
  SETTINGS_FILE,
  STATE_DIR,
  TEMPLATE_COPY,
  TEMPLATE_PACK,
} from '../common/paths'
import {shownPath} from '../disk/native-paths'
import {isFolder, readTree, statOf} from '../disk/read-disk'

/** What setup made, sorted by how it reaches a code base. Only a new one gets the last three. */
export interface SetupResult {
  files: Tree
  /** Made earlier by the commands of a template that did not run now. */
  keptFiles?: ReadonlySet<string>
  packageJson?: Entry
  packageLocks: Tree
  folders: string[]
  /** `.git` and `node_modules`: where each lies, by its path. */
  wholeFolders: ReadonlyMap<string, string>
}

/** A repository takes no second one inside it, and a workspace installs for all of its packages in one place. */
export function readSetupResult(dir: string, codeDir: string): SetupResult {
  const [isInRepository, isInWorkspace] = [repositoryOf(codeDir) !== undefined, workspaceOf(codeDir) !== undefined]
  const [folders, wholeFolders] = [[] as string[], new Map<string, string>()]
  const isOwn = (file: string): boolean =>
    [SETTINGS_FILE, LOCK_FILE, TEMPLATE_COPY, TEMPLATE_PACK, STATE_DIR].some((own) => isWithin(file, own))
  const skip = (file: string, isDirectory: boolean, name: string): boolean => {
    const isWhole = isDirectory && (name === '.git' || name === 'node_modules')
    if (isWhole && !(name === '.git' ? isInRepository : isInWorkspace)) wholeFolders.set(file, path.join(dir, file))
    const isSkipped = isWhole || isOwn(file) || !isContained(file)
    if (isDirectory && !isSkipped) folders.push(file)
    return isSkipped
  }
  const all = isFolder(dir) ? [...readTree(dir, skip)] : []
  return {
    files: new Map(all.filter(([file]) => file !== PACKAGE_FILE && !isPackageLock(file))),
    packageJson: all.find(([file]) => file === PACKAGE_FILE)?.[1],
    packageLocks: new Map(all.filter(([file]) => isPackageLock(file) && !isInWorkspace)),
    folders,
    wholeFolders,
  }
}

export function hasBaseApp(baseApp: string): boolean {
  if (statOf(baseApp) && !isFolder(baseApp)) {
    throw new InputError('--baseApp needs a directory, and this is a file.', {file: shownPath(baseApp)})
  }
  return isFolder(baseApp) && fs.readdirSync(baseApp).length > 0
}

/** Links are copied as they are spelt: resolved, those in node_modules would point back at the source. */
export function copyFolder(from: string, to: string): void {
  fs.cpSync(fs.realpathSync(from), to, {recursive: true, verbatimSymlinks: true})
}

/** The base app appears whole or not at all, since its presence alone says that setup need not run. */
export async function saveBaseApp(dir: string, baseApp: string): Promise<void> {
  const {default: files} = await import('fs-extra')
  await files.ensureDir(path.dirname(baseApp))
  const partial = `${baseApp}.partial-${process.pid}`
  try {
    await files.ensureDir(dir)
    copyFolder(dir, partial)
    await files.move(partial, baseApp, {overwrite: !hasBaseApp(baseApp)})
  } finally {
    await files.remove(partial)
  }
}
