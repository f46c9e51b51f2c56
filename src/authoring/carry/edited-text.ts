// What a project's edits make of the template's text, without its formatting and its custom code.
import {withLastLineEnded} from '../../common/encoding'
import {textOfEntry, type Entry} from '../../common/entry'
import {syntaxOf, type Lock} from '../../lock/lock'
import type {Atom} from '../../markers/parse-text'
import {withoutMarkerLines} from '../../markers/scan-markers'
import {splitLines} from '../../merge/conflicts'
import {readData} from '../../merge/data/read-data'
import {isEdit} from '../../merge/edits/find-edits'
import {findHunks, type Hunk} from '../../merge/lines/find-hunks'
import {mergeText} from '../../merge/merge-text'
import type {Sides} from '../../merge/regions/sides'
import {languageOf, type Language} from '../../merge/syntax/languages'
import {meaningfulSpacing} from '../../merge/syntax/read-lines'
import {isRewritten} from '../../plan/files/rewritten'
import {lockFile} from '../../plan/lock-file'
import type {GeneratedFile} from '../../render/generated-file'

/** In a shorter file, one fix is most of the lines. */
const FEWEST_REWRITTEN = 8

/** `sides` were read from the two texts, each with a closing line feed. */
export function withEditsOnly(given: string, mine: string, {old, mine: atoms}: Sides, language: Language): string {
  const spacingOf = (atom: Atom): string =>
    atom.kind === 'line'
      ? (language.indentationHasMeaning ? indentOf(atom.open) : '') +
        meaningfulSpacing(`${atom.open.trim()}\n`, language)
      : ''
  const [from = [], to = []] = [old, atoms].map((side) => side.map((atom) => `${atom.key} ${spacingOf(atom)}`))
  const isRespaced = ({fromStart, fromEnd, toStart, toEnd}: Hunk): boolean =>
    fromEnd - fromStart === toEnd - toStart &&
    old.slice(fromStart, fromEnd).every(({key}, at) => key === atoms[toStart + at]?.key)

  const hunks: Hunk[] = []
  for (const hunk of findHunks(from, to).filter((one) => isEdit(one, old, atoms) || isRespaced(one))) {
    const last = hunks.at(-1)
    // Lines that two edits wrap in a block were indented as a part of them.
    const isWrapped =
      last !== undefined &&
      old
        .slice(last.fromEnd, hunk.fromStart)
        .every((atom, at) => atom.kind === 'line' && indentOf(atom.open) !== indentOf(atoms[last.toEnd + at]?.open))
    if (isWrapped) Object.assign(last, {fromEnd: hunk.fromEnd, toEnd: hunk.toEnd})
    else hunks.push(hunk)
  }

  const print = (atom: Atom): string => {
    if (atom.kind === 'line' || (atom.close === '' && atom.kind !== 'removedImport')) {
      return mine.slice(atom.start, atom.end)
    }
    const generated = old.find(({key}) => key === atom.key)
    if (generated) return atom.before + given.slice(generated.start + generated.before.length, generated.end)
    return atom.kind === 'region'
      ? atom.before +
          atom.open +
          atom.body.replace(/^[^]*\n|^.*$/, atom.body.includes('\n') ? '\n' : ' ') +
          atom.close +
          (atom.joinsNext ? '' : '\n')
      : ''
  }
  return hunks.reduceRight((text, {fromStart, fromEnd, toStart, toEnd}) => {
    // The blank lines below an edit go with it.
    const [below, myBelow] = [old[fromEnd], atoms[toEnd]]
    const start = old[fromStart]?.start ?? old.at(-1)?.end ?? given.length
    const end = below ? below.start + below.before.length : given.length
    return (
      text.slice(0, start) +
      atoms.slice(toStart, toEnd).map(print).join('') +
      (myBelow?.before ?? mine.slice(atoms.at(-1)?.end)) +
      text.slice(end)
    )
  }, given)
}

/**
 * Makes in the template's own text the edits that were made to its formatted one. Other lines keep their
 * form, and the edited ones take the template's indentation.
 */
function withoutFormatting({raw, formatted, edited}: {raw: string; formatted: string; edited: string}): string {
  if (raw === formatted) return edited
  const [rawLines, lines, editedLines] = [splitLines(raw), splitLines(formatted), splitLines(edited)]
  const hunks = findHunks(lines, editedLines)
  const shiftAbove = (line: number, {withInserted}: {withInserted: boolean}): number =>
    hunks
      .filter(({fromStart, fromEnd}) => fromEnd <= line && (withInserted || fromStart < line))
      .reduce((sum, hunk) => sum + hunk.toEnd - hunk.toStart - (hunk.fromEnd - hunk.fromStart), 0)
  const allCuts = commonCutsOf(lines, rawLines)
  const reindent = reindenterOf(allCuts.map(([line, rawLine]) => [lines[line] ?? '', rawLines[rawLine] ?? '']))
  const cuts = allCuts.filter(([line]) => !hunks.some(({fromStart, fromEnd}) => fromStart < line && line < fromEnd))
  return cuts
    .map(([line, rawLine], index) => {
      const [start, afterInserted] = [false, true].map((withInserted) => line + shiftAbove(line, {withInserted}))
      const isFirstHere = cuts[index - 1]?.[0] !== line
      const [endLine, rawEnd] = cuts[index + 1] ?? [line, rawLine]
      const is =
        endLine === line ? [] : editedLines.slice(afterInserted, endLine + shiftAbove(endLine, {withInserted: false}))
      const near = allCuts.findIndex((cut) => cut[0] === line)
      const body =
        is.join('') === lines.slice(line, endLine).join('')
          ? rawLines.slice(rawLine, rawEnd).join('')
          : reindent(is, near)
      return (isFirstHere ? reindent(editedLines.slice(start, afterInserted), near) : '') + body
    })
    .join('')
}

function indentOf(line = ''): string {
  return /^[ \t]*/.exec(line)?.[0] ?? ''
}

/** Indents formatted lines as the nearest pair shows, of a formatted line and the same in the template's form. */
function reindenterOf(pairs: readonly [string, string][]): (lines: readonly string[], near: number) => string {
  const known = pairs.flatMap((pair, at) =>
    pair.every((line) => line.trim()) ? {at, from: indentOf(pair[0]), to: indentOf(pair[1])} : [],
  )
  const [step] = known.filter(({from}) => from !== '').sort((a, b) => a.from.length - b.from.length)
  const reindent = (line: string, near: number): string => {
    const indent = indentOf(line)
    const [like] = known
      .filter(({from}) => from === indent)
      .sort((a, b) => Math.abs(a.at - near) - Math.abs(b.at - near))
    return (like?.to ?? (step ? indent.replaceAll(step.from, step.to) : indent)) + line.slice(indent.length)
  }
  return (lines, near) => lines.map((line) => (line.trim() ? reindent(line, near) : line)).join('')
}

/** The pairs of line numbers above which two forms of a text have said the same. */
function commonCutsOf(a: readonly string[], b: readonly string[]): [number, number][] {
  const [from = [], to = []] = [a, b].map((lines) =>
    lines.map((line) => line.replace(/[\s;,'"`()]/g, '').toLowerCase()),
  )
  const cuts: [number, number][] = [[0, 0]]
  let [fromAt, toAt] = [0, 0]
  const last = {fromStart: from.length, fromEnd: from.length, toStart: to.length, toEnd: to.length}
  for (const {fromStart, fromEnd, toEnd} of [...findHunks(from, to), last]) {
    while (fromAt < fromStart) cuts.push([++fromAt, ++toAt])
    for (let [said, saidToo] = ['', '']; fromAt < fromEnd || toAt < toEnd;) {
      if (toAt === toEnd || (fromAt < fromEnd && said.length <= saidToo.length)) said += from[fromAt++] ?? ''
      else saidToo += to[toAt++] ?? ''
      if ((said === saidToo && said !== '') || (fromAt === fromEnd && toAt === toEnd)) cuts.push([fromAt, toAt])
    }
  }
  return cuts
}

/** The template's text of a file before and after the project's edits. `formatted` is `raw` in the project's style. */
export function editsOf(
  {raw, formatted: file, mine: entry}: {raw: GeneratedFile; formatted: GeneratedFile; mine: Entry},
  lock: Lock,
): {old: string; next: string; problem?: string; isOwn?: boolean} {
  const mine = withLastLineEnded(textOfEntry(entry))
  // An adopted file may never have had the markers, and has then not deleted them.
  const lacksMarkers = lock.template.adopted && !mine.includes('ns__')
  const given = ({text}: GeneratedFile): string => (lacksMarkers ? withoutMarkerLines(text) : text)
  const [formatted, old] = [withLastLineEnded(given(file)), given(raw)]
  if (mine === formatted) return {old, next: old}
  const {path, codeDir} = file
  const {sides, broken, leftoverConflict} = mergeText({
    old: formatted,
    mine,
    next: formatted,
    path,
    codeDir,
    syntax: syntaxOf(lockFile(file)),
  })
  if (broken.length > 0 || leftoverConflict !== undefined) {
    return {old, next: old, problem: 'It has conflict markers, or a marker without its other half'}
  }
  const language = languageOf(path, formatted)
  const edited = withEditsOnly(formatted, mine, sides, language)
  const next = withoutFormatting({raw: withLastLineEnded(old), formatted, edited})
  const dataOf = (text: string): unknown => language.format && readData(text, language.format)?.value
  if (dataOf(next) !== dataOf(edited)) {
    return {old, next: old, problem: "They would mean something else in the template's layout"}
  }
  const isOwn = sides.old.length >= FEWEST_REWRITTEN && isRewritten({sides})
  return {old, next: old === withLastLineEnded(old) ? next : next.replace(/\n$/, ''), isOwn}
}
