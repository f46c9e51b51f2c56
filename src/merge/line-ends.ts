import {lineEndOf, toLf, withLineEnd} from '../common/encoding'
import {splitLines} from './conflicts'
import {alignmentOf, findHunks} from './lines/find-hunks'

export interface LineEnds {
  /** Gives a text line feeds, which are all that the merge knows. */
  normalise: (text: string) => string
  /** Gives a merged text the user's line ends. Where those are mixed, each line of theirs keeps its own. */
  restore: (text: string) => string
}

export function lineEndsOf(mine: string): LineEnds {
  const lineEnd = lineEndOf(mine)
  const normalise = (text: string): string => (lineEnd === '\r' ? toLf(text).replaceAll('\r', '\n') : toLf(text))
  if (withLineEnd(normalise(mine), lineEnd) === mine) return {normalise, restore: (text) => withLineEnd(text, lineEnd)}

  const own = splitLines(mine)
  const plain = own.map(toLf)
  // For a line that moved, as the lines of a region may.
  const spellings = new Map(plain.map((line, index) => [line, own[index]]))
  const restore = (text: string): string => {
    const lines = splitLines(text)
    const inMine = alignmentOf(findHunks(lines, plain), lines.length)
    return lines
      .map((line, index) => own[inMine[index] ?? -1] ?? spellings.get(line) ?? withLineEnd(line, lineEnd))
      .join('')
  }
  return {normalise, restore}
}
