// Finds where each line of an output stands in the sources. The sources are rendered once more, with a numbered mark in
// front of each piece of their plain text.
import Handlebars from 'handlebars'
import {orNothing} from '../../common/errors'
import {splitLines} from '../../merge/conflicts'
import {alignmentOf, findHunks} from '../../merge/lines/find-hunks'
import {CODE_DIR} from '../../merge/regions/code-dir'
import type {Escaping} from '../../render/handlebars/create-renderer'
import type {Job} from '../../render/jobs/job'
import {sourceInCopy} from '../../template/template'
import type {Answers, Checkout} from './checkout'

/** Plain text of a source that is printed as it is. It lies within one line. */
export interface Piece {
  source: string
  offset: number
  length: number
  /** Where the line of the output has it. */
  column: number
}

type Stretch = Pick<Piece, 'length' | 'offset'>
type TracedLine = {text: string; pieces: Piece[]}

const MARK = /\uE002(\d+)\uE003/

/** For each line, its pieces. Where several jobs give parts of the text, the last that has a line counts. */
export async function traceLines(
  lines: readonly string[],
  {jobs, escaping}: {jobs: readonly Job[]; escaping?: Escaping},
  checkout: Checkout,
  answers: Answers,
): Promise<Piece[][]> {
  const {template, partials} = (await checkout.rendering(answers)).renderer
  const table: Omit<Piece, 'column'>[] = []
  const files = [...jobs.filter(({isCopied}) => !isCopied).map(({source}) => source), ...partials.values()]
  const marked = [...new Set(files.map((file) => sourceInCopy(template, file)))]
    .filter((source) => checkout.entry(source)?.link === false)
    .map((source) => {
      const text = checkout.text(source)
      const stretches = plainStretchesOf(text)
      const parts = stretches.map((stretch, index) => {
        const mark = `\uE002${table.push({source, ...stretch}) - 1}\uE003`
        return mark + text.slice(markOffset(stretch, text), markOffset(stretches[index + 1], text))
      })
      return [
        source,
        checkout.withText(source, text.slice(0, markOffset(stretches[0], text)) + parts.join('')),
      ] as const
    })
  const rendering = await checkout.rendering(answers, new Map(marked))

  const found = lines.map((): Piece[] => [])
  for (const job of jobs) {
    const source = sourceInCopy(template, job.source)
    const traced = job.isCopied
      ? copiedLines(source, checkout.text(source))
      : splitLines(orNothing(() => rendering.run(job, {codeDir: CODE_DIR, escaping}).text) ?? '').map((line) =>
          readMarks(line, table),
        )
    // Combining two files of JSON adds commas.
    const keyOf = (line: string): string => line.replace(/,?\n?$/, '')
    const hunks = findHunks(
      lines.map(keyOf),
      traced.map(({text}) => keyOf(text)),
    )
    for (const [index, at] of alignmentOf(hunks, lines.length).entries()) {
      if (at !== undefined) found[index] = traced[at]?.pieces ?? []
    }
  }
  return found
}

/** A backslash that escapes the piece stays next to it. */
function markOffset(stretch: Stretch | undefined, text: string): number {
  if (!stretch) return text.length
  return text.startsWith('\\{{', stretch.offset - 1) ? stretch.offset - 1 : stretch.offset
}

function copiedLines(source: string, text: string): TracedLine[] {
  return stretchesOfLines(text, 0).map((stretch) => ({
    text: text.slice(stretch.offset, stretch.offset + stretch.length),
    pieces: [{source, ...stretch, column: 0}],
  }))
}

function readMarks(line: string, table: readonly Omit<Piece, 'column'>[]): TracedLine {
  const traced: TracedLine = {text: '', pieces: []}
  for (const [index, part] of line.split(MARK).entries()) {
    const piece = table[Number(part)]
    if (index % 2 === 0) traced.text += part
    else if (piece) traced.pieces.push({...piece, column: traced.text.length})
  }
  return traced
}

function stretchesOfLines(text: string, start: number): Stretch[] {
  return [...text.matchAll(/[^\n]*\n|[^\n]+/g)].map((line) => ({offset: start + line.index, length: line[0].length}))
}

/** Leaves out the white space that Handlebars strips, and indentation alone: a mark there would change what it does. */
function plainStretchesOf(text: string): Stretch[] {
  const lineStarts = stretchesOfLines(text, 0).map(({offset}) => offset)
  const stretches: Stretch[] = []
  const visitor = new (class extends Handlebars.Visitor {
    override ContentStatement(node: hbs.AST.ContentStatement): void {
      const {value, loc, rightStripped} = node as typeof node & {rightStripped?: boolean}
      const original = node.original as unknown as string
      const lineStart = lineStarts[loc.start.line - 1] ?? 0
      // After a comment, the parser's column is off.
      const isThere = text.startsWith(original, lineStart + loc.start.column)
      const start = isThere ? lineStart + loc.start.column : text.indexOf(`}}${original}`, lineStart) + 2
      const restOfLine = /^[ \t]*\n?/.exec(original)?.[0].length ?? 0
      const lead = !rightStripped ? 0 : original.startsWith(value, restOfLine) ? restOfLine : original.search(/\S/)
      if (text.startsWith(value, start + lead)) stretches.push(...stretchesOfLines(value, start + lead))
    }
  })()
  try {
    visitor.accept(Handlebars.parse(text))
  } catch {
    // A partial that does not parse is one that nothing uses.
    return []
  }
  return stretches
    .filter(({offset, length}) => /[^ \t]/.test(text.slice(offset, offset + length)))
    .sort((a, b) => a.offset - b.offset)
}

/** The first and the last line of each block of a source. */
export function blocksOf(text: string): [first: number, last: number][] {
  const blocks: [number, number][] = []
  const visitor = new (class extends Handlebars.Visitor {
    override BlockStatement(node: hbs.AST.BlockStatement): void {
      blocks.push([node.loc.start.line, node.loc.end.line])
      super.BlockStatement(node)
    }
  })()
  visitor.accept(Handlebars.parse(text))
  return blocks
}
