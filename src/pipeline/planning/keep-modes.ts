import {entryOf} from '../../codebase/disk-view'
import {isExecutable} from '../../common/entry'
import {LOCK_FILE} from '../../common/paths'
import type {PlanContext} from '../../plan/plan-context'
import {askGit} from '../../programs/git'
import type {GeneratedFile} from '../../render/generated-file'

/** Where the executable bit cannot be told, each file keeps the one that the lock has. */
export async function keepModes(
  generated: GeneratedFile[],
  codeDir: string,
  context: PlanContext,
): Promise<GeneratedFile[]> {
  const locked = new Map(context.lock.files.map(({id, executable}) => [id, executable ?? false]))
  const differs = ({id, executable}: GeneratedFile): boolean => (locked.get(id) ?? executable) !== executable
  if (!generated.some(differs) || (await tellsModes(generated, codeDir, context))) return generated
  return generated.map((file) => (differs(file) ? {...file, executable: !file.executable} : file))
}

async function tellsModes(generated: GeneratedFile[], codeDir: string, {disk, lock}: PlanContext): Promise<boolean> {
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
