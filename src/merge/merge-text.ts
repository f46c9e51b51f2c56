import {countLineEnds, lineEndOf} from '../common/encoding'
import {isStray} from '../markers/find-spans'
import {type Atom, type Outline, type ParsedText, parseText, type Fingerprint, type Syntax} from '../markers/parse-text'
import {weave} from './lines/weave'
import {localise, printAtoms} from './print-atoms'
import {applyRenames} from './regions/apply-renames'
import {recogniseCodeDir} from './regions/code-dir'
import {pairImports} from './regions/pair-imports'
import {holdsCode, pairRegions} from './regions/pair-regions'
import {pairReplacements} from './regions/pair-replacements'
import {liftHeader} from './regions/place-header'
import {type Conflict, type Edit, isUserSlot, type MergedAtom, type Sides} from './regions/sides'

export interface MergeInput {
  old: Outline
  mine: string
  next: string
  syntax?: Syntax
  renames?: ReadonlyMap<string, string>
  /** Whether old or next has the code directory in it, and how next spells it. */
  placed?: boolean
  codeDir?: string
  /** Drop everything of the user's but regions, replacements and removed imports. */
  force?: boolean
}

export interface Merged {
  /** With conflict markers where there are conflicts. Unfit to write if anything is orphaned or broken. */
  text: string
  edits: Edit[]
  conflicts: Conflict[]
  /** Regions and replacements whose code has no place in the result. */
  orphans: Atom[]
  /** Markers whose other half is gone. */
  broken: Atom[]
  /** Replacements and removed imports that hide a change of the template's. */
  overridden: Atom[]
  /** The line of a conflict marker that was in the file already. */
  leftoverConflict?: number
  sides: Sides
}

/** Brings the user's version of a text up to date with the template's. It consumes `old`. */
export function mergeText(input: MergeInput): Merged {
  const force = input.force ?? false
  const [mine, next] = [parseText(input.mine, input.syntax), parseText(input.next, input.syntax)]
  const sides: Sides = {old: input.old.fingerprints, mine: mine.atoms, next: next.atoms}
  const generated = new Set([...sides.old, ...sides.next].map(({key}) => key))
  const unexpected = sides.mine.filter(({key}) => !generated.has(key))

  if (input.placed) recogniseCodeDir(sides, input.codeDir)
  applyRenames(sides, input.renames ?? new Map())
  const restoreHeader = liftHeader(sides, force)
  const overridden = [...pairReplacements(sides), ...pairImports(sides)]
  pairRegions(sides)
  const woven = weave(sides)
  const mergedAtoms = fillSlots(force ? sides.next.map((atom) => ({next: atom})) : woven.mergedAtoms, sides)
  restoreHeader(mergedAtoms)

  const options = {lineEnd: lineEndOf(input.mine), codeDir: input.codeDir, force}
  const tail =
    force || changesTail(input.old, next) || sides.mine.length === 0 ? localise(next.tail, options) : mine.tail
  return {
    text:
      mergedAtoms.length === 0 && !force && sides.mine.length === 0
        ? input.mine
        : printAtoms(mergedAtoms, options) + tail,
    edits: woven.edits.filter(
      ({added, removed}) => removed.length > 0 || added.some(({kind}) => kind !== 'removedImport'),
    ),
    conflicts: woven.conflicts,
    orphans: findOrphans(mergedAtoms, sides),
    broken: unexpected.filter(isStray),
    overridden,
    leftoverConflict: unexpected.find(({open}) => /^(?:<{7}|>{7})(?: |$)/.test(open))?.line,
    sides,
  }
}

function changesTail(old: Outline, next: ParsedText): boolean {
  return old.tail !== countLineEnds(next.tail)
}

function slotsOf<T extends Fingerprint>(fingerprints: T[]): Map<string, T> {
  return new Map(fingerprints.filter(isUserSlot).map((fingerprint) => [fingerprint.key, fingerprint]))
}

/** Finds each slot's three versions by key, so that the user's code goes wherever the slot went. */
function fillSlots(mergedAtoms: MergedAtom[], sides: Sides): MergedAtom[] {
  const [old, mine, next] = [slotsOf(sides.old), slotsOf(sides.mine), slotsOf(sides.next)]
  const placedByTemplate = new Set<string>()
  const settled = new Set<MergedAtom>()
  let fences = 0
  for (const merged of mergedAtoms) {
    if (merged.fence) fences++
    if (fences % 3 !== 0 || !isUserSlot(merged.next ?? merged.mine ?? {kind: 'line'})) continue
    if (merged.next) placedByTemplate.add(merged.next.key)
    else settled.add(merged)
  }
  return mergedAtoms
    .filter((merged) => !(settled.has(merged) && placedByTemplate.has(merged.mine?.key ?? '')))
    .map((merged) => {
      const atom = merged.mine ?? merged.next
      return atom && isUserSlot(atom)
        ? {old: old.get(atom.key), mine: mine.get(atom.key), next: next.get(atom.key)}
        : merged
    })
}

function findOrphans(mergedAtoms: MergedAtom[], sides: Sides): Atom[] {
  const [old, next] = [slotsOf(sides.old), slotsOf(sides.next)]
  const printed = new Set(mergedAtoms.map(({mine}) => mine))
  return sides.mine.filter(
    (atom) =>
      atom.close !== '' &&
      holdsCode(atom, old.get(atom.key)) &&
      (!printed.has(atom) || (old.has(atom.key) && !next.has(atom.key))),
  )
}
