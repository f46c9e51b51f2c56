import {decode, isBinary} from '../common/encoding'
import {contentHash, digest, type Entry, type Tree} from '../common/entry'

export interface TemplateFileHashes {
  hash: string
  /** Of what no formatter changes. A binary file has none, and neither has a lock of format 1. */
  words?: string
}

export function hashOfWords({bytes, link}: Entry): string | undefined {
  return link || isBinary(bytes)
    ? undefined
    : digest(
        decode(bytes)
          .text.toLowerCase()
          .replace(/[\s"'`;,()\\*_|-]+/g, ''),
      ).slice(0, 8)
}

export function hashTemplate(files: Tree): Map<string, TemplateFileHashes> {
  return new Map([...files].map(([file, entry]) => [file, {hash: contentHash(entry), words: hashOfWords(entry)}]))
}
