import {digest} from '../common/entry'
import {isText, type LockedFile} from '../lock/lock'
import {unusualOf} from '../markers/scan-markers'
import type {GeneratedFile} from '../render/generated-file'

/**
 * The lock's record of a generated file. Its text is packed only for writing, and stays as it is while it is the same.
 */
export function lockFile(file: GeneratedFile, old?: LockedFile): LockedFile {
  const hash = digest(isText(file) ? file.text : (file.copy?.bytes ?? ''))
  const kind = file.kind === 'text' ? undefined : file.kind
  const comment = kind ? undefined : unusualOf(file.delimiters)[0]
  const executable = file.executable || undefined
  const placed = file.codeDir === undefined ? undefined : true
  const locked: LockedFile = {path: file.path, id: file.id, hash, kind, executable, placed, comment, form: file.form}
  if (file.secrets) Object.assign(locked, {once: true, secret: true})
  if (old?.hash !== hash || old.secret !== locked.secret || old.kind !== kind || old.comment?.open !== comment?.open) {
    return locked
  }
  const isInPlace =
    old.path === file.path &&
    old.id === file.id &&
    old.once === undefined &&
    old.skipped === undefined &&
    old.unwritten === undefined &&
    old.form === file.form
  if (isInPlace && old.executable === executable && old.placed === placed && old.comment?.close === comment?.close) {
    return old
  }
  for (const field in old) {
    if (!(field in locked) && !['once', 'secret', 'skipped', 'unwritten'].includes(field)) {
      Object.assign(locked, {[field]: old[field as keyof LockedFile]})
    }
  }
  return locked
}

/** The texts of generated files, by their hash. */
export function textsByHash(files: readonly GeneratedFile[]): Map<string, string> {
  return new Map(files.filter(isText).map(({text}) => [digest(text), text]))
}
