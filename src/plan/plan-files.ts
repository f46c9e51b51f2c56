import {lineAt, decode} from '../common/encoding'
import {contentHash, type Entry, sameBytes} from '../common/entry'
import {entryOfGenerated, type GeneratedFile} from '../render/generated-file'
import {type DiskView, entryOf, type OnDisk} from './disk-view'
import {inTheWay, leftBehind, missing, stale, stop} from './findings'
import type {Lock, LockedFile} from './lock'
import {lockFile, sameContent} from './lock-file'
import {matchFiles} from './match-files'
import {compareToLocked, mergeFile, type Outcome} from './merge-file'
import type {PlanBuilder} from './plan'
import type {Rules} from './rules'

export interface Planning {
  plan: PlanBuilder
  disk: DiskView
  rules: Rules
  lock: Lock
}

interface FilePlanning extends Planning {
  /** Paths whose present file goes away in this run. */
  freed: Set<string>
}

/** Decides what happens to each generated file, old and new. Returns the lock's new records. */
export function planFiles(
  generated: readonly GeneratedFile[],
  planning: Planning,
): {files: LockedFile[]; freed: Set<string>} {
  const {plan, rules, lock} = planning
  const context: FilePlanning = {...planning, freed: new Set()}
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
  for (const [file, old] of oldOf)
    if (old.path !== file.path && !rules.isIgnored(file.path)) context.freed.add(old.path)

  const files = [...frozen.values()]
  for (const file of generated) {
    const old = oldOf.get(file)
    if (rules.isIgnored(file.path)) {
      if (old) files.push(old)
      if (!frozen.has(file.path))
        plan.notices.push({path: file.path, message: 'Not written: it is on the ignore list of ns.yml.'})
    } else if (rules.isWriteOnce(file.path) && !old) {
      files.push(planOnce(file, lockedAt.get(file.path), context))
    } else {
      const next = planFile(file, old, context)
      files.push(rules.isWriteOnce(file.path) ? {...next, once: true} : next)
    }
  }
  return {files, freed: context.freed}
}

function planDrop(old: LockedFile, {plan, disk, freed}: FilePlanning): void {
  const mine = entryOf(disk(old.path))
  plan.findings.push(stale(old.path, 'The template no longer makes this file.'))
  if (!mine) return
  if (compareToLocked(old, mine).hasUserWork) {
    plan.findings.push(leftBehind(old.path))
  } else {
    plan.remove(old.path, mine)
    freed.add(old.path)
  }
}

function planOnce(file: GeneratedFile, old: LockedFile | undefined, context: FilePlanning): LockedFile {
  if (old) return {...old, once: true}
  const onDisk = context.disk(file.path)
  if (onDisk.kind === 'absent' || isUntouchedSetupFile(file.path, entryOf(onDisk), context.lock)) {
    context.plan.write(file.path, entryOf(onDisk), entryOfGenerated(file))
  }
  return {...lockFile(file), once: true}
}

function isUntouchedSetupFile(path: string, entry: Entry | undefined, lock: Lock): boolean {
  const hash = lock.setupFiles.get(path)
  return hash !== undefined && entry !== undefined && hash === contentHash(entry)
}

function planFile(file: GeneratedFile, old: LockedFile | undefined, context: FilePlanning): LockedFile {
  const {plan, disk, rules} = context
  const next = lockFile(file, old)
  const {path} = file
  const target = disk(path)
  const there = entryOf(target)
  const isFree = !there || context.freed.has(path) || isUntouchedSetupFile(path, there, context.lock)
  const moved = old && old.path !== path ? entryOf(disk(old.path)) : undefined
  // A file that is gone from its old path but present at the new one was moved by the user.
  const mine = moved ?? (old?.path === path || !isFree ? there : undefined)
  const from = moved && old?.path
  const force = rules.isForced(path) || (from !== undefined && rules.isForced(from))

  const outcome: Outcome = mine
    ? mergeFile({old: old ?? next, mine, path: from ?? path, file, next, renames: rules.regionRenames}, force)
    : {entry: entryOfGenerated(file), findings: []}
  // On a file system that ignores case, a file that changes only its case finds itself at the new path.
  const isItself = from?.toLowerCase() === path.toLowerCase() && sameBytes(moved, there)
  const isTaken = moved ? !isFree && !isItself : !old && outcome.findings.length > 0
  const obstacle =
    isTaken && !force ? inTheWay(path, moved ? 1 : outcome.findings[0]?.line) : obstacleAt(path, target, context)
  const findings = obstacle
    ? [obstacle]
    : outcome.findings.filter(({kind}) => kind !== 'edited' || !rules.allowsEdits(path))
  for (const finding of findings) plan.findings.push(finding)
  if (findings.some(({stops}) => stops === 'always')) return next

  plan.notices.push(...(outcome.notices ?? []))
  plan.displaces ||= (outcome.displaces ?? false) || isTaken
  if (from !== undefined && moved) plan.remove(from, moved)
  if (outcome.entry !== there) plan.write(path, isItself ? undefined : there, outcome.entry, from)
  if (findings.some(({stops}) => stops)) return next

  if (!old) plan.findings.push(stale(path, 'The template now makes this file.'))
  else if (old.path !== path) plan.findings.push(stale(path, `The file is still at ${old.path}.`))
  else if (!mine) plan.findings.push(missing(path))
  else if (!sameContent(old, next) || old.executable !== next.executable) {
    plan.findings.push(
      stale(
        path,
        'The template or the settings changed since this file was generated.',
        firstChangedLine(mine, outcome.entry),
      ),
    )
  }
  return next
}

function firstChangedLine(before: Entry, after: Entry): number {
  const offset = before.bytes.findIndex((byte, index) => byte !== after.bytes[index])
  const {text} = decode(before.bytes.subarray(0, offset < 0 ? undefined : offset))
  return sameBytes(before, after) ? 1 : lineAt(text, text.length)
}

/** What is in the way of a file and is not about to go. */
export function obstacleAt(
  path: string,
  onDisk: OnDisk,
  {freed}: {freed: ReadonlySet<string>},
): ReturnType<typeof stop> | undefined {
  const remedy = 'Move it away, or put the path on the ignore list of ns.yml.'
  if (onDisk.kind === 'folder') {
    const files = onDisk.files()
    if (files.length > 0 && files.every((file) => freed.has(file))) return undefined
    return stop('conflict', path, 'A folder is where the template wants a file.', remedy)
  }
  if (onDisk.kind !== 'blocked' || freed.has(onDisk.by)) return undefined
  const what = onDisk.isLink ? 'a symbolic link that ns may not write through' : 'not a folder'
  return stop('conflict', path, `${onDisk.by} is ${what}.`, remedy)
}
