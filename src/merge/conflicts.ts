import type {Versions} from './versions'

/** Three versions of one place that cannot be made one. */
export interface Conflict extends Versions {
  /** In the user's file. */
  line: number
  reason: string
  /** Both sides' lines, where joining them would repeat a region. */
  both?: string
}

/** A merged text is a list of these, each of whole lines. */
export type Chunk = Conflict | string

/** The values of git's `merge.conflictStyle`. */
export type ConflictStyle = 'diff3' | 'merge' | 'zdiff3'

export const OPENING_MARKER = '<<<<<<< yours'
export const CONFLICT_MARKER = /^(?:<{7}|>{7})(?: |$)/m

export function isConflict(chunk: Chunk): chunk is Conflict {
  return typeof chunk !== 'string'
}

export function joinChunks(chunks: readonly Chunk[], resolve: (conflict: Conflict) => string): string {
  return chunks.map((chunk) => (isConflict(chunk) ? resolve(chunk) : chunk)).join('')
}

/** Each line with its line feed. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? []
}

/** As in git, only `diff3` keeps between the markers the first and last lines that the two sides share. */
export function withMarkers(conflict: Conflict, style: ConflictStyle): string {
  const [mine, next] = [splitLines(conflict.mine), splitLines(conflict.next)]
  const most = style === 'diff3' ? 0 : Math.min(mine.length, next.length)
  let [above, below] = [0, 0]
  while (above < most && mine[above] === next[above]) above++
  while (above + below < most && mine.at(-1 - below) === next.at(-1 - below)) below++
  const inside = (lines: string[]): string => lines.slice(above, lines.length - below).join('')
  return [
    mine.slice(0, above).join(''),
    `${OPENING_MARKER}\n${inside(mine)}`,
    style === 'merge' ? '' : `||||||| what the template gave\n${conflict.old}`,
    `=======\n${inside(next)}>>>>>>> template\n`,
    mine.slice(mine.length - below).join(''),
  ].join('')
}
