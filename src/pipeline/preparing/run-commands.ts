import path from 'node:path'
import {repositoryOf, workspaceOf} from '../../codebase/surroundings'
import {baseName} from '../../common/paths'
import {resolvePath} from '../../disk/native-paths'
import {npmrcVariables} from '../../programs/npm'
import {installerFor, type PackageManager} from '../../setup/package-manager'
import {installedPackagesOf, runSetup} from '../../setup/run-setup'
import {copyFolder, hasBaseApp, readSetupResult, saveBaseApp, type SetupResult} from '../../setup/setup-result'
import type {Substitutions} from '../../template/substitute'
import type {Template} from '../../template/template'
import type {Workspace} from '../open/workspace'
import type {GenerateOptions} from '../request'

/** How a run gets what setup makes: by running its commands, by copying the base app, or not at all. */
export interface SetupWay {
  by: 'commands' | 'copy' | 'none'
  manager: PackageManager
  baseApp?: string
}

export async function chooseSetupWay({config}: Template, options: GenerateOptions, codeDir: string): Promise<SetupWay> {
  const baseApp = options.baseApp === undefined ? undefined : resolvePath(options.baseApp)
  const copies = baseApp !== undefined && hasBaseApp(baseApp)
  const by = options.dryRun ? 'none' : copies ? 'copy' : options.noSetup ? 'none' : 'commands'
  const installs = by === 'commands' && installedPackagesOf(config.data).length > 0
  return {by, baseApp, manager: installs ? await installerFor(codeDir) : 'npm'}
}

export async function setUp(
  {config}: Template,
  {by, manager, baseApp}: SetupWay,
  substitutions: Substitutions,
  {host, codeDir, makeScratch}: Workspace,
): Promise<SetupResult | undefined> {
  if (by === 'none') return undefined
  const dir = path.join(makeScratch(), path.basename(codeDir))
  if (by === 'copy' && baseApp !== undefined) {
    copyFolder(baseApp, dir)
  } else {
    await runSetup(config, {dir, manager, env: npmrcVariables(codeDir, makeScratch)}, substitutions, host)
    if (baseApp !== undefined) await saveBaseApp(dir, baseApp)
  }
  return fitToSurroundings(readSetupResult(dir), codeDir)
}

/** A repository takes no second one inside it, and a workspace installs for all of its packages in one place. */
function fitToSurroundings(setup: SetupResult, codeDir: string): SetupResult {
  const [isInRepository, isInWorkspace] = [repositoryOf(codeDir) !== undefined, workspaceOf(codeDir) !== undefined]
  const isWanted = ([folder]: [string, string]): boolean =>
    baseName(folder) === '.git' ? !isInRepository : !isInWorkspace
  return {
    ...setup,
    isLeftUninstalled: isInWorkspace && setup.wholeFolders.has('node_modules'),
    packageLocks: isInWorkspace ? new Map() : setup.packageLocks,
    wholeFolders: new Map([...setup.wholeFolders].filter(isWanted)),
  }
}
