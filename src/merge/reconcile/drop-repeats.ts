import {firstIndexWhere} from '../../common/data'
import {createLineFinder} from '../../common/encoding'
import {alignmentOf, findHunks, keysOf} from '../lines/find-hunks'
import {hasStandIn} from '../regions/stand-ins'
import {type Definition, definitionsIn} from '../syntax/definitions'
import type {Language} from '../syntax/languages'
import {hasWord, isBlankLine, type Line, NO_PARENT, readLines, unmatchedBrackets} from '../syntax/read-lines'
import {scopesOf} from '../syntax/scopes'
import {mapVersions, type Side, type Versions} from '../versions'
import type {Reconciled} from './reconciled'

/** Whole lines that one side added to a block of the old text. */
interface Addition {
  /** The same for two that are alike, and in the same block. */
  key: string
  lines: Line[]
  /** The old line above which it stands. */
  place: number
  /** A `statement` may be meant to stand twice, and an `ordered` one must stand above its uses. An `exception` must stand below its pattern. */
  kind: 'exception' | 'free' | 'ordered' | 'statement'
}

const IMPORT = /^(?:@?import|from|use|using|require|#include)\b/

/** An addition that both sides made alike, at different places, stands once: the user's, unless order matters. */
export function dropRepeats(versions: Versions, path: string, language: Language): Reconciled {
  // In an ignore file, order matters only where there are exceptions.
  const hasExceptions = language.format === 'ignore' && /^!/m.test(versions.mine + versions.next)
  if (language.format && !hasExceptions) return {versions, remarks: []}
  const lines = mapVersions(versions, (text) => readLines(text, language))
  const defined = mapVersions(versions, (text) => definitionsIn(text, path, language))
  const additionsOf = (side: Side): Addition[] =>
    findAdditions({old: lines.old, own: lines[side]}, {old: defined.old, own: defined[side]}, language)

  const mine = new Map(
    additionsOf('mine')
      .reverse()
      .map((addition) => [addition.key, addition]),
  )
  const dropped = new Set<Line>()
  const remarks: string[] = []
  for (const next of mine.size > 0 ? additionsOf('next') : []) {
    const twin = mine.get(next.key)
    // Beside other elements, the lines of an XML element cannot be told from theirs.
    const isMerged = twin?.place === next.place && language.parser !== 'xml'
    if (!twin || isMerged || [...twin.lines, ...next.lines].some((line) => dropped.has(line))) continue
    mine.delete(next.key)
    const isBetterPlaced =
      next.kind === 'ordered' ? next.place < twin.place : next.kind === 'exception' && next.place > twin.place
    const repeated = isBetterPlaced ? twin : next
    if (next.kind !== 'statement') for (const line of repeated.lines) dropped.add(line)
    if (twin.place === next.place) continue
    const outcome = next.kind === 'statement' ? 'Both were kept, so check them.' : 'It was kept once.'
    remarks.push(
      `You and the template both added "${next.lines.find(({key}) => hasWord(key))?.text.trim()}". ${outcome}`,
    )
  }
  return {
    versions: mapVersions(lines, (own) => own.flatMap((line) => (dropped.has(line) ? [] : line.text)).join('')),
    remarks,
  }
}

function findAdditions(
  {old, own}: Record<'old' | 'own', Line[]>,
  defined: Record<'old' | 'own', Definition[]>,
  language: Language,
): Addition[] {
  const hunks = findHunks(keysOf(own), keysOf(old))
  const [inOld, headings] = [alignmentOf(hunks, own.length), headingsOf(own, language)]
  const [knownLines, knownNames] = [new Set(keysOf(old)), new Set(defined.old.map(({name}) => name))]
  const lineAt = createLineFinder(own.map(({text}) => text).join(''))
  const named = defined.own
    .filter(({name, within}) => !knownNames.has(name) && (within === undefined || knownNames.has(within)))
    .map(
      ({name, start, end, isOrdered}) =>
        ({name, from: lineAt(start) - 1, to: lineAt(end), kind: isOrdered ? 'ordered' : 'free'}) as const,
    )
  const single = hunks.flatMap(({fromStart, fromEnd}) =>
    own.slice(fromStart, fromEnd).flatMap(({text, key}, offset) => {
      const stands = language.format
        ? /^[^#\s]/.test(text)
        : IMPORT.test(text) && language.blocks !== 'none' && !/[,\\]\s*$/.test(text)
      const [from, kind] = [fromStart + offset, text.startsWith('!') ? 'exception' : 'ordered'] as const
      return stands && !knownLines.has(key) ? {name: 'line', from, to: from + 1, kind} : []
    }),
  )
  const others = (language.format ? [] : hunks).flatMap(({fromStart: from, fromEnd: to}) => {
    const worded = own.slice(from, to).filter(({key}) => hasWord(key))
    const [first] = worded
    if (!first || language.parser === 'xml' || worded.some(({key}) => knownLines.has(key))) return []
    const declares =
      worded.every(({text}) => IMPORT.test(text)) ||
      (first.indent === '' &&
        language.blocks === 'brackets' &&
        /^(?:export |const |let |var |class |func|fn )/.test(first.code))
    const isProse = language.blocks === 'none' && /\w\W+\w/.test(first.text)
    return {name: '', from, to, kind: isProse ? 'free' : declares ? 'ordered' : 'statement'} as const
  })

  return [...named, ...others, ...single].flatMap(({name, from, to, kind}) => {
    const [lines, hunk] = [own.slice(from, to), hunks[firstIndexWhere(hunks, ({fromEnd}) => fromEnd > from)]]
    const written = lines.filter((line) => !isBlankLine(line))
    const parent = written[0]?.parent ?? NO_PARENT
    const block = parent === NO_PARENT ? headings[from] : inOld[parent]
    const isWhole =
      unmatchedBrackets(written).length === 0 &&
      !written.some(({key, startsInString}) => hasStandIn(key) || startsInString)
    const isAdded = hunk !== undefined && hunk.fromStart < to && hunk.toStart === hunk.toEnd && block !== undefined
    return isWhole && isAdded
      ? {key: [name, block, ...keysOf(written)].join('\n'), lines, place: hunk.toStart, kind}
      : []
  })
}

/** For each line, the heading of prose or the scope of code that it stands under. */
function headingsOf(lines: readonly Line[], {blocks, format}: Language): string[] {
  if (blocks !== 'none' || format) return scopesOf(lines.map(({text}) => text))
  let heading = ''
  return lines.map(({text}, index) => {
    const above = heading
    if (/^#+ /.test(text)) heading = text
    else if (/^[=~-]{3,}\s*$/.test(text)) heading = lines[index - 1]?.text ?? ''
    return above
  })
}
