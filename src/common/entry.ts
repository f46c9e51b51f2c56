import {hash} from 'node:crypto'
import {decode, isBinary, toLf} from './encoding'

/** A file or a symbolic link, as data. A link's bytes are its target. */
export interface Entry {
  bytes: Buffer
  mode: number
  link: boolean
  /** Of a file that was read from the disk, unless it is this process's user and group. */
  owner?: {uid: number; gid: number}
}

/** `plain` is text in which markers mean nothing. */
export type FileKind = 'binary' | 'link' | 'plain' | 'text'

/** Entries by their path below some root, with `/` as the separator. */
export type Tree = ReadonlyMap<string, Entry>

/** One path's change: `before` is what the plan saw there, and absence is `undefined`. */
export interface Write {
  path: string
  before?: Entry
  after?: Entry
}

export function fileEntry(bytes: Buffer, executable = false): Entry {
  return {bytes, mode: executable ? 0o755 : 0o644, link: false}
}

export function isExecutable(entry: Entry): boolean {
  return !entry.link && (entry.mode & 0o100) !== 0
}

export function withExecutable(mode: number, executable: boolean): number {
  return executable ? mode | 0o100 | ((mode & 0o044) >> 2) : mode & ~0o111
}

export function sameBytes(a: Entry | undefined, b: Entry | undefined): boolean {
  return a && b ? a.link === b.link && a.bytes.equals(b.bytes) : a === b
}

export function digest(content: Buffer | string): string {
  return hash('sha256', content, 'base64url').slice(0, 16)
}

/** A hash that is the same in every checkout, whatever git or an editor did to the line ends. */
export function contentHash(entry: Entry): string {
  return digest(isTextEntry(entry) ? textOfEntry(entry) : entry.bytes)
}

export function isTextEntry({link, bytes}: Entry): boolean {
  return !link && !isBinary(bytes)
}

export function textOfEntry({bytes}: Entry): string {
  return toLf(decode(bytes).text)
}
