import {decode, isBinary} from '../common/encoding'
import {contentHash, digest, type Entry, type Tree} from '../common/entry'

export interface TemplateFileHashes {
  hash: string
  /** Of what no formatter changes, and then a `.` if the file ends a line. A lock of format 1 has none. */
  words?: string
}

export function hashOfWords({bytes, link}: Entry): string | undefined {
  if (link || isBinary(bytes)) return undefined
  const {text} = decode(bytes)
  return digest(text.toLowerCase().replace(/[\s"'`;,()\\*_|-]+/g, '')).slice(0, 8) + (text.endsWith('\n') ? '.' : '')
}

export function hashTemplate(files: Tree): Map<string, TemplateFileHashes> {
  return new Map([...files].map(([file, entry]) => [file, {hash: contentHash(entry), words: hashOfWords(entry)}]))
}
