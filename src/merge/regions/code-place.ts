import {loosePrint} from '../../markers/fingerprint'
import {bodyPrints, type Print} from '../../markers/parse-text'
import type {Sides} from './sides'

/** Stands for `general.codeDir` in generated text, so that the lock is the same wherever the code base lies. */
export const PLACE = '/\uE000codeDir\uE001'

const LONGEST_TEXT = 4000
const LONGEST_PATH = 300
const MOST_STARTS = 24

/** Recognises the user's lines and defaults that were generated while the code base lay somewhere else. */
export function recognisePlaces({old, mine, next}: Sides, here: string | undefined): void {
  const known = new Set([...old, ...next].map(printOf))
  const isKnown = (print: string): boolean => known.has(print)
  for (const atom of mine) {
    if (isKnown(printOf(atom))) continue
    if (atom.kind === 'line') {
      atom.key = findPlaced(atom.open, here, loosePrint, isKnown) ?? atom.key
    } else if (atom.kind === 'region' && atom.detail) {
      atom.detail = [
        findPlaced(atom.body, here, (body) => bodyPrints(body)[0], isKnown) ?? atom.detail[0],
        atom.detail[1],
      ]
    }
  }
}

function printOf({kind, key, detail}: Print): string {
  return kind === 'region' && detail ? detail[0] : key
}

/** The lock holds no path, so each stretch of the text that could be one is tried as the place. */
function findPlaced(
  text: string,
  here: string | undefined,
  print: (text: string) => string,
  isKnown: (print: string) => boolean,
): string | undefined {
  if (text.length > LONGEST_TEXT) return undefined
  for (const {index: start} of [...text.matchAll(/[A-Za-z]:[\\/]|[\\/]/g)].slice(0, MOST_STARTS)) {
    for (let end = start + 2; end <= Math.min(text.length, start + LONGEST_PATH); end++) {
      const candidate = text.slice(start, end)
      // What follows the present place was added by the user.
      if (/[\r\n]$/.test(candidate) || (here && candidate.slice(0, -1) === here && !/[\w.-]$/.test(candidate))) break
      const placed = print(text.replaceAll(candidate, PLACE))
      if (isKnown(placed)) return placed
    }
  }
  return undefined
}
