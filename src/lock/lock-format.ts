import {compareText, type Data, isData, isList} from '../common/data'
import {InputError} from '../common/errors'
import {isContained} from '../common/paths'
import {pathOfKey} from '../merge/package/package-keys'
import {damagedLock, type Lock, LOCK_VERSION, type LockedFile} from './lock'

const RECORD_KINDS = ['lockVersion', 'path', 'setupFile', 'setupKey', 'template', 'templateFile', 'templateKey']

/** One JSON record a line, sorted, so that git merges two branches' locks where it can. */
export function writeLock(lock: Lock): string {
  const sorted = <T>(map: ReadonlyMap<string, T>): [string, T][] => [...map].sort(([a], [b]) => compareText(a, b))
  const records = [
    {lockVersion: lock.version, about: 'What the template last produced. Written by ns: commit it, do not edit it.'},
    {template: {category: lock.category, source: lock.source, ...lock.unknown?.template}},
    ...(lock.unknown?.records ?? []),
    ...sorted(lock.templateFiles).map(([templateFile, hash]) => ({templateFile, hash})),
    ...sorted(lock.setupFiles).map(([setupFile, hash]) => ({setupFile, hash})),
    ...sorted(lock.packageKeys.setup).map(([key, value]) => ({setupKey: pathOfKey(key), value})),
    ...sorted(lock.packageKeys.template).map(([key, value]) => ({templateKey: pathOfKey(key), value})),
    ...lock.files.toSorted((a, b) => compareText(a.path, b.path)),
  ]
  return records.map((record) => `${JSON.stringify(record)}\n`).join('')
}

/** One lock, or the two sides of one that a git merge left in conflict. */
export function readLock(text: string, file: string): [Lock] | [Lock, Lock] {
  const [ours, theirs]: [Line[], Line[]] = [[], []]
  let targets = [ours, theirs]
  let isConflicted = false
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (line.startsWith('<<<<<<<')) [targets, isConflicted] = [[ours], true]
    else if (line.startsWith('|||||||')) targets = []
    else if (line.startsWith('=======')) targets = [theirs]
    else if (line.startsWith('>>>>>>>')) targets = [ours, theirs]
    else if (line.trim() !== '') for (const target of targets) target.push({text: line, number: index + 1})
  }
  return isConflicted ? [readSide(ours, file), readSide(theirs, file)] : [readSide(ours, file)]
}

interface Line {
  text: string
  number: number
}

function readSide([first, ...lines]: Line[], file: string): Lock {
  const damaged = (line: Line | undefined): InputError => damagedLock(file, line?.number ?? 1)
  const version = first && parseRecord(first.text).lockVersion
  if (typeof version !== 'number') throw damaged(first)
  if (version > LOCK_VERSION) {
    const message = `A newer ns wrote this lock (format ${version}; this one reads ${LOCK_VERSION}). Upgrade: npm install ns-regen@latest.`
    throw new InputError(message, {file, line: first?.number})
  }

  const files = new Map<string, LockedFile>()
  const [templateFiles, setupFiles] = [new Map<string, string>(), new Map<string, string>()]
  const packageKeys = {template: new Map<string, unknown>(), setup: new Map<string, unknown>()}
  const records: Data[] = []
  let template: Data = {}
  for (const line of lines) {
    const record = parseRecord(line.text)
    const {hash, templateFile, setupFile, templateKey, setupKey, value} = record
    if (isLockedFile(record)) files.set(record.path, record)
    else if (isPath(templateFile) && typeof hash === 'string') templateFiles.set(templateFile, hash)
    else if (isPath(setupFile) && typeof hash === 'string') setupFiles.set(setupFile, hash)
    else if (isKey(templateKey)) packageKeys.template.set(JSON.stringify(templateKey), value)
    else if (isKey(setupKey)) packageKeys.setup.set(JSON.stringify(setupKey), value)
    else if (isTemplateRecord(record.template)) template = record.template
    else if (version > 1 && isOfLaterKind(record)) records.push(record)
    else throw damaged(line)
  }
  const {category, source, ...unknown} = template as Data & Pick<Lock, 'category' | 'source'>
  const known = {version, category, source, files: [...files.values()], templateFiles, setupFiles, packageKeys}
  return {...known, unknown: {template: unknown, records}}
}

function isTemplateRecord(value: unknown): value is Data {
  return isData(value) && [value.category, value.source].every((field) => field === undefined || isText(field))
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
  const {path, id, hash, kind, text, outline, comment} = record
  const hasContent =
    kind === 'binary' || kind === 'link' || (isText(text ?? outline) && (kind === undefined || kind === 'plain'))
  const hasComment = comment === undefined || (isData(comment) && isText(comment.open) && isText(comment.close))
  return isPath(path) && isText(id) && isText(hash) && hasContent && hasComment
}
