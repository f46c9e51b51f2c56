import {withLineEnd} from '../common/encoding'
import type {Atom} from '../markers/parse-text'
import {CODE_DIR} from './regions/code-dir'
import {isChanged} from './regions/pair-regions'
import type {MergedAtom} from './regions/sides'

export interface PrintOptions {
  lineEnd: string
  codeDir?: string
  force?: boolean
}

/** Text of the template's, as it is written into this file. */
export function localise(text: string, {lineEnd, codeDir}: PrintOptions): string {
  return withLineEnd(codeDir === undefined ? text : text.replaceAll(CODE_DIR, () => codeDir), lineEnd)
}

/** Prints each atom as the template has it where the template changed it, and as the user has it otherwise. */
export function printAtoms(mergedAtoms: readonly MergedAtom[], options: PrintOptions): string {
  const parts: string[] = []
  let previous: MergedAtom | undefined
  for (const merged of mergedAtoms) {
    const isJoined = previous !== undefined && joins(previous, merged)
    if (previous && !isJoined) parts.push(previous.mine?.lineEnd || options.lineEnd)
    parts.push(isJoined ? '' : blankLinesOf(merged, options), merged.fence ?? textOf(merged, options))
    previous = merged
  }
  return parts.join('')
}

function blankLinesOf({old, mine, next}: MergedAtom, options: PrintOptions): string {
  const takesNext = next && (!mine || options.force || (old && old.gap !== next.gap))
  return takesNext ? localise(next.before, options) : (mine?.before ?? '')
}

/** The side whose spelling and white space the atom takes. */
function spellerOf({old, mine, next}: MergedAtom): Atom | undefined {
  if (!mine || !next) return mine ?? next
  return old && old.exact !== next.exact && mine.kind !== 'removedImport' ? next : mine
}

function textOf(merged: MergedAtom, options: PrintOptions): string {
  const {old, mine, next} = merged
  const speller = options.force && mine?.kind !== 'removedImport' ? next : spellerOf(merged)
  if (!speller) return ''
  const spell = (text: string): string => (speller === mine ? text : localise(text, options))
  if (speller.close === '') return spell(speller.open)
  const isNewDefault = options.force || old?.detail?.join() !== next?.detail?.join()
  const keepsBody = mine && (!next || isChanged(mine, old) || !isNewDefault)
  return spell(speller.open) + (keepsBody ? mine.body : localise(next?.body ?? '', options)) + spell(speller.close)
}

/** Whether two atoms share a line. A side in which they are neighbours knows best. */
function joins(first: MergedAtom, second: MergedAtom): boolean {
  const inSide = (side: 'mine' | 'next'): boolean | undefined =>
    first[side] && first[side].end === second[side]?.start ? first[side].joinsNext : undefined
  const [inMine, inNext] = [inSide('mine'), inSide('next')]
  if (inMine !== undefined && inNext !== undefined) return spellerOf(first) === first.mine ? inMine : inNext
  return inMine ?? inNext ?? Boolean(spellerOf(first)?.joinsNext && spellerOf(second)?.joinsPrevious)
}
