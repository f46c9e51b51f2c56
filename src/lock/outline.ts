import {countLineEnds} from '../common/encoding'
import {EXACT_LENGTH, exactFingerprint, LOOSE_LENGTH} from '../markers/fingerprint'
import {type Atom, type AtomKind, keyOf, type ParsedText} from '../markers/parse-text'

/** What an outline holds of an atom: enough to recognise it, not to print it. */
export interface Fingerprint extends Pick<Atom, 'detail' | 'key' | 'kind' | 'name'> {
  /** Tells apart two spacings of one key. */
  exact: string
  /** The number of blank lines above. */
  gap: number
}

/** A generated text as fingerprints alone: all that a lock of format 1 has, and of a file that git ignores. */
export interface Outline {
  fingerprints: Fingerprint[]
  /** The number of line ends after the last atom. */
  tail: number
}

// One token an atom. A line is `<loose><exact><gap>`, a marker `<sign><name>:<exact><gap>`; details follow after
// colons.
const SIGNS: Record<Exclude<AtomKind, 'line'>, string> = {
  header: '^',
  region: '=',
  removedImport: '/',
  replacement: '~',
  sectionEnd: ')',
  sectionStart: '(',
  strayEnd: ']',
  strayStart: '[',
}
const KINDS = new Map(Object.entries(SIGNS).map(([kind, sign]) => [sign, kind as AtomKind]))
const TOKEN = /^(?:[\w-]{7}|[\^=/~()[\]][^:]*:)[\w-]{3}\d*(?::[\w-]+:[\w-]+)?$/

export function exactOf({open, close, joinsNext}: Pick<Atom, 'close' | 'joinsNext' | 'open'>): string {
  return exactFingerprint(joinsNext ? `${open}${close}\0` : open + close)
}

export function writeOutline({atoms, tail}: ParsedText): string {
  const tokens = atoms.map((atom) => {
    const {kind, name, key, before, detail} = atom
    const identity = kind === 'line' ? key : `${SIGNS[kind]}${name.replace(/[%: ]/g, encodeURIComponent)}:`
    return `${identity}${exactOf(atom)}${countLineEnds(before) || ''}${detail ? `:${detail[0]}:${detail[1]}` : ''}`
  })
  tokens.push(String(countLineEnds(tail)))
  return tokens.join(' ')
}

/** Returns nothing for a damaged outline. */
export function readOutline(written: string): Outline | undefined {
  const tokens = written.split(' ')
  const tail = tokens.pop() ?? ''
  if (!/^\d+$/.test(tail) || !tokens.every((token) => TOKEN.test(token))) return undefined
  return {fingerprints: tokens.map(readToken), tail: Number(tail)}
}

function readToken(token: string): Fingerprint {
  const kind = KINDS.get(token.charAt(0)) ?? 'line'
  const exactStart = kind === 'line' ? LOOSE_LENGTH : token.indexOf(':') + 1
  const name = kind === 'line' ? '' : token.slice(1, exactStart - 1).replace(/%(?:25|3A|20)/g, decodeURIComponent)
  const rest = token.slice(exactStart + EXACT_LENGTH)
  const [gap, first, second] = rest === '' ? [] : rest.split(':')
  return {
    kind,
    name,
    key: kind === 'line' ? token.slice(0, LOOSE_LENGTH) : keyOf(kind, name),
    exact: token.slice(exactStart, exactStart + EXACT_LENGTH),
    gap: Number(gap ?? 0),
    detail: first && second ? [first, second] : undefined,
  }
}
