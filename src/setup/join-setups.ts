import {type Entry, fileEntry} from '../common/entry'
import type {Lock} from '../lock/lock'
import type {SetupShare} from '../lock/origin'
import {peekJsonObject} from '../merge/data/json-text'
import {keysOfPackage, packageOfKeys} from '../merge/package/package-keys'
import type {SetupResult} from './setup-result'

/**
 * One result for a code base with several templates. `made` is what the commands of some of them have just made, by
 * the template's folder. What those of the `kept` ones made earlier stays. Of two that make one thing, the earlier counts.
 */
export function joinSetups(
  made: ReadonlyMap<string, SetupResult>,
  kept: readonly string[],
  {template: {setupShares = []}, setupFiles, packageKeys}: Lock,
  codeDir: string,
): {setup: SetupResult; shares?: SetupShare[]} {
  const isKept = (part: 'files' | 'keys', name: string): boolean =>
    kept.includes(setupShares.find((share) => share[part].includes(name))?.folder ?? '')
  const keptFiles = new Set([...setupFiles.keys()].filter((file) => isKept('files', file)))
  const keys = new Map([...packageKeys.setup].filter(([key]) => isKept('keys', key)))
  const files = new Map<string, Entry>()
  const shares = setupShares.filter(({folder}) => kept.includes(folder))
  for (const [folder, result] of made) {
    const ownFiles = [...result.files].filter(([file]) => !files.has(file) && !keptFiles.has(file))
    const ownKeys = [...keysOfPackage(peekJsonObject(result.packageJson?.bytes))].filter(([key]) => !keys.has(key))
    for (const [file, entry] of ownFiles) files.set(file, entry)
    for (const [key, value] of ownKeys) keys.set(key, value)
    if (folder === '' || ownFiles.length + ownKeys.length === 0) continue
    shares.push({folder, files: ownFiles.map(([file]) => file), keys: ownKeys.map(([key]) => key)})
  }
  const results = [...made.values()].reverse()
  const setup = {
    files,
    keptFiles,
    packageJson: keys.size > 0 ? fileEntry(Buffer.from(JSON.stringify(packageOfKeys(keys, codeDir)))) : undefined,
    packageLocks: new Map(results.flatMap(({packageLocks}) => [...packageLocks])),
    folders: results.flatMap(({folders}) => folders),
    wholeFolders: new Map(results.flatMap(({wholeFolders}) => [...wholeFolders])),
  }
  return {setup, shares: shares.length > 0 ? shares : undefined}
}
