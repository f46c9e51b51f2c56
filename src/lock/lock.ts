import type {Data} from '../common/data'
import {contentHash, type Entry, type FileKind} from '../common/entry'
import {InputError} from '../common/errors'
import type {Syntax} from '../markers/parse-text'
import type {Delimiters} from '../markers/scan-markers'
import {EMPTY_OFFER, type PackageOffer} from '../merge/package/package-offer'
import type {TemplateRecord} from './origin'
import type {TemplateFileHashes} from './template-hashes'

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
  /** It prints a secret. The record is of a text with stand-ins, and the file is never read. */
  secret?: true
  /** The project never had it: it was adopted without this write-once file, or had made the folder its own. */
  unwritten?: true
  /** The line ends and the encoding that the template gave, unless they are line feeds and UTF-8. */
  form?: string
  /** The hash of a newer text, which did not arrive and was named. The record stays that of the user's file. */
  skipped?: string
  /** Marker delimiters that are not among the common ones. */
  comment?: Delimiters
  /** The text itself, packed. A stored record of a text has this or `outline`. */
  text?: string
  outline?: string
  /** The text as the project's formatter has it, packed, and the hash of that outside its regions. */
  formatted?: {hash: string; text: string}
}

/** A file that setup made. */
export interface SetupFile {
  hash: string
  /** The hash after ns had formatted it. */
  formatted?: string
  /** A script of the install made it, so later commands say nothing about it. */
  byInstall?: true
}

export const LOCK_VERSION = 2

export interface Lock {
  /** Of the format that it was read in. */
  version: number
  template: TemplateRecord
  files: readonly LockedFile[]
  /** The last records of files that are no longer generated, and were left because they have custom code. */
  leftFiles?: readonly LockedFile[]
  /** Hashes of `meta/template` as it was copied, which tell whether it was edited since. */
  templateFiles: ReadonlyMap<string, TemplateFileHashes>
  setupFiles: ReadonlyMap<string, SetupFile>
  packageKeys: PackageOffer
  /** What a later release added within this format: fields of the template's record, and whole records. */
  unknown?: {template: Data; records: readonly Data[]}
  /** After a git merge: by path, the other branches' records of a file. Never stored. */
  rivals?: ReadonlyMap<string, readonly LockedFile[]>
  /** Texts by their hash, as far as this run has rendered them. Never stored. */
  rendered?: ReadonlyMap<string, string>
}

export const EMPTY_LOCK: Lock = {
  version: LOCK_VERSION,
  template: {},
  files: [],
  templateFiles: new Map(),
  setupFiles: new Map(),
  packageKeys: EMPTY_OFFER,
}

export function damagedLock(file: string, line?: number): InputError {
  const remedy =
    'Restore it from version control, or delete it: every difference from meta/template then counts as your edit.'
  return new InputError(`The lock is damaged. ${remedy}`, {file, line})
}

export function isText({kind}: {kind?: FileKind}): boolean {
  return kind !== 'binary' && kind !== 'link'
}

export function sameContent(a: LockedFile, b: LockedFile): boolean {
  return a.hash === b.hash && (a.kind === 'link') === (b.kind === 'link')
}

/** Markers are read as they were when the file was generated, and as they are written now. */
export function syntaxOf(old: LockedFile, next?: LockedFile): Syntax {
  return {plain: old.kind === 'plain', unusual: [old.comment, next?.comment].filter((comment) => comment !== undefined)}
}

/** Whether a file is still as setup left it. */
export function isSetupFile(record: SetupFile | undefined, entry: Entry | undefined): boolean {
  return record !== undefined && entry !== undefined && [record.hash, record.formatted].includes(contentHash(entry))
}
