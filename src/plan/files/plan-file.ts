import {entryOf} from '../../codebase/disk-view'
import {decode, isBinary, lineAt} from '../../common/encoding'
import {type Entry, sameBytes} from '../../common/entry'
import type {Finding} from '../../common/report'
import {isSetupFile, type LockedFile, sameContent} from '../../lock/lock'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {inTheWay, missing, stale} from '../findings'
import {lockFile} from '../lock-file'
import {obstacleAt} from '../obstacle-at'
import type {FilePlanContext} from '../plan-context'
import {type FileOutcome, mergeFile, mergesAsText} from './merge-file'

const STAYS_DELETED =
  'The template changed this file, which stays deleted. To have it back, run ns generate --force --only with its path.'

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

  if (old && !mine) plan.missing.push(old.path)
  if (old && !mine && !force && rules.allows('missing')) {
    if (!sameContent(old, next)) plan.notices.push({path, message: STAYS_DELETED})
    return next
  }

  const versions = mine && {old: old ?? next, mine, path: from ?? path, file, next, force}
  let outcome: FileOutcome = versions ? mergeFile(versions, context) : {entry: entryOfGenerated(file), findings: []}
  // On a file system that ignores case, a file that changes only its case finds itself at the new path.
  const isItself = from?.toLowerCase() === path.toLowerCase() && sameBytes(moved, there)
  const isTaken = moved ? !isFree && !isItself : !old && outcome.findings.length > 0
  const isMergeable =
    isTaken && !old && versions !== undefined && mergesAsText(versions) && !isBinary(versions.mine.bytes)
  const mergesAnyway = isMergeable && rules.conflicts !== 'stop'
  if (mergesAnyway) outcome = mergeFile({...versions, isInTheWay: true}, context)
  const obstacle =
    isTaken && !force && !mergesAnyway
      ? inTheWay(path, isMergeable, moved ? 1 : outcome.findings[0]?.line)
      : obstacleAt(path, target, context.freed)
  const findings = obstacle
    ? [obstacle]
    : outcome.findings.filter(({kind}) => kind !== 'edited' || !rules.allowsEdits(path))
  for (const finding of findings) plan.findings.push(finding)
  if (findings.some(({stops}) => stops === 'always')) return next

  for (const notice of outcome.notices ?? []) plan.notices.push(notice)
  for (const replacement of outcome.replacements ?? []) plan.replacements.push(replacement)
  if (outcome.open) plan.openConflicts.push({...outcome.open, path})
  plan.displaces ||= (outcome.displaces ?? false) || isTaken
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
