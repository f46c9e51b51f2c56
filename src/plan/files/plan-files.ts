import {entryOf} from '../../codebase/disk-view'
import {sameBytes} from '../../common/entry'
import {chainOf} from '../../common/renames'
import {isSetupFile, type LockedFile} from '../../lock/lock'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {leftBehind, stale} from '../findings'
import {lockFile} from '../lock-file'
import type {FilePlanContext, PlanContext} from '../plan-context'
import {findRenames} from './find-moves'
import {matchFiles, pendingFileRenames} from './match-files'
import {compareToLocked} from './merge-file'
import {planFile, skipChange} from './plan-file'
import {createSampleTest} from './rewritten'

const STAYS_IGNORED = 'The template changed this file, which is on the ignore list of ns.yml and stays as it is.'
const STAYS_YOURS = 'The template changed this file, which it writes only once. Yours stays as it is.'
const NOT_WRITTEN = 'The template would write this file once, but you have one already. Yours stays as it is.'

/** Decides what happens to each generated file, old and new. Returns the lock's new records. */
export function planFiles(
  generated: readonly GeneratedFile[],
  shared: PlanContext,
): {files: LockedFile[]; freed: Set<string>} {
  const {plan, rules, lock} = shared
  const context: FilePlanContext = {...shared, freed: new Set(), whyUnwanted: createSampleTest(generated, shared)}
  const frozen = new Map(lock.files.filter((old) => rules.isIgnored(old.path)).map((old) => [old.path, old]))
  const isUsers = (old: LockedFile): boolean => old.once === true || rules.isWriteOnce(old.path)
  const lockedAt = new Map(lock.files.map((old) => [old.path, old]))
  const managed = lock.files.filter((old) => !frozen.has(old.path) && !rules.isWriteOnce(old.path))
  const {oldOf, dropped} = matchFiles(
    generated.filter(({path}) => !frozen.has(path)),
    managed,
    rules.fileRenames,
  )
  const renamed = renamedUsersFiles(generated, context)
  for (const file of generated) {
    const old = oldOf.has(file) || frozen.has(file.path) ? undefined : renamed.get(file.path)
    if (old) oldOf.set(file, old)
  }

  const unpaired = generated.filter(
    (file) => !oldOf.has(file) && !rules.isIgnored(file.path) && !rules.isWriteOnce(file.path),
  )
  const guessed = findRenames(
    dropped.filter((old) => !isUsers(old)),
    unpaired,
    context,
  )
  for (const [old, file] of guessed) oldOf.set(file, old)

  for (const old of dropped) if (!isUsers(old) && !guessed.has(old)) planDrop(old, context)
  for (const [file, old] of oldOf) {
    if (old.path !== file.path && !rules.isIgnored(file.path)) context.freed.add(old.path)
  }

  const files: LockedFile[] = []
  for (const file of generated) {
    const [old, held] = [oldOf.get(file), frozen.get(file.path)]
    if (held) {
      frozen.set(file.path, skipChange(held, lockFile(file), STAYS_IGNORED, context))
    } else if (rules.isIgnored(file.path)) {
      if (old) files.push(old)
      plan.notices.push({path: file.path, message: 'Not written: it is on the ignore list of ns.yml.'})
    } else if (rules.isWriteOnce(file.path) && (!old || renamed.has(file.path))) {
      files.push(planOnce(file, old ?? lockedAt.get(file.path), context))
    } else {
      const next = planFile(file, old, context)
      files.push(rules.isWriteOnce(file.path) ? {...next, once: true} : next)
    }
  }
  const paths = new Set(frozen.size > 0 ? generated.map(({path}) => path) : [])
  for (const [path, held] of frozen) {
    if (paths.has(path)) continue
    const renamedTo = chainOf(path, rules.fileRenames).find((step) => paths.has(step))
    const message = `The template ${renamedTo ? `renamed this file to ${renamedTo}` : 'no longer makes this file'}. It is on the ignore list of ns.yml and stays as it is.`
    frozen.set(path, skipChange(held, {...held, hash: 'gone'}, message, context))
  }
  return {files: [...frozen.values(), ...files], freed: context.freed}
}

/** The write-once files that `renames.files` moves, by their new paths. */
function renamedUsersFiles(generated: readonly GeneratedFile[], {lock, rules}: PlanContext): Map<string, LockedFile> {
  const once =
    rules.fileRenames.size === 0
      ? []
      : lock.files.filter((old) => (old.once || rules.isWriteOnce(old.path)) && !rules.isIgnored(old.path))
  if (once.length === 0) return new Map()
  const [old = [], next = []] = [lock.files, generated].map((files) => files.map(({path}) => path))
  const pending = pendingFileRenames(rules.fileRenames, old, next)
  return new Map(once.flatMap((file) => (pending.has(file.path) ? [[pending.get(file.path) ?? '', file]] : [])))
}

function planDrop(old: LockedFile, {plan, disk, freed, lock, rules}: FilePlanContext): void {
  const mine = entryOf(disk(old.path))
  plan.findings.push(stale(old.path, 'The template no longer makes this file.'))
  if (!mine) return void plan.missing.set(old.path, {isBehind: true})
  if (compareToLocked(old, mine, lock).hasUserWork) {
    const finding = leftBehind(old.path)
    if (rules.allows('extra')) plan.notices.push({path: old.path, message: finding.message})
    else plan.findings.push(finding)
  } else {
    plan.remove(old.path, mine)
    freed.add(old.path)
  }
}

function planOnce(file: GeneratedFile, old: LockedFile | undefined, context: FilePlanContext): LockedFile {
  const {plan, disk, rules, lock} = context
  const [{path, id}, next, onDisk] = [file, lockFile(file), disk(file.path)]
  const there = entryOf(onDisk)
  const isFree =
    (onDisk.kind === 'absent' && context.findCaseTwin(path) === undefined) ||
    context.freed.has(path) ||
    isSetupFile(lock.setupFiles.get(path), there)
  if (!old || (old.unwritten && rules.isForced(path))) {
    if (isFree) plan.write(path, there, entryOfGenerated(file))
    else if (!sameBytes(there, entryOfGenerated(file))) plan.notices.push({path, message: NOT_WRITTEN})
    return {...next, once: true}
  }
  const moved = old.path === path ? undefined : entryOf(disk(old.path))
  if (moved && isFree) {
    plan.remove(old.path, moved)
    plan.write(path, there, moved, old.path)
  } else if (moved) {
    plan.notices.push({path: old.path, message: `The template renames this file to ${path}, but that path is taken.`})
  }
  return {...skipChange(old, next, STAYS_YOURS, context), path, id, once: true}
}
