import {isDeepStrictEqual} from 'node:util'
import type SemVer from 'semver/classes/semver'
import coerce from 'semver/functions/coerce'
import {asText, type DataPath, isScalar} from '../common/data'
import type {Program} from '../programs/run-program'
import type {Config, PostCommand} from '../template/config-schema'
import {postCommandsOf, sequenceKeyOf} from '../template/read-config'
import {type Substitutions, substituteVerbatim} from '../template/substitute'
import {errorAt, type YamlFile} from '../yaml/read-yaml'
import {spellingIn} from '../yaml/spelling'
import {asTyped, programOf, secretsReadBy} from './expand-command'

type Occasion = 'new' | 'upgrade'

export interface PostProgram extends Program {
  cwd: string
  /** The version that it migrates to. No later run would make up for it. */
  since?: string
}

/** What follows the writes of a run with `-t` or `--upgrade`. */
export interface LastSteps {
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
  return /^v?\d/.test(text)
    ? (coerce(text.replace(/(?<!\d)0+(?=\d)/g, ''), {includePrerelease: true}) ?? undefined)
    : undefined
}

/** A template or a layer in one version. `release` is that of its tag or its package. */
export interface Versioned {
  config: YamlFile<Config>
  release?: SemVer
}

/** The template's `postCommands`, checked, with the version of each migration. */
export function readPostCommands({config, release}: Versioned): {command: PostCommand; since?: SemVer}[] {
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
    if (!release && !versionAt(config, ['version'], config.data.version)) {
      refuse(
        'since',
        '"since" is compared with the version of the template. Give config.yml one, such as version: 2.0.0.',
      )
    }
    const version = versionAt(config, [...path, 'since'], since)
    return {command, since: version ?? refuse('since', `"since" should be a version such as 2.0.0, but is "${since}".`)}
  })
}

/**
 * `since` is compared with the config's version, and where that lags behind it, with the tag's or the package's. A
 * replaced config with no version is older than any. The version of one with another name says nothing.
 */
export function duePostCommands(next: Versioned, occasion: Occasion, replaced?: Versioned): DueCommands {
  const old = replaced?.config.data.name === next.config.data.name ? replaced : undefined
  const [from, to] = [old, next].map((side) => side && versionAt(side.config, ['version'], side.config.data.version))
  const reaches = (version: SemVer | undefined, since: SemVer): boolean => (version?.compare(since) ?? -1) >= 0
  const isPassed = (since: SemVer): boolean =>
    occasion === 'upgrade' &&
    (reaches(to, since)
      ? !reaches(from, since)
      : old?.release !== undefined && !reaches(old.release, since) && reaches(next.release, since))
  const all = readPostCommands(next).filter(({command: {on}, since}) =>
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

/** Of the layers, parents first. A command that several have runs once. */
export function joinDueCommands(layers: readonly DueCommands[]): DueCommands {
  const join = (lists: Due[][]): Due[] =>
    lists.reduce((all, list) => [...all, ...list.filter((due) => !all.some((had) => isDeepStrictEqual(had, due)))], [])
  return {commands: join(layers.map(({commands}) => commands)), unsure: join(layers.map(({unsure}) => unsure))}
}

export function lastStepsOf(
  {commands, unsure, message, hasSetup}: DueCommands & {message?: string; hasSetup: boolean},
  dir: string,
  substitutions: Substitutions,
  lackedSecrets: readonly string[],
): LastSteps {
  const lacksSecret = (command: Due): boolean => secretsReadBy(command, lackedSecrets).length > 0
  const programsOf = (list: Due[]): PostProgram[] =>
    list.flatMap((command) => {
      const program = programOf(command, {dir, cwd: dir, substitutions})
      return program ? {...program, since: command.since} : []
    })
  const skip = (list: Due[], reason: string): LastSteps['skipped'] =>
    programsOf(list.filter(({since}) => since)).map((program) => ({program, reason}))
  // The message is anybody's text, and goes to a terminal.
  const text = asText(substituteVerbatim(message, substitutions) ?? '').replace(/[^\P{Cc}\n\t]/gu, '?')
  return {
    programs: hasSetup ? programsOf(commands.filter((command) => !lacksSecret(command))) : [],
    skipped: [
      ...(hasSetup
        ? programsOf(commands.filter(lacksSecret)).map((program) => ({program, reason: 'its secret was not given'}))
        : skip(commands, 'this run has no setup')),
      ...skip(unsure, 'the code base had another template, or its version is not known'),
    ],
    message: text.trim() || undefined,
  }
}
