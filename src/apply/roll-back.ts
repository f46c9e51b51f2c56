import fs from 'node:fs'
import path from 'node:path'
import {viewDisk} from '../codebase/view-disk'
import {type Entry, sameBytes} from '../common/entry'
import {STATE_DIR} from '../common/paths'
import type {Notice} from '../common/report'
import {readEntry, statOf} from '../disk/read-disk'
import type {Claim} from './claim'
import {displacedPath, hasJournal, isBlank, readJournal, removeRun, stagedPath, type Step, stepHash} from './journal'
import {moveFile, partialPath} from './move-file'
import {removeIfEmpty, statePath} from './state-dir'

export function runDirOf(root: string): string {
  return statePath(root, 'run')
}

export function isRunPending(root: string): boolean {
  return hasJournal(runDirOf(root)) && !fs.existsSync(path.join(runDirOf(root), 'undone'))
}

/**
 * Reverses the run in `meta/.ns/run`, if there is one, whether it failed just now or was killed. It goes by where the
 * files are, not by a record of progress, so it can itself be killed and run again.
 */
export function rollBack(root: string, claim: Claim, {isOwnRun = false} = {}): Notice[] {
  claim.renew()
  const runDir = runDirOf(root)
  if (!isRunPending(root)) {
    if (statOf(runDir)) removeRun(runDir)
    return []
  }
  const {steps, folders, version} = readJournal(runDir)
  const isReachable = (file: string): boolean => viewDisk(root)(file).kind !== 'blocked'
  for (const [index, step] of steps.entries()) {
    const [target, staged] = [path.join(root, step.path), stagedPath(runDir, index)]
    claim.renew()
    if (!isReachable(step.path)) continue
    fs.rmSync(partialPath(target), {force: true, recursive: true})
    const isVacated = step.before === undefined || statOf(displacedPath(runDir, step.path, version))
    if (step.after === undefined || !isVacated || !statOf(target)) continue
    // Since a kill, somebody may have committed to the .git that setup made.
    const isOurs = step.whole
      ? isOwnRun && !statOf(staged)
      : isWrittenBy(step, readEntry(target), statOf(staged) !== undefined)
    if (isOurs) moveFile(target, staged)
  }
  for (const folder of folders.toReversed()) if (isReachable(folder)) removeIfEmpty(path.join(root, folder))

  const kept: string[] = []
  for (const step of steps) {
    const [target, displaced] = [path.join(root, step.path), displacedPath(runDir, step.path, version)]
    if (step.before === undefined || !statOf(displaced)) continue
    claim.renew()
    if (statOf(target) || !isReachable(step.path)) {
      // On its way from another mount, a file is for a moment in both places.
      if (!isReachable(step.path) || !sameBytes(readEntry(target), readEntry(displaced))) kept.push(step.path)
    } else {
      fs.mkdirSync(path.dirname(target), {recursive: true})
      moveFile(displaced, target)
    }
  }

  const reversed = {message: 'An interrupted run was reversed.'}
  if (kept.length === 0) {
    removeRun(runDir)
    return [reversed]
  }
  // Somebody wrote to these files after the kill. Both versions stay.
  const name = `interrupted-${Date.now()}`
  fs.renameSync(runDir, statePath(root, name))
  const explain = (file: string): string =>
    `You edited this file after the interruption, so it was kept. The earlier version is ${displacedPath(`${STATE_DIR}/${name}`, file, version)}.`
  return [reversed, ...kept.map((file) => ({path: file, message: explain(file)}))]
}

function isWrittenBy(step: Step, found: Entry | undefined, isStillStaged: boolean): boolean {
  return stepHash(found) === step.after || (!isStillStaged && isBlank(found))
}
