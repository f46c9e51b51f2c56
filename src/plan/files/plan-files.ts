import {entryOf} from '../../codebase/disk-view'
import {isSetupFile, type LockedFile} from '../../lock/lock'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {leftBehind, stale} from '../findings'
import {lockFile} from '../lock-file'
import type {FilePlanContext, PlanContext} from '../plan-context'
import {matchFiles} from './match-files'
import {compareToLocked} from './merge-file'
import {planFile} from './plan-file'

/** Decides what happens to each generated file, old and new. Returns the lock's new records. */
export function planFiles(
  generated: readonly GeneratedFile[],
  shared: PlanContext,
): {files: LockedFile[]; freed: Set<string>} {
  const {plan, rules, lock} = shared
  const context: FilePlanContext = {...shared, freed: new Set()}
  const frozen = new Map(lock.files.filter((old) => rules.isIgnored(old.path)).map((old) => [old.path, old]))
  const isUsers = (old: LockedFile): boolean => old.once === true || rules.isWriteOnce(old.path)
  const lockedAt = new Map(lock.files.map((old) => [old.path, old]))
  const managed = lock.files.filter((old) => !frozen.has(old.path) && !rules.isWriteOnce(old.path))
  const {oldOf, dropped} = matchFiles(
    generated.filter(({path}) => !frozen.has(path)),
    managed,
    rules.fileRenames,
  )

  for (const old of dropped) if (!isUsers(old)) planDrop(old, context)
  for (const [file, old] of oldOf) {
    if (old.path !== file.path && !rules.isIgnored(file.path)) context.freed.add(old.path)
  }

  const files = [...frozen.values()]
  for (const file of generated) {
    const old = oldOf.get(file)
    if (rules.isIgnored(file.path)) {
      if (old) files.push(old)
      if (!frozen.has(file.path)) {
        plan.notices.push({path: file.path, message: 'Not written: it is on the ignore list of ns.yml.'})
      }
    } else if (rules.isWriteOnce(file.path) && !old) {
      files.push(planOnce(file, lockedAt.get(file.path), context))
    } else {
      const next = planFile(file, old, context)
      files.push(rules.isWriteOnce(file.path) ? {...next, once: true} : next)
    }
  }
  return {files, freed: context.freed}
}

function planDrop(old: LockedFile, {plan, disk, freed, lock, rules}: FilePlanContext): void {
  const mine = entryOf(disk(old.path))
  plan.findings.push(stale(old.path, 'The template no longer makes this file.'))
  if (!mine) return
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
  if (old && !(old.unwritten && context.rules.isForced(file.path))) return {...old, once: true}
  const onDisk = context.disk(file.path)
  if (onDisk.kind === 'absent' || isSetupFile(context.lock.setupFiles.get(file.path), entryOf(onDisk))) {
    context.plan.write(file.path, entryOf(onDisk), entryOfGenerated(file))
  }
  return {...lockFile(file), once: true}
}
