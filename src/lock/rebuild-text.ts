import {toLf} from '../common/encoding'
import {isBlank, isWordPart, looseFingerprint} from '../markers/fingerprint'
import {type Atom, bodyFingerprints, parseText, type Syntax} from '../markers/parse-text'
import {findHunks, keysOf} from '../merge/lines/find-hunks'
import {withCodeDirStandIn} from '../merge/regions/code-dir'
import {exactOf, type Fingerprint, type Outline} from './outline'

export interface OldText {
  text: string
  /** Some lines are in neither text any more, and a note stands for each. */
  isPartial?: boolean
}

/** The texts in which the old lines are looked for. */
export interface Clues {
  mine: string
  next?: string
  codeDir?: string
}

type Spelling = Pick<Atom, 'close' | 'joinsNext' | 'open'>

const LONGEST_LINE = 500
const INDENTS = [...Array(41).keys()].flatMap((width) =>
  width > 10 ? ' '.repeat(width) : [' '.repeat(width), '\t'.repeat(width)],
)
const TAGS: Record<string, [start: string, end?: string]> = {
  header: ['file unit:'],
  region: ['custom_start', 'custom_end'],
  removedImport: ['remove_import'],
  replacement: ['start_replacement', 'end_replacement'],
  sectionEnd: ['end_section'],
  sectionStart: ['start_section'],
  strayEnd: ['custom_end'],
  strayStart: ['custom_start'],
}

/** Puts the old text together from the lines, of the user's and of the template's, that its fingerprints recognise. */
export function rebuildText(
  outline: Outline,
  clues: Clues,
  {syntax, placed}: {syntax: Syntax; placed?: boolean},
): OldText {
  const [mine = [], next = []] = [clues.mine, clues.next ?? ''].map((text) => parseText(toLf(text), syntax).atoms)
  const wanted = new Set(outline.fingerprints.flatMap(({key, detail}) => [key, detail?.[0]]))
  const [exactly, loosely, bodies] = [
    new Map<string, Spelling>(),
    new Map<string, Spelling>(),
    new Map<string, string>(),
  ]
  const note = (key: string, spelling: Spelling): void => {
    exactly.set(key + exactOf(spelling), spelling)
    loosely.set(key, spelling)
  }
  for (const line of rewrappedLines(outline.fingerprints, mine)) {
    note(looseFingerprint(line), {open: line, close: '', joinsNext: false})
  }
  for (const atom of [...mine, ...next]) {
    const portable = (text: string, fingerprintOf: (text: string) => string): string =>
      placed && !wanted.has(fingerprintOf(text))
        ? (withCodeDirStandIn(text, clues.codeDir, (found) => wanted.has(fingerprintOf(found))) ?? text)
        : text
    const body = portable(atom.body, (text) => bodyFingerprints(text, syntax)[0])
    const [loose, exact] = bodyFingerprints(body, syntax)
    bodies.set(loose, body).set(loose + exact, body)
    for (const open of earlierFormsOf(atom)) {
      if (!exactly.has(looseFingerprint(open) + exactOf({...atom, open}))) note(looseFingerprint(open), {...atom, open})
    }
    const open = atom.kind === 'line' ? portable(atom.open, looseFingerprint) : atom.open
    note(atom.kind === 'line' ? looseFingerprint(open) : atom.key, {...atom, open})
  }

  let isPartial = false
  const unknown = (what: string): string => (
    (isPartial = true),
    `(${what} that the lock knows only by its fingerprint)`
  )
  const parts = outline.fingerprints.map((fingerprint, index) => {
    const {kind, key, exact, gap, detail: [loose = '', exactBody = ''] = []} = fingerprint
    const found = exactly.get(key + exact) ?? respaced(loosely.get(key), fingerprint) ?? standardMarker(fingerprint)
    const body = found?.close
      ? (bodies.get(loose + exactBody) ?? bodies.get(loose) ?? `\n${unknown('a default')}\n`)
      : ''
    const text = found ? found.open + body + found.close : unknown(`a ${kind}`)
    return '\n'.repeat(gap) + text + (found?.joinsNext || index === outline.fingerprints.length - 1 ? '' : '\n')
  })
  return {text: parts.join('') + '\n'.repeat(outline.tail), isPartial}
}

/** A removed import was an import, and the last item of a list gains or loses its comma when the list changes. */
function earlierFormsOf({kind, open, name}: Atom): string[] {
  if (kind === 'removedImport') return [`${/^\s*/.exec(open)?.[0]}import ${name}`]
  return kind === 'line' ? [open.endsWith(',') ? open.slice(0, -1) : `${open},`] : []
}

/** Spacing that no indentation explains may be in a string, where it is text: such a line is not known. */
function respaced(spelling: Spelling | undefined, {kind, exact}: Fingerprint): Spelling | undefined {
  if (!spelling) return undefined
  const indented = INDENTS.map((indent) => ({...spelling, open: indent + spelling.open.trim()}))
  const mayHaveString = kind === 'line' && /["'`]/.test(spelling.open)
  return indented.find((candidate) => exactOf(candidate) === exact) ?? (mayHaveString ? undefined : spelling)
}

function standardMarker({kind, name}: Fingerprint): Spelling | undefined {
  const [open, close = ''] = (TAGS[kind] ?? []).map((tag) => `/* ns__${tag} ${name} */`)
  return open === undefined ? undefined : {open, close, joinsNext: false}
}

/** The old lines that the user has only broken at other places. Each possible cut is tried. */
function rewrappedLines(old: readonly Fingerprint[], mine: readonly Atom[]): string[] {
  return findHunks(keysOf(old), keysOf(mine)).flatMap(({fromStart, fromEnd, toStart, toEnd}) => {
    const atoms = mine.slice(toStart, toEnd)
    const text = atoms.map(({open}) => open.trim()).join(' ')
    // Breaking a line adds spaces that the old one may not have had.
    const tightened = (line: string): string => line.replace(/(?<=[([]) | (?=[)\].])/g, '')
    const lines: string[] = []
    let position = 0
    for (const {key} of old.slice(fromStart, fromEnd)) {
      const end = endOfLine(text, position, key)
      if (end === undefined) return []
      lines.push(text.slice(position, end).trim())
      position = end
    }
    return position === text.length ? lines.map(tightened) : []
  })
}

function endOfLine(text: string, start: number, key: string): number | undefined {
  for (let end = start + 1; end <= Math.min(text.length, start + LONGEST_LINE); end++) {
    const [last, following] = [text.charCodeAt(end - 1), text.charCodeAt(end)]
    const mayEnd = !isBlank(last) && !(isWordPart(last) && isWordPart(following))
    if (mayEnd && looseFingerprint(text.slice(start, end)) === key) return end
  }
  return undefined
}
