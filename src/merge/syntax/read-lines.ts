import {splitLines} from '../conflicts'
import {STAND_IN} from '../regions/stand-ins'
import type {Language} from './languages'
import {LineScanner, type ScannedLine} from './scan-lines'

export const NO_PARENT = -1

export interface Line extends ScannedLine {
  /** The index of the line that opens this one's block. A closing bracket is in the block that it closes. */
  parent: number
  /** The same, but for a line such as `} else {` it is the block around the one that it closes. */
  outer: number
  /** Whether it goes on with a statement from the line above, and so may have any indentation. */
  continues: boolean
}

const OPENERS: Record<string, string> = {')': '(', ']': '[', '}': '{'}

/** Follows the brackets of lines that are given in order. */
export class Brackets {
  readonly open: {bracket: string; line: number}[] = []
  /** Closing brackets that closed nothing. */
  readonly stray: {bracket: string; line: number}[] = []

  read({code}: ScannedLine, line: number): void {
    for (const bracket of code.match(/[()[\]{}]/g) ?? []) {
      if (!(bracket in OPENERS)) this.open.push({bracket, line})
      else if (this.open.at(-1)?.bracket === OPENERS[bracket]) this.open.pop()
      else this.stray.push({bracket, line})
    }
  }
}

export function unmatchedBrackets(lines: readonly ScannedLine[]): Brackets['open'] {
  const brackets = new Brackets()
  for (const [index, line] of lines.entries()) brackets.read(line, index)
  return [...brackets.stray, ...brackets.open]
}

/** Splits a text into lines, and finds the parent of each. */
export function readLines(text: string, language: Language): Line[] {
  const [scanner, brackets] = [new LineScanner(language), new Brackets()]
  // Where no parser reads the language, a bracket may as well be prose that is never closed.
  const trustsBrackets = language.blocks === 'brackets' || language.parser === 'python' || language.format === 'toml'
  const lines: Line[] = []
  let [statement, table, isEscaped] = [NO_PARENT, NO_PARENT, false]
  for (const [index, lineText] of splitLines(text).entries()) {
    const scanned = scanner.scan(lineText)
    const code = scanned.code.replace(STAND_IN, '').trim()
    const bracket = brackets.open.at(-1)?.line
    const continues = bracket !== undefined || scanned.startsInString || isEscaped
    let parent = bracket ?? NO_PARENT
    if (bracket === undefined && language.blocks === 'tables') {
      if (!continues && scanned.indent === '' && code.startsWith('[')) table = index
      else parent = table
    } else if (bracket === undefined && language.blocks === 'indentation') {
      parent = continues ? statement : parentByIndentation(lines, statement, {indent: scanned.indent, code})
      if (code !== '' && !continues) statement = index
    }
    const {indent, key, strings, startsInString} = scanned
    const outer = bracket !== undefined && code.charAt(0) in OPENERS ? (lines[bracket]?.outer ?? parent) : parent
    lines.push({text: lineText, indent, key, code, strings, startsInString, parent, outer, continues})
    if (trustsBrackets) brackets.read(scanned, index)
    isEscaped = code.endsWith('\\')
  }
  return lines
}

function parentByIndentation(lines: Line[], above: number, line: Pick<Line, 'code' | 'indent'>): number {
  let parent = above
  for (let other = lines[parent]; other && depthOf(other) >= depthOf(line); other = lines[parent]) parent = other.parent
  return parent
}

/** The items of a YAML list may stand as far left as their key. */
function depthOf({indent, code}: Pick<Line, 'code' | 'indent'>): number {
  return indent.length + (code.startsWith('- ') ? 0.5 : 0)
}

/** The lines that open the blocks around a line, from the inside out. */
export function ancestorsOf(lines: readonly Line[], index: number): number[] {
  const found: number[] = []
  for (let at = lines[index]?.parent ?? NO_PARENT; at !== NO_PARENT; at = lines[at]?.outer ?? NO_PARENT) found.push(at)
  return found
}

export function isBlankLine({key}: ScannedLine): boolean {
  return key === ''
}

export function hasWord(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text)
}

/** Whether the line's place among blocks says anything: a comment may stand anywhere, and one `}` is like another. */
export function isStatement({code, startsInString}: Line): boolean {
  return !startsInString && (hasWord(code) || code.includes('""'))
}

/** The white space that has meaning: that in strings, and each statement's depth where indentation makes blocks. */
export function meaningfulSpacing(text: string, language: Language): string {
  const lines = readLines(text, language)
  const depths: number[] = []
  for (const {parent} of lines) depths.push((depths[parent] ?? -1) + 1)
  return lines
    .flatMap((line, index) => {
      if (line.text.includes('ns__')) return []
      const hasDepth = language.indentationHasMeaning && isStatement(line) && !line.continues
      return [...(hasDepth ? [depths[index]] : []), ...line.strings]
    })
    .join('\n')
}
