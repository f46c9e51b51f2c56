import {entriesOf, own} from '../common/data'
import {contentHash, digest} from '../common/entry'
import type {Lock} from '../lock/lock'
import type {SkippedSetup} from '../lock/origin'
import {peekJsonObject} from '../merge/data/json-text'
import {keysOfPackage} from '../merge/package/package-keys'
import type {Config} from '../template/config-schema'
import {sequenceOf} from '../template/read-config'
import {installedPackagesOf} from './run-setup'
import type {SetupResult} from './setup-result'

export function skippedSetupOf(config: Config): SkippedSetup {
  const {interactive, preCommands} = sequenceOf(config)
  const commands = [...(interactive ?? []), ...(preCommands ?? [])].map((command) => [command.file, command.arguments])
  return {
    installs: Object.fromEntries(installedPackagesOf(config).map(({path, range}) => [JSON.stringify(path), range])),
    commands: digest(JSON.stringify(commands)),
  }
}

/**
 * An adoption runs no setup, so the lock does not know what that gives. Where the template still asks for the same, the
 * first setup's result stands for it: what the project lacks of that is no change of the template's.
 */
export function withSkippedSetup(lock: Lock, setup: SetupResult | undefined, config: Config): Lock {
  const {skippedSetup: then, ...template} = lock.template
  if (!setup || !then) return lock
  const now = skippedSetupOf(config)
  const hasSameCommands = now.commands === then.commands
  const isAskedAlike = ([key]: [string, unknown]): boolean => {
    const [was, is] = [own(then.installs, key), own(now.installs, key)]
    return was === undefined && is === undefined ? hasSameCommands : was === is
  }
  const made = [...keysOfPackage(peekJsonObject(setup.packageJson?.bytes))]
  const files = hasSameCommands ? [...setup.files] : []
  return {
    ...lock,
    template,
    setupFiles: new Map(files.map(([path, entry]) => [path, contentHash(entry)])),
    packageKeys: {...lock.packageKeys, setup: new Map([...entriesOf(then.installs), ...made.filter(isAskedAlike)])},
  }
}
