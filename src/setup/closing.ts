import type SemVer from 'semver/classes/semver'
import coerce from 'semver/functions/coerce'
import {asText, type DataPath, isScalar} from '../common/data'
import type {Config, PostCommand} from '../template/config-schema'
import {postCommandsOf, sequenceKeyOf} from '../template/read-config'
import {type Substitutions, substituteVerbatim} from '../template/substitute'
import {errorAt, type YamlFile} from '../yaml/read-yaml'
import {spellingIn} from '../yaml/spelling'
import {asTyped, programOf} from './expand-command'
import type {Program} from './run-program'

type Occasion = 'new' | 'upgrade'

export interface PostProgram extends Program {
  cwd: string
  /** The version that it migrates to. No later run would make up for it. */
  since?: string
}

/** What follows the writes of a run with `-t` or `--upgrade`. */
export interface Closing {
  programs: PostProgram[]
  skipped: {program: PostProgram; reason: string}[]
  message?: string
}

type Due = PostCommand & {since?: string}

export interface DueCommands {
  commands: Due[]
  /** Migrations of which nobody can tell whether they are due. */
  unsure: Due[]
}

function versionAt(config: YamlFile<Config>, path: DataPath, value: unknown): SemVer | undefined {
  const text = isScalar(value) ? spellingIn(config)(path, value) : ''
  return /^v?\d/.test(text) ? (coerce(text, {includePrerelease: true}) ?? undefined) : undefined
}

/** The template's `postCommands`, checked, with the version of each migration. */
export function readPostCommands(config: YamlFile<Config>): {command: PostCommand; since?: SemVer}[] {
  return postCommandsOf(config.data).map((given, index) => {
    const path = [sequenceKeyOf(config.data), 'postCommands', index]
    const refuse = (key: string, message: string): never => {
      throw errorAt(config, [...path, key], message)
    }
    const {on = null, since = null} = given
    if (on !== null && on !== 'new' && on !== 'upgrade') refuse('on', `"on" should be new or upgrade, but is "${on}".`)
    const command = asTyped(given, config, path)
    if (since === null) return {command}
    if (on === 'new') refuse('since', 'A command with "since" runs in an upgrade. Remove "on: new", or "since".')
    if (!versionAt(config, ['version'], config.data.version)) {
      refuse(
        'since',
        '"since" is compared with the version of the template. Give config.yml one, such as version: 2.0.0.',
      )
    }
    const version = versionAt(config, [...path, 'since'], since)
    return {command, since: version ?? refuse('since', `"since" should be a version such as 2.0.0, but is "${since}".`)}
  })
}

/** A replaced config with no version is older than any. The version of one with another name says nothing. */
export function duePostCommands(
  config: YamlFile<Config>,
  occasion: Occasion,
  replaced?: YamlFile<Config>,
): DueCommands {
  const old = replaced?.data.name === config.data.name ? replaced : undefined
  const [from, to] = [old, config].map((side) => side && versionAt(side, ['version'], side.data.version))
  const isPassed = (since: SemVer): boolean =>
    occasion === 'upgrade' && (from?.compare(since) ?? -1) < 0 && (to?.compare(since) ?? -1) >= 0
  const all = readPostCommands(config).filter(({command: {on}, since}) =>
    since ? isPassed(since) : (on ?? occasion) === occasion,
  )
  // Migrations keep their places in the list, but among themselves go from the oldest to the newest.
  const migrations = all.filter(({since}) => since).sort((a, b) => a.since?.compare(b.since ?? '') ?? 0)
  const due = all
    .map((entry) => (entry.since ? (migrations.shift() ?? entry) : entry))
    .map(({command, since}) => ({...command, since: since?.version}))
  const isUnsure = ({since}: Due): boolean => since !== undefined && !old
  return {commands: due.filter((command) => !isUnsure(command)), unsure: due.filter(isUnsure)}
}

export function closingOf(
  {commands, unsure, message, hasSetup}: DueCommands & {message?: string; hasSetup: boolean},
  dir: string,
  substitutions: Substitutions,
): Closing {
  const programsOf = (list: Due[]): PostProgram[] =>
    list.flatMap((command) => {
      const program = programOf(command, {dir, cwd: dir, substitutions})
      return program ? {...program, since: command.since} : []
    })
  const skip = (list: Due[], reason: string): Closing['skipped'] =>
    programsOf(list.filter(({since}) => since)).map((program) => ({program, reason}))
  // The message is anybody's text, and goes to a terminal.
  const text = asText(substituteVerbatim(message, substitutions) ?? '').replace(/[^\P{Cc}\n\t]/gu, '?')
  return {
    programs: hasSetup ? programsOf(commands) : [],
    skipped: [
      ...(hasSetup ? [] : skip(commands, 'this run has no setup')),
      ...skip(unsure, 'the code base had another template, or its version is not known'),
    ],
    message: text.trim() || undefined,
  }
}
