import {contentHash, digest} from '../common/entry'
import type {Lock} from '../lock/lock'
import type {SkippedSetup} from '../lock/origin'
import {peekJsonObject} from '../merge/data/json-text'
import {keysOfPackage} from '../merge/package/package-keys'
import type {Config} from '../template/config-schema'
import {firstCommandsOf} from './run-commands'
import type {SetupResult} from './setup-result'

export function skippedSetupOf(config: Config): SkippedSetup {
  const commands = firstCommandsOf(config).map((command) => [command.file, command.arguments])
  return {installs: {}, commands: digest(JSON.stringify(commands))}
}

/**
 * An adoption runs no commands, so the lock does not know what they give. Where the template still has the same, their
 * first result stands for it: what the project lacks of that is no change of the template's.
 */
export function withSkippedSetup(lock: Lock, setup: SetupResult | undefined, config: Config): Lock {
  const {skippedSetup, ...template} = lock.template
  if (!setup || !skippedSetup) return lock
  if (skippedSetup.commands !== skippedSetupOf(config).commands) return {...lock, template}
  return {
    ...lock,
    template,
    setupFiles: new Map([
      ...[...setup.files].map(([path, entry]) => [path, {hash: contentHash(entry)}] as const),
      ...lock.setupFiles,
    ]),
    packageKeys: {
      ...lock.packageKeys,
      setup: new Map([...keysOfPackage(peekJsonObject(setup.packageJson?.bytes)), ...lock.packageKeys.setup]),
    },
  }
}
