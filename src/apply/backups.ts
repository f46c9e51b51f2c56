import fs from 'node:fs'
import path from 'node:path'
import {readIfPresent} from '../codebase/surroundings'
import type {Write} from '../common/entry'
import {displacedPath, hasJournal, readJournal, removeRun, replaceJournal, stepHash} from './journal'
import {statePath} from './state-dir'

const BACKUPS_KEPT = 10
const COMMANDS_FILE = 'commands'
const UNFINISHED_FILE = 'unfinished'

function numbersIn(root: string): number[] {
  const dir = statePath(root, 'backups')
  const names = fs.existsSync(dir) ? fs.readdirSync(dir) : []
  return names
    .filter((name) => /^\d+$/.test(name))
    .map(Number)
    .sort((a, b) => a - b)
}

function backupPath(root: string, number: number): string {
  return statePath(root, 'backups', String(number))
}

/** The backups' folders, oldest first. */
export function listBackups(root: string): string[] {
  return numbersIn(root)
    .map((number) => backupPath(root, number))
    .filter(hasJournal)
}

export function nextBackup(root: string): string {
  return backupPath(root, (numbersIn(root).at(-1) ?? 0) + 1)
}

/** Makes changes that came after a run a part of it, so that an undo reverses them too. */
export function amendBackup(backup: string, writes: readonly Write[]): void {
  const journal = readJournal(backup)
  const steps = new Map(journal.steps.map((step) => [step.path, step]))
  for (const {path: file, before, after} of writes) {
    if (before && !steps.has(file)) {
      const kept = displacedPath(backup, file)
      fs.mkdirSync(path.dirname(kept), {recursive: true})
      if (before.link) fs.symlinkSync(before.bytes, kept)
      else fs.writeFileSync(kept, before.bytes, {mode: before.mode, flush: true})
    }
    steps.set(file, {...(steps.get(file) ?? {path: file, before: stepHash(before)}), after: stepHash(after)})
  }
  replaceJournal(backup, {...journal, steps: [...steps.values()]})
}

/** Marks a run whose install is under way, with what a person must do if it never ends. No advice ends that. */
export function markUnfinished(backup: string, advice: string | undefined): void {
  if (advice === undefined) fs.rmSync(path.join(backup, UNFINISHED_FILE), {force: true})
  else fs.writeFileSync(path.join(backup, UNFINISHED_FILE), advice, {flush: true})
}

export function findUnfinished(root: string): {backup: string; advice: string} | undefined {
  const backup = backupPath(root, numbersIn(root).at(-1) ?? 0)
  const advice = readIfPresent(path.join(backup, UNFINISHED_FILE))?.toString()
  return advice === undefined ? undefined : {backup, advice}
}

/** Records the title of a command that ran after the backup's run. */
export function noteCommand(backup: string, title: string): void {
  if (hasJournal(backup)) fs.appendFileSync(path.join(backup, COMMANDS_FILE), `${title.replace(/\s+/g, ' ')}\n`)
}

export function commandsAfter(backup: string): string[] {
  const file = path.join(backup, COMMANDS_FILE)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n').slice(0, -1) : []
}

export function pruneBackups(root: string): void {
  for (const number of numbersIn(root).slice(0, -BACKUPS_KEPT)) {
    const backup = backupPath(root, number)
    if (!hasJournal(backup) || !readJournal(backup).keep) removeRun(backup)
  }
}
