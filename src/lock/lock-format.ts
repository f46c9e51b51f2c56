import {compareText, type Data, entriesOf, groupBy, isData, isList} from '../common/data'
import {toLf} from '../common/encoding'
import {InputError} from '../common/errors'
import {isContained} from '../common/paths'
import {pathOfKey} from '../merge/package/package-keys'
import {damagedLock, type Lock, LOCK_VERSION, type LockedFile, type SetupFile} from './lock'
import {isTemplateRecord, RECORD_FIELDS, type TemplateRecord} from './origin'
import type {TemplateFileHashes} from './template-hashes'

const OFFER_PARTS = ['listed', 'resolved', 'setup', 'template'] as const
const RECORD_KINDS = [
  'leftFile',
  'lockVersion',
  'path',
  'setupFile',
  'template',
  'templateFile',
  ...OFFER_PARTS.map((part) => `${part}Key`),
]

/** One JSON record a line, sorted, so that git merges two branches' locks where it can. */
export function writeLock(lock: Lock): string {
  const sorted = <T>(map: ReadonlyMap<string, T>): [string, T][] => [...map].sort(([a], [b]) => compareText(a, b))
  const records = [
    {lockVersion: lock.version, about: 'What the template last produced. Written by ns: commit it, do not edit it.'},
    {
      template: {
        ...Object.fromEntries(RECORD_FIELDS.map((key) => [key, lock.template[key]])),
        ...lock.unknown?.template,
      },
    },
    ...(lock.unknown?.records ?? []),
    ...sorted(lock.templateFiles).map(([templateFile, hashes]) => ({templateFile, ...hashes})),
    ...sorted(lock.setupFiles).map(([setupFile, record]) => ({setupFile, ...record})),
    ...OFFER_PARTS.flatMap((part) =>
      sorted(lock.packageKeys[part]).map(([key, value]) => ({[`${part}Key`]: pathOfKey(key), value})),
    ),
    ...(lock.leftFiles ?? []).toSorted((a, b) => compareText(a.path, b.path)).map((leftFile) => ({leftFile})),
    ...lock.files.toSorted((a, b) => compareText(a.path, b.path)),
  ]
  return records.map((record) => `${JSON.stringify(record)}\n`).join('')
}

/** Whether writing a lock would give the text that `read` came from. It spares writing every file's record. */
export function isAsRead(lock: Lock, read: Lock, bytes: Buffer): boolean {
  const [head, readHead] = [lock, read].map((one) => Buffer.from(writeLock({...one, files: []}))) as [Buffer, Buffer]
  const kept = new Set(lock.files)
  const isInPlace = (file: LockedFile, index: number): boolean =>
    kept.has(file) && (read.files[index - 1]?.path ?? '') < file.path
  const hasHead = head.equals(readHead) && head.equals(bytes.subarray(0, head.length))
  return hasHead && lock.files.length === read.files.length && read.files.every(isInPlace)
}

export interface LockSides {
  /** Several after a git merge of two branches that changed one record. */
  locks: Lock[]
  /** git left conflict markers. With `merge=union` it leaves both records instead. */
  isLockInConflict: boolean
}

export function readLock(text: string, file: string): LockSides {
  const [ours, theirs]: [Line[], Line[]] = [[], []]
  let targets = [ours]
  let isLockInConflict = false
  for (const [index, line] of toLf(text).split('\n').entries()) {
    if (line.startsWith('<<<<<<<') && !isLockInConflict) ours.forEach((shared) => theirs.push(shared))
    if (line.startsWith('<<<<<<<')) [targets, isLockInConflict] = [[ours], true]
    else if (line.startsWith('|||||||')) targets = []
    else if (line.startsWith('=======')) targets = [theirs]
    else if (line.startsWith('>>>>>>>')) targets = [ours, theirs]
    else if (line.trim() !== '') {
      for (const target of targets) target.push({record: parseRecord(line), number: index + 1})
    }
  }
  const sides = (isLockInConflict ? [ours, theirs] : [ours]).flatMap(splitUnion)
  return {locks: sides.map((side) => readSide(side, file)), isLockInConflict}
}

/** Where records stand several times, each side takes another of them. */
function splitUnion(lines: Line[]): Line[][] {
  if (new Set(lines.map(identify)).size === lines.length) return [lines]
  const groups = [...groupBy(lines, identify).values()]
  const most = groups.reduce((count, {length}) => Math.max(count, length), 1)
  return Array.from({length: most}, (_, side) => groups.flatMap((group) => group[side] ?? group.at(-1) ?? []))
}

function identify({record, number}: Line): string {
  if (isText(record.path)) return record.path
  const kind = RECORD_KINDS.find((known) => known in record)
  const isSingle = kind === 'lockVersion' || kind === 'template'
  // No path holds a NUL.
  return `\0${kind} ${isSingle ? '' : JSON.stringify(kind ? record[kind] : number)}`
}

interface Line {
  record: Data
  number: number
}

function readSide([first, ...lines]: Line[], file: string): Lock {
  const damaged = (line: Line | undefined): InputError => damagedLock(file, line?.number ?? 1)
  const version = first?.record.lockVersion
  if (typeof version !== 'number') throw damaged(first)
  if (version > LOCK_VERSION) {
    const message = `A newer ns wrote this lock (format ${version}; this one reads ${LOCK_VERSION}). Upgrade: npm install ns-regen@latest.`
    throw new InputError(message, {file, line: first?.number})
  }

  const files = new Map<string, LockedFile>()
  const [templateFiles, setupFiles] = [new Map<string, TemplateFileHashes>(), new Map<string, SetupFile>()]
  const packageKeys = {listed: new Map(), resolved: new Map(), setup: new Map(), template: new Map()}
  const [records, leftFiles]: [Data[], LockedFile[]] = [[], []]
  let template: Data & TemplateRecord = {}
  for (const line of lines) {
    const {record} = line
    const {templateFile, setupFile, ...fields} = record
    const {hash, value} = fields
    const part = OFFER_PARTS.find((name) => isKey(record[`${name}Key`]))
    const [words, lineHashes] = [record.words, record.lines].map((field) => (isText(field) ? field : undefined))
    if (isLockedFile(record)) files.set(record.path, record)
    else if (isData(record.leftFile) && isLockedFile(record.leftFile)) leftFiles.push(record.leftFile)
    else if (isPath(templateFile) && typeof hash === 'string') {
      templateFiles.set(templateFile, {hash, words, lines: lineHashes})
    } else if (isPath(setupFile) && typeof hash === 'string') setupFiles.set(setupFile, {...fields, hash})
    else if (part) packageKeys[part].set(JSON.stringify(record[`${part}Key`]), value)
    else if (isTemplateRecord(record.template)) template = record.template
    else if (version > 1 && isOfLaterKind(record)) records.push(record)
    else throw damaged(line)
  }
  const unknown = Object.fromEntries(entriesOf(template).filter(([key]) => !RECORD_FIELDS.some((own) => own === key)))
  const known = {version, template, files: [...files.values()], templateFiles, setupFiles, packageKeys}
  return {...known, leftFiles, unknown: {template: unknown, records}}
}

/** A record's first field names its kind. */
function isOfLaterKind(record: Data): boolean {
  return Object.keys(record).length > 0 && !RECORD_KINDS.some((kind) => kind in record)
}

function parseRecord(text: string): Data {
  try {
    const record: unknown = JSON.parse(text)
    return isData(record) ? record : {}
  } catch {
    return {}
  }
}

function isText(value: unknown): value is string {
  return typeof value === 'string'
}

// A lock comes with a clone, and its paths get deleted: none may point outside.
function isPath(value: unknown): value is string {
  return isText(value) && isContained(value)
}

function isKey(value: unknown): boolean {
  return isList(value) && value.length > 0 && value.every(isText)
}

function isLockedFile(record: Data): record is Data & LockedFile {
  const {path, id, hash, kind, text, outline, comment, formatted} = record
  const hasContent =
    kind === 'binary' || kind === 'link' || (isText(text ?? outline) && (kind === undefined || kind === 'plain'))
  const hasComment = comment === undefined || (isData(comment) && isText(comment.open) && isText(comment.close))
  const hasFormatted =
    formatted === undefined || (isData(formatted) && isText(formatted.text) && isText(formatted.hash))
  return hasFormatted && isPath(path) && isText(id) && isText(hash) && hasContent && hasComment
}
