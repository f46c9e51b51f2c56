import {countLineEnds, lineAt, withLastLineEnded} from '../common/encoding'
import {isStray} from '../markers/find-spans'
import type {Atom, Syntax} from '../markers/parse-text'
import {applyRules, type Subject, type TextMerge} from './apply-rules'
import {type Conflict, CONFLICT_MARKER, joinChunks, OPENING_MARKER} from './conflicts'
import {withoutHeader} from './edits/compare-texts'
import {type Edit, findEdits} from './edits/find-edits'
import {lineEndsOf} from './line-ends'
import {withoutAbsentMarkers} from './regions/absent-markers'
import {applyRenames} from './regions/apply-renames'
import {localise} from './regions/code-dir'
import {Masked} from './regions/mask-markers'
import {pairImports} from './regions/pair-imports'
import {hiddenDefaults, holdsCode, pairRegions} from './regions/pair-regions'
import {pairReplacements} from './regions/pair-replacements'
import {readSides} from './regions/read-sides'
import type {Sides} from './regions/sides'
import {createSyntaxCheck, type SyntaxCheck} from './syntax/find-faults'
import {languageOf} from './syntax/languages'
import {changedOf, mapVersions, type Versions} from './versions'

export interface MergeInput extends Versions {
  /** Its name tells the language. */
  path: string
  syntax?: Syntax
  renames?: ReadonlyMap<string, string>
  /** How the new text spells the code directory, if it does. */
  codeDir?: string
  /** Drop everything of the user's but regions, replacements and removed imports. */
  force?: boolean
  /** The file is the user's own, and `old` is empty. */
  isInTheWay?: boolean
  /** The user has rewritten the file, so only keys arrive. */
  isRewritten?: boolean
  /** `old` was rebuilt with some lines missing. */
  isOldPartial?: boolean
  /** The file may never have had the markers of `old`. */
  mayLackMarkers?: boolean
}

export interface Merged extends TextMerge {
  /** The text in the user's line ends. It is unfit to write if anything is orphaned or broken. */
  print: (resolve: (conflict: Conflict) => string) => string
  check: SyntaxCheck
  edits: Edit[]
  /** Regions and replacements whose code has no place in the result. */
  orphans: Atom[]
  /** Markers whose other half is gone. */
  broken: Atom[]
  /** Replacements, removed imports and filled regions that hide a change of the template's. */
  overridden: Atom[]
  /** The line of a conflict marker that was in the file already. */
  leftoverConflict?: number
  sides: Sides
}

/** Brings the user's version of a text up to date with the template's. */
export function mergeText(input: MergeInput): Merged {
  const {path, force = false} = input
  const {normalise, restore} = lineEndsOf(input.mine)
  const given = mapVersions(input, normalise)
  const ended = mapVersions(given, withLastLineEnded)
  const texts = input.mayLackMarkers && !force ? withoutAbsentMarkers(ended, input.syntax, input.renames) : ended
  const language = languageOf(path, texts.next)
  const reading = {language, syntax: input.syntax, codeDir: input.codeDir}
  const atoms = readSides(texts, reading)
  const generated = new Set([...atoms.old, ...atoms.next].map(({key}) => key))
  const unexpected = atoms.mine.filter(({key}) => !generated.has(key))
  const broken = unexpected.filter(isStray)
  const leftoverConflict = unexpected.find(({open}) => CONFLICT_MARKER.test(open))?.line ?? ownMarkerIn(texts)

  applyRenames(atoms, input.renames ?? new Map())
  const overridden = [...pairReplacements(atoms), ...pairImports(atoms)]
  pairRegions(atoms)
  overridden.push(...hiddenDefaults(atoms))
  const originals = {...mapVersions(texts, (text) => localise(text, reading)), mine: texts.mine}
  const check = createSyntaxCheck(path, language, {...originals, old: input.isOldPartial ? '' : originals.old})
  const sides = mapVersions(atoms, withoutHeader)
  const dropped = droppedSlots(sides)
  const isUnreadable = broken.length > 0 || leftoverConflict !== undefined

  let [merge, damaged]: [TextMerge, Atom[]] = [{chunks: [texts.mine], conflicts: [], remarks: []}, []]
  if (force || (texts.next !== texts.old && !isUnreadable)) {
    const masked = new Masked(texts, atoms, {...reading, force})
    const subject = {...input, language, check, originals}
    merge = force ? forcedMerge(masked.unmask(masked.versions.next), subject) : applyRules(masked, subject)
    damaged = masked.damagedIn(joinChunks(merge.chunks, ({mine}) => mine))
  }
  const ends = force || given.mine === '' ? isEnded(given.next) : changedOf(mapVersions(given, isEnded))
  return {
    ...merge,
    print(resolve) {
      const text = joinChunks(merge.chunks, resolve)
      return restore(ends || text.endsWith('>>>>>>> template\n') ? text : text.replace(/\n$/, ''))
    },
    check,
    edits: outsideConflicts(findEdits(sides), merge.conflicts),
    orphans: [...new Set([...dropped, ...damaged])],
    broken,
    overridden,
    leftoverConflict,
    sides,
  }
}

/** Nothing stops `--force`, but the user's code may not fit what is now around it. */
function forcedMerge(text: string, {check, originals}: Subject): TextMerge {
  const fault = text === originals.next || text === originals.mine ? undefined : check(text)
  const message = `With your regions and replacements in the template's text, the file ${fault}. Fix it.`
  return {chunks: [text], conflicts: [], remarks: fault === undefined ? [] : [{message}]}
}

function isEnded(text: string): boolean {
  return text === '' || text.endsWith('\n')
}

/** Other conflict markers in a region are the user's text, but those that ns wrote there are not. */
function ownMarkerIn({mine, next}: Pick<Versions, 'mine' | 'next'>): number | undefined {
  const at = `\n${mine}`.indexOf(`\n${OPENING_MARKER}\n`)
  return at < 0 || next.includes(OPENING_MARKER) ? undefined : lineAt(mine, at)
}

function droppedSlots({old, mine, next}: Sides): Atom[] {
  const slotsOf = (atoms: Atom[]): Map<string, Atom> =>
    new Map(atoms.flatMap((atom) => (atom.close ? [[atom.key, atom]] : [])))
  const [was, is] = [slotsOf(old), slotsOf(next)]
  return mine.filter((atom) => was.has(atom.key) && !is.has(atom.key) && holdsCode(atom, was.get(atom.key)))
}

function outsideConflicts(edits: Edit[], conflicts: readonly Conflict[]): Edit[] {
  const lines = new Set(
    conflicts.flatMap(({line, mine}) => Array.from({length: countLineEnds(mine) || 1}, (_, below) => line + below)),
  )
  return edits.filter(({line, added}) => !lines.has(line) && !added.some((atom) => lines.has(atom.line)))
}
