import {countOf} from '../common/data'
import {digest} from '../common/entry'
import {findSpans} from '../markers/find-spans'
import type {Syntax} from '../markers/parse-text'
import {splitLines} from '../merge/conflicts'
import {findHunks} from '../merge/lines/find-hunks'
import {findStretches, textIn} from '../merge/lines/stretches'
import {createSyntaxCheck} from '../merge/syntax/find-faults'
import {languageOf} from '../merge/syntax/languages'
import {mapVersions} from '../merge/versions'

function replaceBodies(text: string, {plain, unusual}: Syntax, bodyOf: (name: string, body: string) => string): string {
  let [replaced, position] = ['', 0]
  for (const {kind, name, bodyStart, bodyEnd} of plain ? [] : findSpans(text, unusual)) {
    if (kind !== 'region') continue
    replaced += text.slice(position, bodyStart) + bodyOf(name, text.slice(bodyStart, bodyEnd))
    position = bodyEnd
  }
  return replaced + text.slice(position)
}

/** The same for two texts that differ only inside their custom regions. */
export function hashOutsideRegions(text: string, syntax: Syntax): string {
  return digest(replaceBodies(text, syntax, () => ''))
}

/** A text whose custom regions hold what they hold in `source`. */
export function withBodiesOf(source: string, text: string, syntax: Syntax): string {
  const bodies = new Map<string, string[]>()
  replaceBodies(source, syntax, (name, body) => (bodies.set(name, [...(bodies.get(name) ?? []), body]), body))
  return replaceBodies(text, syntax, (name, body) => bodies.get(name)?.shift() ?? body)
}

/** Of several forms of the old text, the first of those that have most lines as the user's text has them. */
export function nearestForm<T extends {text: string}>(forms: readonly T[], mine: string): T | undefined {
  const own = countOf(splitLines(mine))
  const distanceOf = ({text}: T): number => {
    const left = new Map(own)
    for (const line of splitLines(text)) left.set(line, (left.get(line) ?? 0) - 1)
    return [...left.values()].reduce((sum, count) => sum + Math.abs(count), 0)
  }
  return forms.map((form) => ({form, distance: distanceOf(form)})).sort((a, b) => a.distance - b.distance)[0]?.form
}

/** With no formatter at hand: the new text, formatted as before wherever the template did not change it. */
export function carryFormatting(path: string, versions: {old: string; formatted: string; next: string}): string {
  const {old, formatted: mine, next} = versions
  const language = languageOf(path, next)
  const lines = mapVersions({old, mine, next}, splitLines)
  const wordsOf = (own: string[]): string[] => own.map((line) => line.replace(/[^\p{L}\p{N}]+/gu, ''))
  const hunks = {mine: findHunks(wordsOf(lines.old), wordsOf(lines.mine)), next: findHunks(lines.old, lines.next)}
  const parts = findStretches(hunks, lines.old.length).map(({ranges, hunks: own}) => {
    const side = own.next.length > 0 ? 'next' : 'mine'
    return {side, text: textIn(lines[side], ranges[side])}
  })
  const text = parts.map((part) => part.text).join('')
  // Two styles do not mix where indentation has meaning, or where a line would go on from one that lost its semicolon.
  const indentsOf = (own: string): string => own.match(/^[ \t]*(?=\S)/gm)?.join('.') ?? ''
  const mayMix = language.indentationHasMeaning
    ? indentsOf(old) === indentsOf(mine)
    : !parts.some(
        (part) =>
          part.side === 'next' &&
          language.blocks === 'brackets' &&
          language.parser &&
          /^\s*(?:[([`+-]|\/[^*/])/.test(part.text),
      )
  return mayMix && !createSyntaxCheck(path, language, {old, mine, next})(text) ? text : next
}

/** A formatter may change layout and order, but no character beyond ASCII. */
export function keepsCharacters(text: string, formatted: string): boolean {
  const [before, after] = [text, formatted].map((own) => (own.match(/[^\0-\x7f\ufeff]/gu) ?? []).sort().join(''))
  return before === after
}
