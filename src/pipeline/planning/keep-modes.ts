import {entryOf} from '../../codebase/disk-view'
import {viewDisk} from '../../codebase/view-disk'
import {isExecutable} from '../../common/entry'
import {LOCK_FILE} from '../../common/paths'
import type {Lock} from '../../lock/lock'
import {askGit} from '../../programs/git'
import type {GeneratedFile} from '../../render/generated-file'
import type {LockedCodeBase} from '../open/baseline'

/** Where the executable bit cannot be told, each file keeps the one that the lock has. */
export async function keepModes(generated: GeneratedFile[], {dir, lock}: LockedCodeBase): Promise<GeneratedFile[]> {
  const locked = new Map(lock.files.map(({id, executable}) => [id, executable ?? false]))
  const differs = ({id, executable}: GeneratedFile): boolean => (locked.get(id) ?? executable) !== executable
  if (!generated.some(differs) || (await tellsModes(generated, dir, lock))) return generated
  return generated.map((file) => (differs(file) ? {...file, executable: !file.executable} : file))
}

async function tellsModes(generated: GeneratedFile[], codeDir: string, lock: Lock): Promise<boolean> {
  const disk = viewDisk(codeDir)
  const isSet = (path: string): boolean | undefined => {
    const entry = entryOf(disk(path))
    return entry && isExecutable(entry)
  }
  // Some file systems show the bit on every file, and others on none.
  const onDisk = lock.files.filter(({executable}) => executable).map(({path}) => isSet(path))
  const showsNone = onDisk.includes(false) && !onDisk.includes(true) && !generated.some(({executable}) => executable)
  if (process.platform === 'win32' || isSet(LOCK_FILE) || showsNone) return false
  return (await askGit(codeDir, 'config', '--bool', '--get', 'core.fileMode')) !== 'false'
}
