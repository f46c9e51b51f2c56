// Fingerprints are stored in locks, so neither function may ever change its result.

const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_'
const [LINE_FEED, RETURN, SPACE] = [10, 13, 32]

export const LOOSE_LENGTH = 7
export const EXACT_LENGTH = 3

export function isBlank(code: number): boolean {
  return code === SPACE || (code >= 9 && code <= RETURN)
}

export function isLineEnd(code: number): boolean {
  return code === LINE_FEED || code === RETURN
}

export function isWordPart(code: number): boolean {
  const letter = code | 32
  return (letter >= 97 && letter <= 122) || (code >= 48 && code <= 57) || code === 95 || code === 36 || code > 127
}

function scramble(state: number): number {
  const mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
  const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35)
  return again ^ (again >>> 16)
}

function digit(bits: number): number {
  return DIGITS.charCodeAt(bits & 63)
}

/** Recognises a text whatever its blank lines, line ends and white space, but for that which separates two words. */
export function looseFingerprint(text: string): string {
  let [low, high] = [0x811c9dc5 | 0, 0x2545f491]
  let previous = 0
  let gap = 0
  for (let index = 0; index < text.length; index++) {
    let code = text.charCodeAt(index)
    if (isBlank(code)) {
      if (gap !== LINE_FEED) gap = isLineEnd(code) ? LINE_FEED : SPACE
      continue
    }
    // A carried byte counts as its Latin-1 letter, so saving a file as Latin-1 is no edit.
    if (code >= 0xdc80 && code <= 0xdcff && (previous < 0xd800 || previous > 0xdbff)) code &= 0xff
    const separates = gap === LINE_FEED ? previous !== 0 : gap === SPACE && isWordPart(previous) && isWordPart(code)
    const unit = separates ? code | (gap << 16) : code
    low = Math.imul(low ^ unit, 0x01000193)
    low ^= low >>> 15
    high = Math.imul(high ^ unit, 0x5bd1e995)
    high ^= high >>> 13
    previous = code
    gap = 0
  }
  const [a, b] = [scramble(low), scramble(high)]
  return String.fromCharCode(
    digit(a),
    digit(a >> 6),
    digit(a >> 12),
    digit(a >> 18),
    digit(b),
    digit(b >> 6),
    digit(b >> 12),
  )
}

/** Tells apart two spacings of a text with one loose fingerprint, and so can be short. */
export function exactFingerprint(text: string): string {
  let state = 0x811c9dc5 | 0
  for (let index = 0; index < text.length; index++) state = Math.imul(state ^ text.charCodeAt(index), 0x01000193)
  const bits = scramble(state)
  return String.fromCharCode(digit(bits), digit(bits >> 6), digit(bits >> 12))
}

export const EMPTY_FINGERPRINT = looseFingerprint('')
