import {entryOf} from '../../codebase/disk-view'
import {decode, isBinary, lineAt} from '../../common/encoding'
import {type Entry, sameBytes} from '../../common/entry'
import type {Finding} from '../../common/report'
import {isSetupFile, type LockedFile, sameContent} from '../../lock/lock'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {differsInCase, DROPPED_BY_FORCE, inTheWay, missing, orLeftAlone, stale} from '../findings'
import {lockFile, textsByHash} from '../lock-file'
import {obstacleAt} from '../obstacle-at'
import type {FilePlanContext, PlanContext} from '../plan-context'
import {compareToLocked, type FileOutcome, mergeFile, mergesAsText} from './merge-file'
import {leftAlone} from './rewritten'

const STAYS_DELETED =
  'The template changed this file, which stays deleted. If you moved it, record that under moved in ns.yml, ' +
  'and you will get the change. To restore it, run ns generate --force --only with its path.'

/** For a file that stays as it is: names a change of the template's once. The record stays, for a later merge. */
export function skipChange(old: LockedFile, next: LockedFile, message: string, {plan}: PlanContext): LockedFile {
  const skipped = sameContent(old, next) ? undefined : next.hash
  if (skipped === old.skipped) return old
  if (skipped !== undefined) plan.notices.push({path: next.path, message})
  return {...old, skipped}
}

/** Creates, adopts, updates or moves one generated file. Returns its record for the lock. */
export function planFile(file: GeneratedFile, old: LockedFile | undefined, context: FilePlanContext): LockedFile {
  const {plan, disk, rules} = context
  const next = lockFile(file, old)
  const {path} = file
  const target = disk(path)
  const there = entryOf(target)
  const isFree = !there || context.freed.has(path) || isSetupFile(context.lock.setupFiles.get(path), there)
  const moved = old && old.path !== path ? entryOf(disk(old.path)) : undefined
  // A file that is gone from its old path but present at the new one was moved by the user.
  const mine = moved ?? (old?.path === path || !isFree ? there : undefined)
  const from = moved && old?.path
  const force = rules.isForced(path) || (from !== undefined && rules.isForced(from))

  const leavesAlone = rules.allows('rewritten') && !force
  const twin = target.kind === 'absent' ? context.findCaseTwin(path) : undefined
  const rival = twin !== undefined && old?.path !== path && !context.freed.has(twin) ? entryOf(disk(twin)) : undefined

  if (leavesAlone && !mine && (!old || old.unwritten)) {
    const isBlocked = rival !== undefined || obstacleAt(path, target, context.freed) !== undefined
    if (old && sameContent(old, next)) {
      return old.path === path && old.id === next.id ? old : {...old, path, id: next.id}
    }
    const reason = isBlocked ? 'own' : (context.whyUnwanted(file) ?? (old && 'folder'))
    if (reason) {
      plan.leftAlone.push(leftAlone(reason, file, old, context.lock))
      return {...next, unwritten: true}
    }
  }
  if (old && !mine && !force) {
    plan.missing.set(old.path, {templatePath: file.movedFrom ?? path, isBehind: !sameContent(old, next)})
    if (rules.allows('missing')) {
      const kept = skipChange(old, next, STAYS_DELETED, context)
      return kept.path === path && kept.id === next.id ? kept : {...kept, path, id: next.id}
    }
  }
  if (twin !== undefined && rival) {
    if (force) plan.remove(twin, rival)
    else plan.findings.push(differsInCase(path, twin))
  }

  const versions = mine && {old: old ?? next, mine, path: from ?? path, file, next, force}
  const isUsers =
    leavesAlone &&
    !old &&
    mine !== undefined &&
    compareToLocked(next, mine, {...context.lock, rendered: textsByHash([file])}).hasUserWork
  let outcome: FileOutcome = versions
    ? mergeFile({...versions, isInTheWay: isUsers}, context)
    : {entry: entryOfGenerated(file), findings: []}
  if (outcome.isOwn && (!old || !sameContent(old, next))) {
    const reason = !sameBytes(outcome.entry, mine) ? 'keys' : old ? 'rewritten' : 'own'
    plan.leftAlone.push(leftAlone(reason, file, old, context.lock))
  }
  // On a file system that ignores case, a file that changes only its case finds itself at the new path.
  const isItself = from?.toLowerCase() === path.toLowerCase() && sameBytes(moved, there)
  const isTaken = moved ? !isFree && !isItself : !old && outcome.findings.length > 0
  const isMergeable =
    isTaken && !old && versions !== undefined && mergesAsText(versions) && !isBinary(versions.mine.bytes)
  const mergesAnyway = isMergeable && rules.conflicts !== 'stop'
  if (mergesAnyway) outcome = mergeFile({...versions, isInTheWay: true}, context)
  const obstacle =
    isTaken && !force && !mergesAnyway
      ? moved
        ? inTheWay(path, isMergeable)
        : orLeftAlone(inTheWay(path, isMergeable, outcome.findings[0]?.line))
      : obstacleAt(path, target, context.freed)
  // A binary file or a link holds no markers, and so stays as it is.
  if (obstacle && isTaken && !old && rules.conflicts === 'markers') {
    plan.findings.push({...obstacle, stops: 'unmarked'})
    return next
  }
  const findings = obstacle
    ? [obstacle]
    : outcome.findings.filter(({kind}) => kind !== 'edited' || !rules.allowsEdits(path))
  for (const finding of findings) plan.findings.push(finding)
  if (findings.some(({stops}) => stops === 'always')) return next

  for (const notice of outcome.notices ?? []) plan.notices.push(notice)
  for (const replacement of outcome.replacements ?? []) plan.replacements.push(replacement)
  if (outcome.open) plan.openConflicts.push({...outcome.open, path})
  const displaces = outcome.displaces === true || isTaken || rival !== undefined
  plan.displaces ||= displaces
  if (displaces && force) plan.notices.push({path: rival && twin ? twin : path, message: DROPPED_BY_FORCE})
  if (from !== undefined && moved) plan.remove(from, moved)
  if (outcome.entry !== there) plan.write(path, isItself ? undefined : there, outcome.entry, from)
  const outdated = findings.some(({stops}) => stops)
    ? undefined
    : outdatedFinding(old && there && !moved ? {...old, path} : old, next, mine, outcome.entry)
  if (outdated) plan.findings.push(outdated)
  return next
}

function outdatedFinding(
  old: LockedFile | undefined,
  next: LockedFile,
  mine: Entry | undefined,
  result: Entry,
): Finding | undefined {
  const {path} = next
  if (!old) return stale(path, 'The template now makes this file.')
  if (old.path !== path) return stale(path, `The file is still at ${old.path}.`)
  if (!mine) return missing(path)
  if (sameContent(old, next) && old.executable === next.executable) return undefined
  return stale(
    path,
    'The template or the settings changed since this file was generated.',
    firstChangedLine(mine, result),
  )
}

function firstChangedLine(before: Entry, after: Entry): number {
  const offset = before.bytes.findIndex((byte, index) => byte !== after.bytes[index])
  const {text} = decode(before.bytes.subarray(0, offset < 0 ? undefined : offset))
  return sameBytes(before, after) ? 1 : lineAt(text, text.length)
}
