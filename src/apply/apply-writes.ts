import fs from 'node:fs'
import path from 'node:path'
import {setImmediate} from 'node:timers/promises'
import type {Write} from '../common/entry'
import {InputError, InterruptedError, messageOf, systemCodeOf} from '../common/errors'
import {ancestorsOf, parentOf} from '../common/paths'
import {isFolder} from '../disk/read-disk'
import {amendBackup, nextBackup, pruneBackups} from './backups'
import {type Claim, LostClaimError} from './claim'
import {flush} from './flush'
import {displacedFolder, removeRun, stagedPath, stepHash, writeJournal} from './journal'
import {rollBack, runDirOf} from './roll-back'
import {removeIfEmpty} from './state-dir'
import {checkReachable, displace, place, type Run, stage} from './steps'
import {type Schedule, scheduleOf, type Transaction} from './transaction'

const WRITES_BETWEEN_SIGNALS = 128

interface LiveRun extends Run {
  signal: AbortSignal
  claim: Claim
  /** The path being worked on, for the error if that fails. */
  current?: string
}

/** Changes the code base as a whole or not at all. Returns the backup's folder. */
export async function applyWrites(
  root: string,
  transaction: Transaction,
  held: Pick<LiveRun, 'claim' | 'signal'>,
): Promise<string> {
  const run: LiveRun = {root, runDir: runDirOf(root), ...held}
  const [backup, schedule] = [nextBackup(root), scheduleOf(transaction)]
  try {
    await prepare(run, transaction, schedule)
    await exchange(run, transaction, schedule)
    await flush([...new Set(transaction.writes.map((write) => path.join(root, parentOf(write.path))))])
    await heedSignal(run)
    commit(run, transaction, backup)
  } catch (error) {
    throw putBack(run, error)
  }
  try {
    if (transaction.undoes) removeRun(run.runDir)
    else if (transaction.amends === undefined) pruneBackups(root)
    else {
      amendBackup(transaction.amends, transaction.writes)
      removeRun(backup)
    }
  } catch {
    // The run is committed, and a later one tidies up.
  }
  return backup
}

/** Stages all new content and writes the journal. The code base is not touched yet. */
async function prepare(
  run: LiveRun,
  {writes, wholeFolders, keep = false, undoes}: Transaction,
  {needed, early}: Schedule,
): Promise<void> {
  run.claim.renew()
  fs.mkdirSync(path.join(run.runDir, 'new'), {recursive: true})
  await eachWrite(
    run,
    writes,
    ({before, after}, index) =>
      after && stage(run, index, {...after, owner: (before ?? after).owner}, Boolean(before ?? undoes)),
  )
  await flush(writes.flatMap(({after}, index) => (after && !after.link ? stagedPath(run.runDir, index) : [])))
  const whole = [...(wholeFolders ?? [])]
  for (const [index, [, source]] of whole.entries()) {
    const {default: files} = await import('fs-extra')
    await files.move(source, stagedPath(run.runDir, writes.length + index))
  }

  const steps = [
    ...writes.map((write) => ({path: write.path, before: stepHash(write.before), after: stepHash(write.after)})),
    ...whole.map(([folder]) => ({path: folder, after: '', whole: true})),
  ]
  // A link to a folder that is about to go does not count as that folder.
  const going = new Set(early.map((write) => write.path))
  const isMade = (folder: string): boolean =>
    [folder, ...ancestorsOf(folder)].some((step) => going.has(step)) || !isFolder(path.join(run.root, folder))
  run.claim.renew()
  writeJournal(run.runDir, {steps, folders: [...needed].filter(isMade), keep})
  await flush([path.join(run.runDir, 'new'), run.runDir, path.dirname(run.runDir)])
  run.claim.renew()
}

async function exchange(
  run: LiveRun,
  {writes, wholeFolders, undoes}: Transaction,
  {needed, early, late}: Schedule,
): Promise<void> {
  const displacedFrom = new Set(writes.filter(({before}) => before).map((write) => parentOf(write.path)))
  checkReachable(run, displacedFrom)
  for (const folder of displacedFrom) fs.mkdirSync(displacedFolder(run.runDir, folder), {recursive: true})

  const remove = async (deletions: Write[], mayBeEmpty: readonly string[]): Promise<void> => {
    await eachWrite(run, deletions, ({path: file, before}) => before && displace(run, file, before))
    const deepestFirst = [...new Set(mayBeEmpty)].sort().reverse()
    for (const folder of deepestFirst) if (!needed.has(folder)) removeIfEmpty(path.join(run.root, folder))
  }
  const emptiedBy = (deletions: Write[]): readonly string[] =>
    undoes?.folders ?? deletions.flatMap((write) => ancestorsOf(write.path))

  await remove(early, emptiedBy(early))
  checkReachable(run, needed)
  for (const folder of needed) fs.mkdirSync(path.join(run.root, folder), {recursive: true})
  await eachWrite(run, writes, ({path: file, before, after}, index) => {
    if (before && after) displace(run, file, before)
    if (after) place(run, index, file)
  })
  for (const [index, folder] of [...(wholeFolders?.keys() ?? [])].entries()) place(run, writes.length + index, folder)
  await remove(late, emptiedBy(late))
}

/** One rename, so that a run is either pending or done. */
function commit({runDir}: Run, {undoes}: Transaction, backup: string): void {
  if (undoes) return fs.renameSync(undoes.backup, path.join(runDir, 'undone'))
  fs.mkdirSync(path.dirname(backup), {recursive: true})
  fs.renameSync(runDir, backup)
}

async function eachWrite(
  run: LiveRun,
  writes: readonly Write[],
  act: (write: Write, index: number) => void,
): Promise<void> {
  for (const [index, write] of writes.entries()) {
    if (index % WRITES_BETWEEN_SIGNALS === 0) await heedSignal(run)
    run.current = write.path
    run.claim.renew()
    act(write, index)
  }
  run.current = undefined
}

/** A signal is delivered in the event loop's poll phase, and only the second turn is sure to follow one. */
async function heedSignal({signal, claim}: LiveRun): Promise<void> {
  await setImmediate()
  await setImmediate()
  claim.renew()
  if (signal.aborted) throw new InterruptedError()
}

function putBack({root, current, claim}: LiveRun, error: unknown): unknown {
  try {
    rollBack(root, claim, {isOwnRun: true})
  } catch (secondError) {
    if (secondError instanceof LostClaimError) return secondError
    const failures = `Writing failed (${messageOf(error)}), and so did reversing it (${messageOf(secondError)}).`
    return new InputError(`${failures} Nothing is lost: the next ns generate or ns undo puts the files back.`)
  }
  if (systemCodeOf(error) === undefined) return error
  return new InputError(`Writing failed, so everything was put back. ${messageOf(error)}`, {file: current})
}
