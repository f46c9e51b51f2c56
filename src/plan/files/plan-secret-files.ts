// A file that prints a secret is written once, and never read, moved or deleted: each of those would put the secret into
// the lock, a report or a backup.
import type {LockedFile, Lock} from '../../lock/lock'
import type {GeneratedFile} from '../../render/generated-file'
import {lockFile} from '../lock-file'
import type {PlanContext} from '../plan-context'

const TO_RENEW = 'Yours stays as it is. For the new version, move yours away and run ns generate.'

export interface SecretFiles {
  records: LockedFile[]
  /** What is left for the rest of the plan. */
  others: GeneratedFile[]
  lock: Lock
}

/** Names what the template changed in such files. One that has held a secret stays one for as long as it exists. */
export function planSecretFiles(generated: GeneratedFile[], {lock, disk, plan}: PlanContext): SecretFiles {
  const isThere = (path: string): boolean => disk(path).kind !== 'absent'
  const held = lock.files.filter(({secret, path}) => secret && isThere(path))
  const paths = new Set([...generated.filter(({secrets}) => secrets), ...held].map(({path}) => path))
  const isOther = ({path, secret}: LockedFile): boolean => !secret && !paths.has(path)
  if (paths.size === 0 && lock.files.every(isOther)) return {records: [], others: generated, lock}

  const records = [...paths].map((path): LockedFile => {
    const [file, old] = [generated.find((one) => one.path === path), lock.files.find((one) => one.path === path)]
    const tell = (message: string): unknown => isThere(path) && plan.notices.push({path, message})
    if (!file) {
      if (!old?.skipped) tell('The template no longer makes this file. It holds a secret, and is yours to delete.')
      return {...(old as LockedFile), skipped: 'gone'}
    }
    const next = lockFile({...file, secrets: file.secrets ?? []}, old)
    if (!old) tell(`The template would write a secret into this file, but you have one already. ${TO_RENEW}`)
    else if (!old.secret) tell(`This file now holds a secret, so ns no longer updates it. ${TO_RENEW}`)
    else if (old.hash !== next.hash) tell(`The template changed this file, which holds a secret. ${TO_RENEW}`)
    return next
  })
  return {
    records,
    others: generated.filter(({path}) => !paths.has(path)),
    lock: {...lock, files: lock.files.filter(isOther)},
  }
}
