import fs from 'node:fs'
import path from 'node:path'
import {asText} from '../common/data'
import {InputError} from '../common/errors'
import {counted} from '../common/names'
import {PACKAGE_FILE} from '../common/paths'
import {runProgram} from '../programs/run-program'
import type {Runner} from '../programs/runner'
import type {Config} from '../template/config-schema'
import {packageNameOf, sequenceKeyOf, sequenceOf} from '../template/read-config'
import type {Substitutions} from '../template/substitute'
import type {YamlFile} from '../yaml/read-yaml'
import {asTyped, describeCommand, expand, programOf} from './expand-command'
import type {PackageManager} from './package-manager'

function addCommand(manager: PackageManager, isDev: boolean): string[] {
  return manager === 'npm' ? ['install', isDev ? '--save-dev' : '--save'] : ['add', ...(isDev ? ['-D'] : [])]
}

/** Where and how setup runs. `$codeDir` stands for `dir`, which does not exist yet. */
export interface SetupPlace {
  dir: string
  manager: PackageManager
  env: Record<string, string>
}

/** What setup would run, a line a command, as the template wrote it. */
export function describeSetup(config: Config, manager: PackageManager): string[] {
  const {interactive, preCommands, mainInstallation, devInstallation} = sequenceOf(config)
  return [
    ...[...(interactive ?? []), ...(preCommands ?? [])].map(describeCommand),
    ...(mainInstallation?.length ? [[manager, ...addCommand(manager, false), ...mainInstallation].join(' ')] : []),
    ...(devInstallation?.length ? [[manager, ...addCommand(manager, true), ...devInstallation].join(' ')] : []),
  ]
}

export interface InstalledPackage {
  /** Where in package.json it goes. */
  path: [group: string, name: string]
  range: string
}

export function installedPackagesOf(config: Config): InstalledPackage[] {
  const {mainInstallation, devInstallation} = sequenceOf(config)
  const inGroup = (group: string, specs: unknown[] | null | undefined): InstalledPackage[] =>
    (specs ?? []).map(asText).map((spec) => {
      const name = packageNameOf(spec)
      return {path: [group, name], range: spec.slice(name.length + 1) || '*'}
    })
  return [...inGroup('dependencies', mainInstallation), ...inGroup('devDependencies', devInstallation)]
}

export async function runSetup(
  config: YamlFile<Config>,
  place: SetupPlace,
  substitutions: Substitutions,
  host: Runner,
): Promise<void> {
  const {dir} = place
  const sequence = sequenceOf(config.data)
  const expansion = {dir, cwd: path.dirname(dir), substitutions}
  for (const list of ['interactive', 'preCommands'] as const) {
    for (const [index, command] of (sequence[list] ?? []).entries()) {
      const program = programOf(asTyped(command, config, [sequenceKeyOf(config.data), list, index]), expansion)
      if (!program) continue
      if (program.cwd.startsWith(dir)) fs.mkdirSync(program.cwd, {recursive: true})
      await runProgram({...program, env: {...place.env, ...program.env}, isInteractive: list === 'interactive'}, host)
    }
  }
  const expandAll = (values: unknown[] | null | undefined): string[] =>
    (values ?? []).flatMap((value) => expand(value, expansion) ?? [])
  await install(expandAll(sequence.mainInstallation), false, place, host)
  await install(expandAll(sequence.devInstallation), true, place, host)
}

async function install(
  packages: string[],
  isDev: boolean,
  {dir, manager, env}: SetupPlace,
  host: Runner,
): Promise<void> {
  if (packages.length === 0) return
  const flag = packages.find((name) => name.startsWith('-'))
  if (flag) {
    throw new InputError(`"${flag}" is not a package. List only packages under mainInstallation and devInstallation.`)
  }
  fs.mkdirSync(dir, {recursive: true})
  // With no package.json here, npm would install into whatever project it finds further up.
  if (!fs.existsSync(path.join(dir, PACKAGE_FILE))) fs.writeFileSync(path.join(dir, PACKAGE_FILE), '{}\n')
  const title = `install ${counted(packages.length, isDev ? 'development dependency' : 'dependency')}`
  await runProgram({title, file: manager, args: [...addCommand(manager, isDev), ...packages], cwd: dir, env}, host)
}
