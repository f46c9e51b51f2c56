import fs from 'node:fs'
import path from 'node:path'
import {npmrcVariables} from '../programs/npm'
import {runProgram} from '../programs/run-program'
import type {Runner} from '../programs/runner'
import type {Config, SetupCommand} from '../template/config-schema'
import {sequenceKeyOf, sequenceOf} from '../template/read-config'
import type {Substitutions} from '../template/substitute'
import type {YamlFile} from '../yaml/read-yaml'
import {asTyped, programOf} from './expand-command'
import {copyFolder, hasBaseApp, readSetupResult, saveBaseApp, type SetupResult} from './setup-result'

/** Where the commands run. */
export interface SetupPlace {
  host: Runner
  codeDir: string
  makeScratch: () => string
}

const LISTS = ['interactive', 'preCommands'] as const

/** The commands that run before the files are written, as the template wrote them. */
export function firstCommandsOf(config: Config): SetupCommand[] {
  return LISTS.flatMap((list) => sequenceOf(config)[list] ?? [])
}

/** Runs them in a temporary folder that has the code base's name. A base app keeps the result, or stands in for it. */
export async function runFirstCommands(
  config: YamlFile<Config>,
  {substitutions, baseApp}: {substitutions: Substitutions; baseApp?: string},
  {host, codeDir, makeScratch}: SetupPlace,
): Promise<SetupResult> {
  const dir = path.join(makeScratch(), path.basename(codeDir))
  if (baseApp !== undefined && hasBaseApp(baseApp)) {
    copyFolder(baseApp, dir)
    return readSetupResult(dir, codeDir)
  }
  const [expansion, env] = [{dir, cwd: path.dirname(dir), substitutions}, npmrcVariables(codeDir, makeScratch)]
  for (const list of LISTS) {
    for (const [index, command] of (sequenceOf(config.data)[list] ?? []).entries()) {
      const program = programOf(asTyped(command, config, [sequenceKeyOf(config.data), list, index]), expansion)
      if (!program) continue
      if (program.cwd.startsWith(dir)) fs.mkdirSync(program.cwd, {recursive: true})
      await runProgram({...program, env: {...env, ...program.env}, isInteractive: list === 'interactive'}, host)
    }
  }
  if (baseApp !== undefined) await saveBaseApp(dir, baseApp)
  return readSetupResult(dir, codeDir)
}
