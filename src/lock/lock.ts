import type {FileKind} from '../common/entry'
import {InputError} from '../common/errors'
import {LOCK_FILE} from '../common/paths'
import type {Outline} from '../markers/parse-text'
import type {Delimiters} from '../markers/scan-markers'
import type {PackageOffer} from '../merge/data/merge-package'
import {readOutline} from './outline'

/** What the template last produced at one path. */
export interface LockedFile {
  path: string
  id: string
  hash: string
  /** Left out for `text`. */
  kind?: Exclude<FileKind, 'text'>
  executable?: true
  /** The text has the code directory in it. */
  placed?: true
  /** Written once, and the user's from then on. */
  once?: true
  /** Marker delimiters that are not among the common ones. */
  comment?: Delimiters
  outline?: string
}

export interface Lock {
  category?: string
  /** Where `--upgrade` fetches from. Never a local path. */
  source?: string
  files: readonly LockedFile[]
  /** Hashes of `meta/template` as it was copied, which tell whether it was edited since. */
  templateFiles: ReadonlyMap<string, string>
  setupFiles: ReadonlyMap<string, string>
  packageKeys: PackageOffer
}

export const EMPTY_LOCK: Lock = {
  files: [],
  templateFiles: new Map(),
  setupFiles: new Map(),
  packageKeys: {template: new Map(), setup: new Map()},
}

export function damagedLock(file: string, line?: number): InputError {
  const remedy =
    'Restore it from version control, or delete it: every difference from meta/template then counts as your edit.'
  return new InputError(`The lock is damaged. ${remedy}`, {file, line})
}

/** Outlines are most of a lock and few are needed in a run, so each is read only on use. */
export function outlineOf(locked: LockedFile): Outline {
  const outline = readOutline(locked.outline ?? '')
  if (!outline) throw damagedLock(LOCK_FILE)
  return outline
}
