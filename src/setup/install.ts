import fs from 'node:fs'
import path from 'node:path'
import {isDeepStrictEqual} from 'node:util'
import {foldersUpFrom, projectFoldersOf, workspaceOf} from '../codebase/surroundings'
import {isData} from '../common/data'
import {type Entry, sameBytes, type Write} from '../common/entry'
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

export async function noticeToInstall(codeDir: string): Promise<Notice> {
  return {path: PACKAGE_FILE, message: `The dependencies changed. Run ${await packageManagerOf(codeDir)} install.`}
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

/** Reads the files that a package manager writes. The result tells how they have changed since. */
export function watchInstall(codeDir: string, written: readonly Write[]): () => Write[] {
  const manifests = written.map((write) => write.path).filter((file) => baseName(file) === PACKAGE_FILE)
  const isTools = (name: string): boolean =>
    isPackageLock(name) || /^\.pnp\.|^\.yarnrc\.yml$/.test(name) || name === PNPM_WORKSPACE
  const read = (): Map<string, Entry | undefined> =>
    new Map(
      [PACKAGE_FILE, ...manifests, ...fs.readdirSync(codeDir).filter(isTools)].map((file) => [
        file,
        readEntry(path.join(codeDir, file)),
      ]),
    )
  const earlier = read()
  return () => {
    const later = read()
    return [...new Set([...earlier.keys(), ...later.keys()])]
      .map((file) => ({path: file, before: earlier.get(file), after: later.get(file)}))
      .filter(
        ({path: file, before, after}) =>
          !sameBytes(before, after) && (baseName(file) !== PACKAGE_FILE || isTidied(before, after)),
      )
  }
}

/** Yarn and Corepack tidy package.json and fill in some keys. Any other change may be a person's, made meanwhile. */
function isTidied(...versions: (Entry | undefined)[]): boolean {
  const [before, after] = versions.map(
    (entry) =>
      new Map(
        [...keysOfPackage(peekJsonObject(entry?.bytes))].filter(
          ([key, value]) => !/^\["(?:bin|name|packageManager)"/.test(key) && !isData(value),
        ),
      ),
  )
  return isDeepStrictEqual(before, after)
}
