import {entryOf} from '../../codebase/disk-view'
import {decode, toLf} from '../../common/encoding'
import {digest} from '../../common/entry'
import {isText, type Lock, type LockedFile, syntaxOf} from '../../lock/lock'
import {formattedTextOf, oldTextOf} from '../../lock/old-text'
import {packText} from '../../lock/pack-text'
import {joinGenerations} from '../../merge/edits/join-generations'
import type {GeneratedFile} from '../../render/generated-file'
import type {PlanContext} from '../plan-context'

/** The lock after a git merge, in which a file that several branches generated has the lines of all as its old text. */
export function joinBranches(generated: readonly GeneratedFile[], {lock, disk, rules}: PlanContext): Lock {
  if (!lock.rivals?.size) return lock
  const nextOf = new Map(generated.map(({id, text}) => [id, text]))
  const rendered = new Map(lock.rendered)
  const files = lock.files.map((old): LockedFile => {
    const rivals = lock.rivals?.get(old.path)?.filter((rival) => isText(rival) && rival.hash !== old.hash) ?? []
    const entry = rivals.length > 0 && isText(old) && !rules.isIgnored(old.path) ? entryOf(disk(old.path)) : undefined
    if (!entry || entry.link) return old
    const clues = {mine: toLf(decode(entry.bytes).text), next: nextOf.get(old.id) ?? ''}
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
