import {digest} from '../common/entry'
import type {LockedFile} from '../lock/lock'
import {writeOutline} from '../lock/outline'
import {parseText, type Syntax} from '../markers/parse-text'
import {unusualOf} from '../markers/scan-markers'
import type {GeneratedFile} from '../render/generated-file'

export function isText({kind}: GeneratedFile | LockedFile): boolean {
  return kind !== 'binary' && kind !== 'link'
}

export function sameContent(a: LockedFile, b: LockedFile): boolean {
  return a.hash === b.hash && (a.kind === 'link') === (b.kind === 'link')
}

/** Markers are read as they were when the file was generated: the lock's fingerprints fit no other reading. */
export function syntaxOf(old: LockedFile, next?: LockedFile): Syntax {
  return {plain: old.kind === 'plain', unusual: [old.comment, next?.comment].filter((comment) => comment !== undefined)}
}

/** The lock's record of a generated file. The outline is costly, and is taken from `old` where the text is the same. */
export function lockFile(file: GeneratedFile, old?: LockedFile): LockedFile {
  const hash = digest(isText(file) ? file.text : (file.copy?.bytes ?? ''))
  const kind = file.kind === 'text' ? undefined : file.kind
  const comment = kind ? undefined : unusualOf(file.delimiters)[0]
  // Windows has no executable bit to read, and must not undo the one that others recorded.
  const executable = process.platform === 'win32' ? old?.executable : file.executable || undefined
  const placed = file.codeDir === undefined ? undefined : true
  const locked: LockedFile = {path: file.path, id: file.id, hash, kind, executable, placed, comment}
  if (old?.hash === hash && old.kind === kind && old.comment?.open === comment?.open) locked.outline = old.outline
  else if (isText(file)) locked.outline = writeOutline(parseText(file.text, syntaxOf(locked)))
  return locked
}
