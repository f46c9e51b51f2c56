import {entryOf} from '../../codebase/disk-view'
import {groupBy} from '../../common/data'
import {digest, textOfEntry} from '../../common/entry'
import {chainOf} from '../../common/renames'
import {isText, type Lock, type LockedFile, syntaxOf} from '../../lock/lock'
import {formattedTextOf, oldTextOf} from '../../lock/old-text'
import {packText} from '../../lock/pack-text'
import {joinGenerations} from '../../merge/edits/join-generations'
import type {GeneratedFile} from '../../render/generated-file'
import type {PlanContext} from '../plan-context'
import {nearestFirst} from './settle-lock'

/** The lock after a git merge, in which a file that several branches generated has the lines of all as its old text. */
export function joinBranches(generated: readonly GeneratedFile[], {lock, disk, rules}: PlanContext): Lock {
  if (!lock.rivals?.size) return lock
  const nextOf = new Map(generated.map(({id, text}) => [id, text]))
  const rendered = new Map(lock.rendered)
  const formerOf = formerRecords(lock, rules.fileRenames)
  const files = lock.files.map((present): LockedFile => {
    const {path, id} = present
    const records = [present, ...(lock.rivals?.get(path) ?? []), ...formerOf(present)]
    const entry = records.length > 1 && !rules.isIgnored(path) ? entryOf(disk(path)) : undefined
    if (!entry) return present
    const old = {...nearestFirst(records, entry)[0], path, id} as LockedFile
    const rivals = records.filter((rival) => isText(rival) && rival.hash !== old.hash)
    if (rivals.length === 0 || !isText(old) || entry.link) return old
    const clues = {mine: textOfEntry(entry), next: nextOf.get(old.id) ?? ''}
    const [nearest = '', ...others] = [old, ...rivals].map(
      (one) => formattedTextOf(one) ?? oldTextOf(one, lock, clues).text,
    )
    const text = joinGenerations({...clues, nearest, others}, syntaxOf(old))
    rendered.set(digest(text), text)
    const formatted = [old, ...rivals].some((one) => one.formatted) ? {hash: '', text: packText(text)} : undefined
    return {...old, hash: digest(text), text: undefined, outline: undefined, formatted}
  })
  return {...lock, files, rendered, rivals: undefined}
}

/** Finds the records that a file has in the branches where it still had another path. */
function formerRecords(
  {files, rivals}: Lock,
  renames: ReadonlyMap<string, string>,
): (file: LockedFile) => LockedFile[] {
  const paths = new Set(files.map(({path}) => path))
  const gone = [...(rivals?.values() ?? [])].flat().filter(({path}) => !paths.has(path))
  const byId = groupBy(gone, ({id}) => id)
  const byNewPath = groupBy(gone, ({path}) => chainOf(path, renames).find((step) => paths.has(step)) ?? '')
  return ({path, id}) => byNewPath.get(path) ?? byId.get(id) ?? []
}
