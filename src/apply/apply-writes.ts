import fs from 'node:fs'
import path from 'node:path'
import {setImmediate} from 'node:timers/promises'
import {viewDisk} from '../codebase/view-disk'
import {type Entry, sameBytes, type Write} from '../common/entry'
import {InputError, InterruptedError, messageOf, StopError, systemCodeOf} from '../common/errors'
import {ancestorsOf, parentOf} from '../common/paths'
import {isFolder, readEntry, statOf} from '../disk/read-disk'
import {nextBackup, pruneBackups} from './backups'
import {displacedPath, removeRun, stagedPath, type Step, stepHash, writeJournal} from './journal'
import {rollBack, runDirOf} from './roll-back'
import {removeIfEmpty} from './state-dir'

export interface Transaction {
  writes: readonly Write[]
  /** Folders to make even if they stay empty. */
  folders?: readonly string[]
  /** Folders that setup made and that move in whole, such as node_modules: where each lies now, by its path. */
  wholeFolders?: ReadonlyMap<string, string>
  /** Whether the backup must never be pruned. */
  keep?: boolean
  /** For an undo: the backup that it uses up, and the only folders that it may remove. */
  undoes?: {backup: string; folders: readonly string[]}
}

const STEPS_BETWEEN_SIGNALS = 128

/** Changes the code base as a whole or not at all. The caller holds the claim. Returns the backup's folder. */
export async function applyWrites(root: string, transaction: Transaction, signal?: AbortSignal): Promise<string> {
  const runDir = runDirOf(root)
  const backup = nextBackup(root)
  let current = ''
  let count = 0
  const each = async <T extends {path: string}>(
    items: readonly T[],
    act: (item: T, index: number) => void,
  ): Promise<void> => {
    for (const [index, item] of items.entries()) {
      // A signal is only delivered between turns of the event loop.
      if (count++ % STEPS_BETWEEN_SIGNALS === 0) await setImmediate()
      if (signal?.aborted) throw new InterruptedError()
      current = item.path
      act(item, index)
    }
    current = ''
  }

  try {
    await perform(root, transaction, each)
    await setImmediate()
    if (signal?.aborted) throw new InterruptedError()
    if (transaction.undoes) {
      fs.renameSync(transaction.undoes.backup, path.join(runDir, 'undone'))
    } else {
      fs.mkdirSync(path.dirname(backup), {recursive: true})
      fs.renameSync(runDir, backup)
    }
  } catch (error) {
    throw putBack(root, error, current)
  }
  try {
    if (transaction.undoes) removeRun(runDir)
    else pruneBackups(root)
  } catch {
    // The run is committed, and a later one tidies up.
  }
  return backup
}

type Each = <T extends {path: string}>(items: readonly T[], act: (item: T, index: number) => void) => Promise<void>

async function perform(
  root: string,
  {writes, folders = [], wholeFolders = new Map<string, string>(), keep = false, undoes}: Transaction,
  each: Each,
): Promise<void> {
  const runDir = runDirOf(root)
  const at = (file: string): string => `${root}${path.sep}${file}`
  const steps: Step[] = [
    ...writes.map((write) => ({path: write.path, before: stepHash(write.before), after: stepHash(write.after)})),
    ...[...wholeFolders.keys()].map((folder) => ({path: folder, after: '', whole: true})),
  ]
  fs.mkdirSync(path.join(runDir, 'new'), {recursive: true})
  await each(
    writes,
    ({before, after}, index) =>
      after && stage(stagedPath(runDir, index), after, before !== undefined || undoes !== undefined),
  )
  for (const [index, source] of [...wholeFolders.values()].entries()) {
    await (await import('fs-extra')).default.move(source, stagedPath(runDir, writes.length + index))
  }

  const filled = new Set(steps.filter(({after}) => after !== undefined).map((step) => parentOf(step.path)))
  const needed = new Set(
    [...filled, ...folders].flatMap((folder) => (folder === '' ? [] : [folder, ...ancestorsOf(folder)])),
  )
  const displaced = new Set(writes.filter(({before}) => before).map((write) => write.path))
  const isGoing = (folder: string): boolean => [folder, ...ancestorsOf(folder)].some((step) => displaced.has(step))
  const made = [...needed].filter((folder) => isGoing(folder) || !isFolder(at(folder))).sort()
  writeJournal(runDir, {steps, folders: made, keep})

  for (const folder of new Set([...displaced].map(parentOf)))
    fs.mkdirSync(displacedPath(runDir, folder), {recursive: true})
  checkReachable(root, [...displaced].map(parentOf))
  await each(writes, ({path: file, before}) => {
    if (!before) return
    // Comparing after the move leaves no moment in which a save could slip between the check and the write.
    try {
      fs.renameSync(at(file), displacedPath(runDir, file))
    } catch (error) {
      throw systemCodeOf(error) === 'ENOENT' ? changedOnDisk(file) : error
    }
    const bytes = before.link
      ? readEntry(displacedPath(runDir, file))?.bytes
      : fs.readFileSync(displacedPath(runDir, file))
    if (!bytes || !sameBytes(before, {...before, bytes})) throw changedOnDisk(file)
  })

  const emptied = undoes?.folders ?? writes.filter(({after}) => !after).flatMap((write) => ancestorsOf(write.path))
  for (const folder of [...new Set(emptied)].sort().reverse()) if (!needed.has(folder)) removeIfEmpty(at(folder))
  checkReachable(root, needed)
  await each(
    made.map((folder) => ({path: folder})),
    (folder) => fs.mkdirSync(at(folder.path), {recursive: true}),
  )
  await each(steps, (step, index) => {
    if (step.after === undefined) return
    if (statOf(at(step.path))) throw changedOnDisk(step.path)
    fs.renameSync(stagedPath(runDir, index), at(step.path))
  })
}

/** A new file's mode passes through the umask. One that replaces or restores a file is set exactly. */
function stage(file: string, {bytes, mode, link}: Entry, isExact: boolean): void {
  if (link) return fs.symlinkSync(bytes, file)
  const descriptor = fs.openSync(file, 'wx', mode)
  try {
    fs.writeFileSync(descriptor, bytes)
    if (isExact) fs.fchmodSync(descriptor, mode)
  } finally {
    fs.closeSync(descriptor)
  }
}

/** The plan checked this too, but a link may have appeared since, and undo has no plan. */
function checkReachable(root: string, folders: Iterable<string>): void {
  const disk = viewDisk(root)
  for (const folder of new Set(folders)) {
    const onDisk = folder === '' ? undefined : disk(`${folder}/.ns-probe`)
    if (onDisk?.kind === 'blocked') {
      throw new StopError(
        `${onDisk.by} is a file, or a link that ns may not write through.`,
        onDisk.by,
        'Move it away, and run ns again.',
      )
    }
  }
}

function changedOnDisk(file: string): StopError {
  return new StopError('The file changed on disk while ns was running. Nothing was written.', file, 'Run ns again.')
}

function putBack(root: string, error: unknown, file: string): unknown {
  try {
    rollBack(root, {isOwnRun: true})
  } catch (secondError) {
    const state = 'Nothing is lost: the next ns generate or ns undo puts the files back.'
    return new InputError(
      `Writing failed (${messageOf(error)}), and so did reversing it (${messageOf(secondError)}). ${state}`,
    )
  }
  if (systemCodeOf(error) === undefined) return error
  return new InputError(`Writing failed, so everything was put back. ${messageOf(error)}`, file === '' ? {} : {file})
}
