import {withLineEnd} from '../../common/encoding'
import {looseFingerprint} from '../../markers/fingerprint'
import {bodyFingerprints, type Atom} from '../../markers/parse-text'
import type {Sides} from './sides'

/** Stands for `general.codeDir` in generated text, so that the lock is the same wherever the code base lies. */
export const CODE_DIR = '/\uE000codeDir\uE001'

const LONGEST_TEXT = 4000
const LONGEST_PATH = 300
const MOST_STARTS = 24

/** Text of the template's, as it is written into one code base. */
export function localise(text: string, {lineEnd = '\n', codeDir}: {lineEnd?: string; codeDir?: string}): string {
  return withLineEnd(codeDir === undefined ? text : text.replaceAll(CODE_DIR, () => codeDir), lineEnd)
}

/** Recognises the user's lines and defaults that were generated while the code base lay somewhere else. */
export function recogniseCodeDir({old, mine, next}: Sides, here: string | undefined): void {
  const known = new Set([...old, ...next].map(fingerprintOf))
  for (const atom of mine) {
    if (known.has(fingerprintOf(atom))) continue
    const recognise = (text: string, fingerprint: (text: string) => string): string =>
      fingerprint(withCodeDirStandIn(text, here, (found) => known.has(fingerprint(found))) ?? text)
    if (atom.kind === 'line') {
      atom.key = recognise(atom.open, looseFingerprint)
    } else if (atom.kind === 'region' && atom.detail) {
      const loose = recognise(atom.body, (body) => bodyFingerprints(body)[0])
      if (known.has(loose)) atom.detail = [loose, atom.detail[1]]
    }
  }
}

function fingerprintOf({kind, key, detail}: Atom): string {
  return kind === 'region' && detail ? detail[0] : key
}

/** The lock holds no path, so each stretch of the text that could be one is tried as the place. */
export function withCodeDirStandIn(
  text: string,
  here: string | undefined,
  isKnown: (text: string) => boolean,
): string | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  for (const {index: start} of [...text.matchAll(/[A-Za-z]:[\\/]|[\\/]/g)].slice(0, MOST_STARTS)) {
    for (let end = start + 2; end <= Math.min(text.length, start + LONGEST_PATH); end++) {
      const candidate = text.slice(start, end)
      // What follows the present place was added by the user.
      if (/[\r\n]$/.test(candidate) || (here && candidate.slice(0, -1) === here && !/[\w.-]$/.test(candidate))) break
      const placed = text.replaceAll(candidate, CODE_DIR)
      if (isKnown(placed)) return placed
    }
  }
  return undefined
}
