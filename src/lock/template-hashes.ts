import {crc32} from 'node:zlib'
import {decode, isBinary, toLf} from '../common/encoding'
import {contentHash, digest, type Entry, type Tree} from '../common/entry'
import {splitLines} from '../merge/conflicts'

export interface TemplateFileHashes {
  hash: string
  /** Of what no formatter changes, and then a `.` if the file ends a line. A lock of format 1 has none. */
  words?: string
  /** Four characters for each line. They tell whether a later version has an edit that was made in the copy. */
  lines?: string
}

export function hashOfWords({bytes, link}: Entry): string | undefined {
  if (link || isBinary(bytes)) return undefined
  const {text} = decode(bytes)
  return digest(text.toLowerCase().replace(/[\s"'`;,()\\*_|-]+/g, '')).slice(0, 8) + (text.endsWith('\n') ? '.' : '')
}

export function hashTemplate(files: Tree): Map<string, TemplateFileHashes> {
  return new Map(
    [...files].map(([file, entry]) => [
      file,
      {hash: contentHash(entry), words: hashOfWords(entry), lines: hashLines(entry)?.join('')},
    ]),
  )
}

export function hashLines({bytes, link}: Entry): string[] | undefined {
  if (link || isBinary(bytes)) return undefined
  const lines = splitLines(toLf(decode(bytes).text))
  const hashes = Buffer.alloc(3 * lines.length)
  for (const [index, line] of lines.entries()) hashes.writeUIntBE(crc32(line.replace(/\n$/, '')) >>> 8, 3 * index, 3)
  return linesOfRecord({lines: hashes.toString('base64url')})
}

export function linesOfRecord({lines}: Pick<TemplateFileHashes, 'lines'>): string[] | undefined {
  return lines === undefined ? undefined : (lines.match(/.{4}/g) ?? [])
}

/** One hash for a whole copy of a template. */
export function hashOfCopy(hashes: ReadonlyMap<string, TemplateFileHashes>): string {
  return digest(
    [...hashes]
      .map(([file, {hash}]) => `${file.normalize()} ${hash}`)
      .sort()
      .join('\n'),
  )
}
