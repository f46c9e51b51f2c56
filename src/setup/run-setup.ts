import fs from 'node:fs'
import path from 'node:path'
import {asText, entriesOf} from '../common/data'
import {InputError} from '../common/errors'
import {counted} from '../common/names'
import {PACKAGE_FILE} from '../common/paths'
import type {Config, SetupCommand, SetupSequence} from '../template/config-schema'
import {substitute, type Substitutions, substituteVerbatim} from '../template/substitute'
import type {PackageManager} from './package-manager'
import {type Program, runProgram} from './run-program'
import type {Runner} from './runner'

function sequenceOf(config: Config): SetupSequence {
  return config.setupSequence ?? config.placeholderAppCreation ?? {}
}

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
    ...[...(interactive ?? []), ...(preCommands ?? [])].map((command) => [command.file, ...(command.arguments ?? [])]),
    ...(mainInstallation?.length ? [[manager, ...addCommand(manager, false), ...mainInstallation]] : []),
    ...(devInstallation?.length ? [[manager, ...addCommand(manager, true), ...devInstallation]] : []),
  ].map((words) => words.join(' '))
}

/** Where in package.json each package of the installs goes. */
export function installedPackagesOf(config: Config): [group: string, name: string][] {
  const {mainInstallation, devInstallation} = sequenceOf(config)
  const inGroup = (group: string, specs: unknown[] | null | undefined): [string, string][] =>
    (specs ?? []).map((spec) => [group, asText(spec).replace(/(?<=.)@.*/, '')])
  return [...inGroup('dependencies', mainInstallation), ...inGroup('devDependencies', devInstallation)]
}

export async function runSetup(
  config: Config,
  place: SetupPlace,
  substitutions: Substitutions,
  host: Runner,
): Promise<void> {
  const {dir} = place
  const {interactive, preCommands, mainInstallation, devInstallation} = sequenceOf(config)
  // The directory goes in first, so that an answer that spells `$codeDir` stays text.
  const expand = (value: unknown): string | undefined => {
    const expanded = substituteVerbatim(
      asText(value).replace(/\$(?:code|app)Dir/g, () => dir),
      substitutions,
    )
    return expanded === undefined ? undefined : asText(expanded)
  }
  const expandAll = (values: unknown[] | null | undefined): string[] =>
    (values ?? []).flatMap((value) => expand(value) ?? [])

  const toProgram = ({title, file, arguments: args, options}: SetupCommand): Program => ({
    title: expand(title ?? file) ?? file,
    file: expand(file) ?? file,
    args: expandAll(args),
    cwd: path.resolve(path.dirname(dir), expand(options?.cwd ?? '.') ?? '.'),
    env: Object.fromEntries(entriesOf(options?.env).map(([name, value]) => [name, expand(value) ?? ''])),
  })
  for (const [commands, isInteractive] of [
    [interactive, true],
    [preCommands, false],
  ] as const) {
    for (const command of commands ?? []) {
      if (substitute(command.prevent, substitutions) === true || command.prevent === 'true') continue
      const program = toProgram(command)
      if (program.cwd?.startsWith(dir)) fs.mkdirSync(program.cwd, {recursive: true})
      await runProgram({...program, env: {...place.env, ...program.env}, isInteractive}, host)
    }
  }
  await install(expandAll(mainInstallation), false, place, host)
  await install(expandAll(devInstallation), true, place, host)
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
