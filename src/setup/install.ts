import fs from 'node:fs'
import path from 'node:path'
import {isDeepStrictEqual} from 'node:util'
import {foldersUpFrom, projectFoldersOf, workspaceOf} from '../codebase/surroundings'
import {isData} from '../common/data'
import type {Entry, Write} from '../common/entry'
import {baseName, isPackageLock, isWithin, META, PACKAGE_FILE, parentOf} from '../common/paths'
import type {Notice} from '../common/report'
import {readEntry, statOf} from '../disk/read-disk'
import {peekJsonObject} from '../merge/data/json-text'
import {DEPENDENCY_GROUPS} from '../merge/package/dependencies'
import {keysOfPackage, pathOfKey} from '../merge/package/package-keys'
import {npmrcVariables} from '../programs/npm'
import {runProgram} from '../programs/run-program'
import {packageManagerOf} from './package-manager'
import type {SetupPlace} from './run-commands'

const INSTALLED_KEYS = [
  ...DEPENDENCY_GROUPS,
  ...['overrides', 'resolutions', 'pnpm', 'packageManager', 'workspaces', 'dependenciesMeta', 'peerDependenciesMeta'],
]
const PNPM_WORKSPACE = 'pnpm-workspace.yaml'
// In CI both would refuse to bring the lock file up to date.
const PNPM_FLAGS = ['--no-frozen-lockfile', '--config.confirm-modules-purge=false']
const YARN_VARIABLES = {YARN_ENABLE_IMMUTABLE_INSTALLS: 'false'}

/** Whether the lock file and node_modules are out of date after these writes. */
export function changesDependencies(writes: readonly Write[], codeDir: string): boolean {
  const installedOf = (entry: Entry | undefined): unknown =>
    new Map(
      [...keysOfPackage(peekJsonObject(entry?.bytes))].filter(
        ([key, value]) => INSTALLED_KEYS.includes(pathOfKey(key)[0] ?? '') && !isData(value),
      ),
    )
  return writes.some(({path: file, before, after}) => {
    if (baseName(file) !== PACKAGE_FILE) return file === PNPM_WORKSPACE
    const isInstalledHere =
      file === PACKAGE_FILE || (!isWithin(file, META) && workspaceOf(path.join(codeDir, parentOf(file))) !== undefined)
    return isInstalledHere && !isDeepStrictEqual(installedOf(before), installedOf(after))
  })
}

export async function noticeToInstall(codeDir: string, isNew = false): Promise<Notice> {
  const reason = isNew ? 'The dependencies are not installed' : 'The dependencies changed'
  return {path: PACKAGE_FILE, message: `${reason}. Run ${await packageManagerOf(codeDir)} install.`}
}

/** Installs in the code base itself, so that all of its configuration applies. */
export async function install({codeDir, host, makeScratch}: SetupPlace): Promise<void> {
  const manager = await packageManagerOf(codeDir)
  // The code base is no package of a workspace, but these two would take it for a part of a project further up.
  const isAbove = (name: string): boolean =>
    !statOf(path.join(codeDir, name)) && foldersUpFrom(codeDir).some((folder) => statOf(path.join(folder, name)))
  if (manager === 'yarn' && isAbove('yarn.lock')) fs.writeFileSync(path.join(codeDir, 'yarn.lock'), '')
  const flags = manager === 'pnpm' ? [...PNPM_FLAGS, ...(isAbove(PNPM_WORKSPACE) ? ['--ignore-workspace'] : [])] : []
  const env = {...(projectFoldersOf(codeDir).length > 1 && npmrcVariables(codeDir, makeScratch)), ...YARN_VARIABLES}
  await runProgram({title: `${manager} install`, file: manager, args: ['install', ...flags], cwd: codeDir, env}, host)
}

/** The files that a package manager keeps for itself, as they are now. */
export function readManagersFiles(codeDir: string): Write[] {
  const isManagers = (name: string): boolean =>
    isPackageLock(name) || /^\.pnp\.|^\.yarnrc\.yml$/.test(name) || name === PNPM_WORKSPACE
  return fs
    .readdirSync(codeDir)
    .filter(isManagers)
    .map((name) => ({path: name, after: readEntry(path.join(codeDir, name))}))
}

/**
 * The package.json files among `written` that Yarn or Corepack has since tidied, or given a key. Any other change may
 * be a person's, made meanwhile.
 */
export function readTidiedManifests(codeDir: string, written: readonly Write[]): Write[] {
  const essenceOf = (entry: Entry | undefined): unknown =>
    new Map(
      [...keysOfPackage(peekJsonObject(entry?.bytes))].filter(
        ([key, value]) => !/^\["(?:bin|name|packageManager)"/.test(key) && !isData(value),
      ),
    )
  return written.flatMap(({path: file, after: before}) => {
    const after = baseName(file) === PACKAGE_FILE ? readEntry(path.join(codeDir, file)) : undefined
    return after && isDeepStrictEqual(essenceOf(before), essenceOf(after)) ? {path: file, after} : []
  })
}
