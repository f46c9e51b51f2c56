import {withLineEnd} from '../common/encoding'
import type {Atom} from '../markers/parse-text'
import {PLACE} from './regions/code-place'
import {isChanged} from './regions/pair-regions'
import type {Piece} from './regions/sides'

export interface PrintOptions {
  lineEnd: string
  place?: string
  force?: boolean
}

/** Text of the template's, as it is written into this file. */
export function localise(text: string, {lineEnd, place}: PrintOptions): string {
  return withLineEnd(place === undefined ? text : text.replaceAll(PLACE, () => place), lineEnd)
}

/** Prints each piece as the template has it where the template changed it, and as the user has it otherwise. */
export function printPieces(pieces: readonly Piece[], options: PrintOptions): string {
  const parts: string[] = []
  let previous: Piece | undefined
  for (const piece of pieces) {
    const isJoined = previous !== undefined && joins(previous, piece)
    if (previous && !isJoined) parts.push(previous.mine?.lineEnd || options.lineEnd)
    parts.push(isJoined ? '' : blankLinesOf(piece, options), piece.fence ?? textOf(piece, options))
    previous = piece
  }
  return parts.join('')
}

function blankLinesOf({old, mine, next}: Piece, options: PrintOptions): string {
  const takesNext = next && (!mine || options.force || (old && old.gap !== next.gap))
  return takesNext ? localise(next.before, options) : (mine?.before ?? '')
}

/** The side whose spelling and white space the piece takes. */
function spellerOf({old, mine, next}: Piece): Atom | undefined {
  if (!mine || !next) return mine ?? next
  return old && old.exact !== next.exact && mine.kind !== 'removedImport' ? next : mine
}

function textOf(piece: Piece, options: PrintOptions): string {
  const {old, mine, next} = piece
  const speller = options.force && mine?.kind !== 'removedImport' ? next : spellerOf(piece)
  if (!speller) return ''
  const spell = (text: string): string => (speller === mine ? text : localise(text, options))
  if (speller.close === '') return spell(speller.open)
  const isNewDefault = options.force || old?.detail?.join() !== next?.detail?.join()
  const keepsBody = mine && (!next || isChanged(mine, old) || !isNewDefault)
  return spell(speller.open) + (keepsBody ? mine.body : localise(next?.body ?? '', options)) + spell(speller.close)
}

/** Whether two pieces share a line. A side in which they are neighbours knows best. */
function joins(first: Piece, second: Piece): boolean {
  const inSide = (side: 'mine' | 'next'): boolean | undefined =>
    first[side] && first[side].end === second[side]?.start ? first[side].joinsNext : undefined
  const [inMine, inNext] = [inSide('mine'), inSide('next')]
  if (inMine !== undefined && inNext !== undefined) return spellerOf(first) === first.mine ? inMine : inNext
  return inMine ?? inNext ?? Boolean(spellerOf(first)?.joinsNext && spellerOf(second)?.joinsPrevious)
}
