import path from 'node:path'
import {asText, type DataPath, isScalar, mapValues} from '../common/data'
import type {Program} from '../programs/run-program'
import type {Config, SetupCommand} from '../template/config-schema'
import {hideSecrets} from '../template/specs/secrets'
import {readBoolean} from '../template/specs/specs'
import {placeholdersIn, substituteVerbatim, type Substitutions} from '../template/substitute'
import type {YamlFile} from '../yaml/read-yaml'
import {spellingIn} from '../yaml/spelling'

/** What the words of a command are read with. `dir` is for `$codeDir`, and `cwd` where it runs unless it says. */
export interface Expansion {
  dir: string
  cwd: string
  substitutions: Substitutions
}

/** As the template wrote it. */
export function describeCommand(command: SetupCommand): string {
  return [command.file, ...(command.arguments ?? [])].join(' ')
}

/** The command at `path`, with a version such as 1.10 in it as it was typed. */
export function asTyped<T extends SetupCommand>(command: T, config: YamlFile<Config>, at: DataPath): T {
  const spelling = spellingIn(config)
  const env = mapValues(command.options?.env, (value, name) => spelling([...at, 'options', 'env', name], value))
  const args = command.arguments?.map((value, index) => spelling([...at, 'arguments', index], value))
  return {...command, arguments: args, options: {...command.options, env}}
}

/** Nothing for a lone placeholder with no value. */
export function expand(value: unknown, {dir, substitutions}: Omit<Expansion, 'cwd'>): string | undefined {
  // The directory goes in first, so that an answer that spells `$codeDir` stays text.
  const expanded = substituteVerbatim(
    asText(value).replace(/\$(?:code|app)Dir/g, () => dir),
    substitutions,
  )
  return expanded === undefined ? undefined : asText(expanded)
}

export function secretsReadBy(command: SetupCommand, secrets: readonly string[]): string[] {
  const read = placeholdersIn(command).filter(({source}) => source === 'answers')
  return secrets.filter((name) => read.some(({key}) => key === name || key.startsWith(`${name}.`)))
}

/** Nothing if the command is prevented. */
export function programOf(command: SetupCommand, expansion: Expansion): (Program & {cwd: string}) | undefined {
  const {title, file, arguments: args, options, prevent} = command
  const text = (value: unknown): string | undefined => expand(value, expansion)
  if (isScalar(prevent) && readBoolean(text(prevent) ?? '')) return undefined
  const {secrets = {}} = expansion.substitutions
  const isGivenSecrets = secretsReadBy(command, Object.keys(secrets)).length > 0
  const hide = isGivenSecrets ? (shown: string): string => hideSecrets(shown, secrets) : undefined
  const name = text(title ?? file) ?? file
  return {
    hide,
    title: hide?.(name) ?? name,
    file: text(file) ?? file,
    args: (args ?? []).flatMap((value) => text(value) ?? []),
    cwd: path.resolve(expansion.cwd, text(options?.cwd ?? '.') ?? '.'),
    env: mapValues(options?.env, (value) => text(value) ?? ''),
  }
}
