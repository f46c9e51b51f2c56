import {groupBy} from '../../common/data'
import {type Atom, parseText, type Syntax} from '../../markers/parse-text'
import type {Language} from '../syntax/languages'
import {meaningfulSpacing} from '../syntax/read-lines'
import type {Versions} from '../versions'
import {CODE_DIR, recogniseCodeDir} from './code-dir'
import type {Sides} from './sides'

export interface Reading {
  language: Language
  syntax?: Syntax
  /** How the new text spells the code directory, if it does. */
  codeDir?: string
}

/** Parses the versions, so that the user's atoms equal the old ones wherever the user changed nothing that counts. */
export function readSides(texts: Versions, {language, syntax, codeDir}: Reading): Sides {
  const old = parseText(texts.old, syntax).atoms
  const next = texts.next === texts.old ? old.map((atom) => ({...atom})) : parseText(texts.next, syntax).atoms
  const sides = {old, mine: parseText(texts.mine, syntax).atoms, next}
  const defaults = groupBy(old.filter(hasBody), identify)
  for (const atom of sides.mine.filter(hasBody)) {
    const isSpacedAlike = (given: Atom): boolean =>
      given.body === atom.body || spacingOf(given, language) === spacingOf(atom, language)
    if (atom.detail && defaults.get(identify(atom))?.some(isSpacedAlike) === false) {
      atom.detail = [`${atom.detail[0]} respaced`, atom.detail[1]]
    }
  }
  if (texts.old.includes(CODE_DIR) || texts.next.includes(CODE_DIR)) recogniseCodeDir(sides, codeDir)
  return sides
}

function hasBody({close}: Atom): boolean {
  return close !== ''
}

function identify({key, detail}: Atom): string {
  return `${key} ${detail?.[0]}`
}

/** A default is the user's once they change white space that has meaning, though that is no edit elsewhere. */
function spacingOf({open, body}: Atom, language: Language): string {
  const indent = /\n([ \t]*)\S/.exec(body)?.[1]
  const depth =
    language.indentationHasMeaning && indent !== undefined ? Math.sign(indent.length - open.search(/\S/)) : 0
  return `${depth} ${meaningfulSpacing(body, language)}`
}
