import {looseFingerprint} from '../../markers/fingerprint'
import {bodyFingerprints, type Fingerprint} from '../../markers/parse-text'
import type {Sides} from './sides'

/** Stands for `general.codeDir` in generated text, so that the lock is the same wherever the code base lies. */
export const CODE_DIR = '/\uE000codeDir\uE001'

const LONGEST_TEXT = 4000
const LONGEST_PATH = 300
const MOST_STARTS = 24

/** Recognises the user's lines and defaults that were generated while the code base lay somewhere else. */
export function recogniseCodeDir({old, mine, next}: Sides, here: string | undefined): void {
  const known = new Set([...old, ...next].map(fingerprintOf))
  const isKnown = (fingerprint: string): boolean => known.has(fingerprint)
  for (const atom of mine) {
    if (isKnown(fingerprintOf(atom))) continue
    if (atom.kind === 'line') {
      atom.key = findPlaced(atom.open, here, looseFingerprint, isKnown) ?? atom.key
    } else if (atom.kind === 'region' && atom.detail) {
      atom.detail = [
        findPlaced(atom.body, here, (body) => bodyFingerprints(body)[0], isKnown) ?? atom.detail[0],
        atom.detail[1],
      ]
    }
  }
}

function fingerprintOf({kind, key, detail}: Fingerprint): string {
  return kind === 'region' && detail ? detail[0] : key
}

/** The lock holds no path, so each stretch of the text that could be one is tried as the place. */
function findPlaced(
  text: string,
  here: string | undefined,
  fingerprint: (text: string) => string,
  isKnown: (fingerprint: string) => boolean,
): string | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  for (const {index: start} of [...text.matchAll(/[A-Za-z]:[\\/]|[\\/]/g)].slice(0, MOST_STARTS)) {
    for (let end = start + 2; end <= Math.min(text.length, start + LONGEST_PATH); end++) {
      const candidate = text.slice(start, end)
      // What follows the present place was added by the user.
      if (/[\r\n]$/.test(candidate) || (here && candidate.slice(0, -1) === here && !/[\w.-]$/.test(candidate))) break
      const placed = fingerprint(text.replaceAll(candidate, CODE_DIR))
      if (isKnown(placed)) return placed
    }
  }
  return undefined
}
