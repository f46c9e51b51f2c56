import {encode, type Encoding} from '../common/encoding'
import {type Entry, fileEntry, type FileKind} from '../common/entry'
import type {Span} from '../markers/find-spans'
import type {Delimiters} from '../markers/scan-markers'
import {localise} from '../merge/regions/code-dir'

export interface GeneratedFile {
  /** What generated it. It stays the same when the path changes. */
  id: string
  /** Its ids under the names that `renamedFrom` gives. */
  formerIds?: string[]
  /** The template's file. */
  source: string
  path: string
  /** The path that the template gives it, where the user has moved it. */
  movedFrom?: string
  kind: FileKind
  executable: boolean
  /** With LF line ends, and a stand-in for the code directory. Empty for a binary file or a link. */
  text: string
  /** A copied file or link, as the template has it. */
  copy?: Entry
  encoding: Encoding
  lineEnd: string
  /** Its line ends and encoding, as the lock is to record them. */
  form?: string
  /** The code directory as this file spells it, if it does. */
  codeDir?: string
  /** The secrets that it prints. Its text has stand-ins for them. */
  secrets?: string[]
  delimiters: Delimiters
  /** The custom regions of `text`. */
  regions: readonly Span[]
}

/** The file as it is written where there was none. */
export function entryOfGenerated(file: GeneratedFile): Entry {
  if (file.copy?.link) return {...file.copy, owner: undefined}
  return fileEntry(file.copy?.bytes ?? encode(localise(file.text, file), file.encoding), file.executable)
}

export function idOf(...parts: string[]): string {
  return parts.map((part) => (/[%:]/.test(part) ? part.replace(/[%:]/g, encodeURIComponent) : part)).join(':')
}

/** For a dynamic file: what is left of its id when its type moves to another unit. */
export function idWithoutUnit(id: string): string | undefined {
  return /^dynamic:[^:]*:(.*)/.exec(id)?.[1]
}
