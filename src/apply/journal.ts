import fs from 'node:fs'
import path from 'node:path'
import * as v from 'valibot'
import {digest, type Entry} from '../common/entry'
import {InputError} from '../common/errors'
import {baseName, isContained} from '../common/paths'

// A run's folder is `meta/.ns/run` while it writes, and a backup once it is renamed to `meta/.ns/backups/<number>`:
//   steps           the journal
//   journal.json    says that the journal is whole; a folder without it has changed nothing
//   new/<index>     a step's new content, until it is moved into place
//   files/<path>.bak  the file that a step displaced: the original itself, moved here
//   commands        the titles of the template's commands that ran afterwards, one a line
//   unfinished      says that the install after the run has not ended, and what is left to do
//   undone/         the backup that an undo reversed; moving it here commits the undo
// Formatters, linters and test runners walk in here, so no name tells them a language, and journal.json is `{}`.
// In format 1 the journal itself is journal.json, and a displaced file has no suffix.

const STEPS_FILE = 'steps'
const SUFFIX = '.bak'
const LONGEST_NAME = 255
const JOURNAL_FILE = 'journal.json'
const JOURNAL_VERSION = 2

const contained = v.pipe(
  v.string(),
  v.check((text) => isContained(text) || text === '.git' || text.endsWith('/.git')),
)

const journalSchema = v.object({
  version: v.picklist([1, JOURNAL_VERSION]),
  /** `before` and `after` are hashes, left out for absence. `whole` marks a folder from setup, moved in as one. */
  steps: v.array(
    v.object({
      path: contained,
      before: v.optional(v.string()),
      after: v.optional(v.string()),
      whole: v.optional(v.boolean()),
    }),
  ),
  /** Folders that the run made, parents first. */
  folders: v.array(contained),
  /** The backup holds text that --force displaced. */
  keep: v.boolean(),
})

export type Journal = v.InferOutput<typeof journalSchema>
export type Step = Journal['steps'][number]

export function stepHash(entry: Entry | undefined): string | undefined {
  return entry && `${entry.link ? '@' : ''}${digest(entry.bytes)}`
}

/** A power cut may leave a file that was just written empty, or full of zeros. */
export function isBlank(entry: Entry | undefined): boolean {
  return entry?.bytes.every((byte) => byte === 0) ?? false
}

export function stagedPath(runDir: string, index: number): string {
  return `${runDir}${path.sep}new${path.sep}${index}`
}

export function displacedFolder(runDir: string, folder = ''): string {
  return path.join(runDir, 'files', folder)
}

export function displacedPath(runDir: string, file: string, version: Journal['version'] = JOURNAL_VERSION): string {
  const hasSuffix = version > 1 && Buffer.byteLength(baseName(file) + SUFFIX) <= LONGEST_NAME
  return displacedFolder(runDir, hasSuffix ? file + SUFFIX : file)
}

export function hasJournal(runDir: string): boolean {
  return fs.existsSync(path.join(runDir, JOURNAL_FILE))
}

export function timeOfRun(runDir: string): Date {
  return fs.statSync(path.join(runDir, JOURNAL_FILE)).mtime
}

export function writeJournal(runDir: string, journal: Omit<Journal, 'version'>): void {
  fs.writeFileSync(path.join(runDir, STEPS_FILE), JSON.stringify({version: JOURNAL_VERSION, ...journal}), {flush: true})
  const partial = path.join(runDir, `${JOURNAL_FILE}.partial`)
  fs.writeFileSync(partial, '{}\n', {flush: true})
  fs.renameSync(partial, path.join(runDir, JOURNAL_FILE))
}

/** By a rename, so that a backup never has half a journal. */
export function replaceJournal(backup: string, journal: Journal): void {
  const partial = path.join(backup, `${STEPS_FILE}.partial`)
  fs.writeFileSync(partial, JSON.stringify(journal), {flush: true})
  fs.renameSync(partial, path.join(backup, STEPS_FILE))
}

export function readJournal(runDir: string): Journal {
  const file = path.join(runDir, fs.existsSync(path.join(runDir, STEPS_FILE)) ? STEPS_FILE : JOURNAL_FILE)
  const text = fs.readFileSync(file, 'utf8')
  try {
    return v.parse(journalSchema, JSON.parse(text))
  } catch {
    const remedy = `Upgrade ns; or copy what you need from ${displacedFolder(runDir)}, and delete ${runDir}.`
    throw new InputError(`This journal is damaged, or a newer ns wrote it. ${remedy}`, {file})
  }
}

/** The journal goes first, so that a half-deleted folder is never taken for a run. */
export function removeRun(runDir: string): void {
  fs.rmSync(path.join(runDir, JOURNAL_FILE), {force: true})
  fs.rmSync(runDir, {force: true, recursive: true})
}
