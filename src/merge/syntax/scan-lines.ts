import {isBlank, isWordPart} from '../../markers/fingerprint'
import type {Language} from './languages'

/** A line, as far as strings, comments and brackets tell without a parser. */
export interface ScannedLine {
  /** With its line feed. */
  text: string
  /** Empty for a line that starts inside a string, where white space is text. */
  indent: string
  /** The same for two lines that differ only in white space that means nothing. Empty for a blank line. */
  key: string
  /** The line without its comments, and with each string emptied. */
  code: string
  strings: string[]
  startsInString: boolean
}

/** What can start no string or comment in any language. */
const PLAIN = /[^"#'/;<`{}]+/y
const LOOSE_SPACE = /(?<![\w$\x80-\uFFFF]) | (?![\w$\x80-\uFFFF])/g
const REGEX_LITERAL = /\/(?![*/>])(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/\\[\n]){1,500}\//y
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;]|=>|\breturn)$/

/** Reads lines in order, carrying an open string or comment from each to the next. */
export class LineScanner {
  /** What ends the comment or long string that is open. */
  private closer?: string
  /** For each `${` that is open in a template literal, the braces that are open in it. */
  private readonly interpolations: number[] = []
  private readonly isJavaScript: boolean
  private line = blankLine('', false)
  /** What was read since the last string, and is not yet in the key. */
  private spaced = ''
  private lastCode = ''

  constructor(private readonly language: Language) {
    this.isJavaScript = language.parser === 'javascript' || language.parser === 'typescript'
  }

  scan(text: string): ScannedLine {
    const content = text.endsWith('\n') ? text.slice(0, -1) : text
    const startsInString = this.closer !== undefined && this.closer !== this.language.blockComment?.[1]
    this.line = blankLine(text, startsInString)
    ;[this.spaced, this.lastCode] = ['', '']
    // A blank line in a string is text too.
    if (startsInString) this.line.key = '\0'
    let at = this.line.indent.length
    while (at < content.length) {
      at = this.closer === undefined ? this.readCode(content, at) : this.readToCloser(content, at, this.closer)
    }
    this.line.key += this.squeeze(this.spaced).trimEnd()
    return this.line
  }

  private readCode(text: string, at: number): number {
    const {lineComments = [], blockComment, longQuotes = []} = this.language
    PLAIN.lastIndex = at
    if (PLAIN.test(text)) return this.addCode(text, at, PLAIN.lastIndex)
    const char = text.charAt(at)
    const mayComment = at === 0 || this.language.isSpacingFree || isBlank(text.charCodeAt(at - 1))
    if (mayComment && lineComments.some((opener) => text.startsWith(opener, at))) {
      return this.addToKey(text, at, text.length)
    }
    if (blockComment && text.startsWith(blockComment[0], at)) {
      this.closer = blockComment[1]
      return this.addToKey(text, at, at + blockComment[0].length)
    }
    this.closer = longQuotes.find((quote) => text.startsWith(quote, at))
    if (char === '}' && this.interpolations.at(-1) === 0) {
      this.interpolations.pop()
      this.closer = '`'
    }
    const stringEnd = this.closer === undefined ? this.endOfShortString(text, at) : at + this.closer.length
    if (stringEnd !== undefined) return this.addString(text, at, stringEnd)
    if ((char === '{' || char === '}') && this.interpolations.length > 0) {
      this.interpolations.push((this.interpolations.pop() ?? 0) + (char === '{' ? 1 : -1))
    }
    return this.addCode(text, at, at + 1)
  }

  /** A quote that the line does not close is an apostrophe. */
  private endOfShortString(text: string, at: number): number | undefined {
    const char = text.charAt(at)
    if (char === '/' && this.isJavaScript && BEFORE_REGEX.test(this.lastCode.slice(-8))) {
      REGEX_LITERAL.lastIndex = at
      return REGEX_LITERAL.test(text) ? REGEX_LITERAL.lastIndex : undefined
    }
    if (!(this.language.quotes ?? '"\'').includes(char)) return undefined
    if (char === "'" && this.language.parser !== 'python' && isWordPart(text.charCodeAt(at - 1))) return undefined
    if (text[at - 1] === '\\') return undefined
    for (let end = at + 1; end < text.length; end += text[end] === '\\' ? 2 : 1) if (text[end] === char) return end + 1
    return undefined
  }

  private readToCloser(text: string, at: number, closer: string): number {
    const isComment = closer === this.language.blockComment?.[1]
    let end = at
    while (end < text.length && this.closer !== undefined) {
      const interpolates = !isComment && this.isJavaScript && text.startsWith('${', end)
      if (interpolates) this.interpolations.push(0)
      if (interpolates || text.startsWith(closer, end)) this.closer = undefined
      end += interpolates ? 2 : this.closer === undefined ? closer.length : !isComment && text[end] === '\\' ? 2 : 1
    }
    return isComment ? this.addToKey(text, at, end) : this.addString(text, at, end)
  }

  private addCode(text: string, start: number, end: number): number {
    const code = text.slice(start, end)
    this.line.code += code
    this.lastCode = code.trim() || this.lastCode
    return this.addToKey(text, start, end)
  }

  private addToKey(text: string, start: number, end: number): number {
    this.spaced += text.slice(start, end)
    return end
  }

  private addString(text: string, start: number, end: number): number {
    const string = text.slice(start, end)
    this.line.strings.push(string)
    this.line.code += this.lastCode = '""'
    this.line.key += this.squeeze(this.spaced) + string
    this.spaced = ''
    return end
  }

  private squeeze(text: string): string {
    return this.language.isSpacingFree
      ? text.replace(/[ \t]+/g, ' ').replace(LOOSE_SPACE, '')
      : text.replace(/ {2,}/g, ' ')
  }
}

function blankLine(text: string, startsInString: boolean): ScannedLine {
  const indent = startsInString ? '' : (/^[ \t]*/.exec(text)?.[0] ?? '')
  return {text, indent, key: '', code: '', strings: [], startsInString}
}
