import {toLf} from '../../common/encoding'
import type {Atom, Syntax} from '../../markers/parse-text'
import {alignmentOf, findHunks, keysOf} from '../lines/find-hunks'
import {CODE_DIR} from '../regions/code-dir'
import {holdsCode, isChanged} from '../regions/pair-regions'
import {readSides} from '../regions/read-sides'
import type {Sides} from '../regions/sides'
import {type Language, languageOf} from '../syntax/languages'
import {meaningfulSpacing} from '../syntax/read-lines'
import {isEdit} from './find-edits'

export interface Comparison {
  /** How many atoms differ, regions whose body differs included. */
  distance: number
  /** Whether the text has an edit, code in a region, or white space of the user's that has meaning. */
  hasUserWork: boolean
}

/** Compares a text with what the template once gave, overlooking what is not an edit. */
export function compareTexts(generated: string, text: string, path: string, syntax?: Syntax): Comparison {
  const language = languageOf(path, generated)
  const sides = readSides({old: generated, mine: toLf(text), next: generated}, {language, syntax})
  const [old, mine] = [withoutHeader(sides.old), withoutHeader(sides.mine)]
  const allHunks = findHunks(keysOf(old), keysOf(mine))
  const hunks = allHunks.filter((hunk) => isEdit(hunk, old, mine))
  const oldOf = new Map(alignmentOf(allHunks, old.length).map((at, index) => [mine[at ?? -1], old[index]]))
  const regions = mine.filter(({close}) => close !== '').map((atom) => ({atom, was: oldOf.get(atom)}))
  const changedAtoms = hunks.reduce((sum, hunk) => sum + hunk.fromEnd - hunk.fromStart + hunk.toEnd - hunk.toStart, 0)
  return {
    distance: changedAtoms + regions.filter(({atom, was}) => isChanged(atom, was)).length,
    hasUserWork: hunks.length > 0 || regions.some(({atom, was}) => holdsCode(atom, was)) || isRespaced(sides, language),
  }
}

/** Whether the user changed white space that has meaning, outside the regions. */
export function isRespaced({old, mine}: Sides, language: Language): boolean {
  const placed = new Set(old.filter(({open}) => open.includes(CODE_DIR)).map(({key}) => key))
  const spacingOf = (atoms: Atom[]): string => {
    const lines = atoms.filter(({kind, key}) => kind === 'line' && !placed.has(key))
    return meaningfulSpacing(lines.map(({open}) => `${open}\n`).join(''), language)
  }
  return spacingOf(old) !== spacingOf(mine)
}

export function withoutHeader(atoms: readonly Atom[]): Atom[] {
  return atoms.filter(({kind}) => kind !== 'header')
}
