import {isUtf8} from 'node:buffer'
import {firstIndexWhere} from './data'

/** `latin1` is a guess, made when a file has bytes above 127 and none of them forms UTF-8. */
export type Encoding = 'latin1' | 'utf16be' | 'utf16le' | 'utf8' | 'utf8-bom'

export interface Decoded {
  text: string
  encoding: Encoding
}

// A byte that is not UTF-8 is carried as a lone surrogate, which no valid text holds, and so is written back unchanged.
const RAW_BYTE_BASE = 0xdc00
export const RAW_BYTE = /[\uDC80-\uDCFF]/u
const UTF8_MARK = Buffer.from([0xef, 0xbb, 0xbf])

function utf16Of(bytes: Buffer): 'utf16be' | 'utf16le' | undefined {
  if (bytes.length % 2 !== 0) return undefined
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le'
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf16be' : undefined
}

export function isBinary(bytes: Buffer): boolean {
  return utf16Of(bytes) ? decode(bytes).text.includes('\0') : bytes.includes(0)
}

/** Never fails and never loses a byte: `encode` gives the same bytes back. */
export function decode(bytes: Buffer): Decoded {
  const utf16 = utf16Of(bytes)
  if (utf16) {
    const units = utf16 === 'utf16be' ? Buffer.from(bytes).swap16() : bytes
    return {text: units.toString('utf16le', 2), encoding: utf16}
  }
  const marked = bytes[0] === UTF8_MARK[0] && bytes[1] === UTF8_MARK[1] && bytes[2] === UTF8_MARK[2]
  const body = marked ? bytes.subarray(UTF8_MARK.length) : bytes
  if (isUtf8(body)) return {text: body.toString(), encoding: marked ? 'utf8-bom' : 'utf8'}
  const text = decodeMixed(body)
  if (marked) return {text, encoding: 'utf8-bom'}
  return {text, encoding: text.length === body.length ? 'latin1' : 'utf8'}
}

function decodeMixed(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replace(/[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g, (run) => {
      const sequence = Buffer.from(run, 'latin1')
      return isUtf8(sequence)
        ? sequence.toString()
        : String.fromCharCode(...[...sequence].map((byte) => RAW_BYTE_BASE + byte))
    })
}

export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf16le') return Buffer.from(`\uFEFF${text}`, 'utf16le')
  if (encoding === 'utf16be') return Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()
  const marked = encoding === 'utf8-bom' ? `\uFEFF${text}` : text
  const parts = marked.split(encoding === 'latin1' ? /([\x80-\xFF\uDC80-\uDCFF]+)/u : /([\uDC80-\uDCFF]+)/u)
  if (parts.length === 1) return Buffer.from(marked)
  // Node's latin1 keeps the low byte of each unit, which for a carried byte is that byte.
  return Buffer.concat(parts.map((part, index) => Buffer.from(part, index % 2 === 0 ? 'utf8' : 'latin1')))
}

export function toLf(text: string): string {
  return text.includes('\r') ? text.replaceAll('\r\n', '\n') : text
}

export function withLineEnd(lfText: string, lineEnd: string): string {
  return lineEnd === '\n' ? lfText : lfText.replaceAll('\n', lineEnd)
}

/** The line end that most lines of the text have. */
export function lineEndOf(text: string): string {
  if (!text.includes('\r')) return '\n'
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0
  const [crlf, lf] = [count(/\r\n/g), count(/(?<!\r)\n/g)]
  if (crlf + lf === 0) return '\r'
  return crlf >= lf ? '\r\n' : '\n'
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n|\n|\r/g)?.length ?? 0
}

export function lineAt(text: string, offset: number): number {
  return countLineEnds(text.slice(0, offset)) + 1
}

/** `lineAt`, for many offsets in one text that has line feeds. */
export function createLineFinder(text: string): (offset: number) => number {
  const ends = [...text.matchAll(/\n/g)].map(({index}) => index)
  return (offset) => firstIndexWhere(ends, (end) => end >= offset) + 1
}

/** An empty text has no line, and stays empty. */
export function withLastLineEnded(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`
}
