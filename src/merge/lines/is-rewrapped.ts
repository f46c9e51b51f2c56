import {isBlank, isWordPart, looseFingerprint} from '../../markers/fingerprint'
import type {Atom, Fingerprint} from '../../markers/parse-text'
import type {Hunk} from './find-hunks'

const LONGEST_LINE = 500

/**
 * Whether the user's lines are the old ones, broken at other places. The old text is gone, so each possible cut is
 * tried.
 */
export function isRewrapped(
  {fromStart, fromEnd, toStart, toEnd}: Hunk,
  old: readonly Fingerprint[],
  mine: readonly Atom[],
): boolean {
  const [was, is] = [old.slice(fromStart, fromEnd), mine.slice(toStart, toEnd)]
  if (was.length === 0 || is.length === 0 || was.length + is.length === 2) return false
  if (![...was, ...is].every(({kind}) => kind === 'line')) return false
  const text = is.map(({open}) => open.trim()).join(' ')
  let position: number | undefined = 0
  for (const {key} of was) {
    position = endOfLine(text, position, key)
    if (position === undefined) return false
  }
  return position === text.length
}

function endOfLine(text: string, start: number, key: string): number | undefined {
  for (let end = start + 1; end <= Math.min(text.length, start + LONGEST_LINE); end++) {
    const [last, following] = [text.charCodeAt(end - 1), text.charCodeAt(end)]
    const mayEnd = !isBlank(last) && !(isWordPart(last) && isWordPart(following))
    if (mayEnd && looseFingerprint(text.slice(start, end)) === key) return end
  }
  return undefined
}
