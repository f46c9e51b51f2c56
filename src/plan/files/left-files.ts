import type {Lock, LockedFile} from '../../lock/lock'
import {type GeneratedFile, idOf} from '../../render/generated-file'
import type {PlanContext} from '../plan-context'

// A type or an instance that is renamed with no `renamedFrom` looks like a new one, and its files with custom code are
// left behind. The lock remembers them, so that the code still follows when the key is added later.

/** The lock, with each left file that a `renamedFrom` now claims as the earlier self of the file that claims it. */
export function withLeftFilesClaimed(generated: readonly GeneratedFile[], {lock, disk}: PlanContext): Lock {
  const present = (lock.leftFiles ?? []).filter(({path}) => disk(path).kind === 'entry')
  if (present.length === 0) return lock
  const unclaimed = new Map(present.map((left) => [left.id, left]))
  const locked = new Set(lock.files.map(({id}) => id))
  const claimed = new Map<string, LockedFile>()
  for (const {id, formerIds = []} of generated) {
    const left = unclaimed.get(formerIds.find((former) => unclaimed.has(former)) ?? '')
    const isRenamedNow = !locked.has(id) && formerIds.some((former) => locked.has(former))
    if (!left || isRenamedNow) continue
    claimed.set(id, {...left, id})
    unclaimed.delete(left.id)
  }
  // The file that was made in between is dropped like any other. If it has custom code too, it is in the way.
  const others = lock.files.map((old) => (claimed.has(old.id) ? {...old, id: idOf('standard', old.id)} : old))
  return {...lock, files: [...others, ...claimed.values()], leftFiles: [...unclaimed.values()]}
}

/** The records to remember: of files that stay on the disk though they are no longer generated. */
export function leftFilesAfter(
  planned: readonly LockedFile[],
  generated: readonly GeneratedFile[],
  {lock, disk, plan}: PlanContext,
): LockedFile[] {
  const paths = new Set(planned.map(({path}) => path))
  const left = [...(lock.leftFiles ?? []), ...lock.files].filter(
    ({path, id, once, text, outline}) =>
      !paths.has(path) &&
      !id.startsWith(idOf('standard', '')) &&
      !once &&
      (text ?? outline) !== undefined &&
      !plan.writesTo(path) &&
      disk(path).kind === 'entry',
  )
  // A name that was used again, and is now dropped, has nothing to do with the earlier rename.
  const spent = new Set(left.length > 0 ? generated.flatMap(({id, formerIds = []}) => [id, ...formerIds]) : [])
  return left.filter(({id}) => !spent.has(id))
}
