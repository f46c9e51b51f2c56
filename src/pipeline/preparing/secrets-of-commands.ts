import {isDeepStrictEqual} from 'node:util'
import {own, type Data} from '../../common/data'
import {InputError} from '../../common/errors'
import {programOf, secretsReadBy} from '../../setup/expand-command'
import type {Config, SetupCommand} from '../../template/config-schema'
import {maskOf} from '../../template/specs/secrets'
import type {Substitutions} from '../../template/substitute'
import {flagsFor} from '../settings/questions'
import type {Secrets} from '../settings/secrets'

interface Commands {
  /** All that run, and those among them that run after the writes. */
  all: readonly SetupCommand[]
  last: readonly SetupCommand[]
  config: Config
  isNew: boolean
}

/**
 * Asks for the secrets that the commands need. A command after the writes can be left to the user, and is shown with
 * masks. One before them cannot: what it makes would differ from what it made last time.
 */
export async function withSecretsOfCommands(
  given: Substitutions,
  secrets: Secrets,
  {all, last, config, isNew}: Commands,
): Promise<{substitutions: Substitutions; lacked: string[]}> {
  const masks: Data = Object.fromEntries(secrets.names.map((name) => [name, maskOf(name)]))
  const masked = {dir: '', cwd: '', substitutions: {...given, answers: {...given.answers, ...masks}}}
  const lacked: string[] = []
  for (const command of all.filter((one) => programOf(one, masked))) {
    const names = await secrets.obtain(secretsReadBy(command, secrets.names))
    if (last.some((one) => isDeepStrictEqual(one, command))) lacked.push(...names)
    else if (isNew && !names.some((name) => own(config.general, name)?.required)) {
      for (const name of names) delete masks[name]
    } else if (names.length > 0) {
      const title = programOf(command, masked)?.title
      throw new InputError(
        `"${title}" needs a secret. Give it with ${flagsFor(names)}, or skip the setup with --noSetup.`,
      )
    }
  }
  const {known} = secrets
  return {substitutions: {...given, answers: {...given.answers, ...masks, ...known}, secrets: known}, lacked}
}
