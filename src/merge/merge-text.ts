import {countLineEnds, lineEndOf} from '../common/encoding'
import {isStray} from '../markers/find-spans'
import {type Atom, type Outline, type ParsedText, parseText, type Print, type Syntax} from '../markers/parse-text'
import {weave} from './lines/weave'
import {localise, printPieces} from './print-pieces'
import {applyRenames} from './regions/apply-renames'
import {recognisePlaces} from './regions/code-place'
import {pairImports} from './regions/pair-imports'
import {holdsCode, pairRegions} from './regions/pair-regions'
import {pairReplacements} from './regions/pair-replacements'
import {liftHeader} from './regions/place-header'
import {type Conflict, type Edit, isUserSlot, type Piece, type Sides} from './regions/sides'

export interface MergeInput {
  old: Outline
  mine: string
  next: string
  syntax?: Syntax
  renames?: ReadonlyMap<string, string>
  /** Whether old or next has the code directory in it, and how next spells it. */
  placed?: boolean
  place?: string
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
  const sides: Sides = {old: input.old.prints, mine: mine.atoms, next: next.atoms}
  const generated = new Set([...sides.old, ...sides.next].map(({key}) => key))
  const unexpected = sides.mine.filter(({key}) => !generated.has(key))

  if (input.placed) recognisePlaces(sides, input.place)
  applyRenames(sides, input.renames ?? new Map())
  const restoreHeader = liftHeader(sides, force)
  const overridden = [...pairReplacements(sides), ...pairImports(sides)]
  pairRegions(sides)
  const woven = weave(sides)
  const pieces = fillSlots(force ? sides.next.map((atom) => ({next: atom})) : woven.pieces, sides)
  restoreHeader(pieces)

  const options = {lineEnd: lineEndOf(input.mine), place: input.place, force}
  const tail =
    force || changesTail(input.old, next) || sides.mine.length === 0 ? localise(next.tail, options) : mine.tail
  return {
    text: pieces.length === 0 && !force && sides.mine.length === 0 ? input.mine : printPieces(pieces, options) + tail,
    edits: woven.edits.filter(
      ({added, removed}) => removed.length > 0 || added.some(({kind}) => kind !== 'removedImport'),
    ),
    conflicts: woven.conflicts,
    orphans: findOrphans(pieces, sides),
    broken: unexpected.filter(isStray),
    overridden,
    leftoverConflict: unexpected.find(({open}) => /^(?:<{7}|>{7})(?: |$)/.test(open))?.line,
    sides,
  }
}

function changesTail(old: Outline, next: ParsedText): boolean {
  return old.tail !== countLineEnds(next.tail)
}

function slotsOf<T extends Print>(prints: T[]): Map<string, T> {
  return new Map(prints.filter(isUserSlot).map((print) => [print.key, print]))
}

/** Finds each slot's three versions by key, so that the user's code goes wherever the slot went. */
function fillSlots(pieces: Piece[], sides: Sides): Piece[] {
  const [old, mine, next] = [slotsOf(sides.old), slotsOf(sides.mine), slotsOf(sides.next)]
  const placedByTemplate = new Set<string>()
  const settled = new Set<Piece>()
  let fences = 0
  for (const piece of pieces) {
    if (piece.fence) fences++
    if (fences % 3 !== 0 || !isUserSlot(piece.next ?? piece.mine ?? {kind: 'line'})) continue
    if (piece.next) placedByTemplate.add(piece.next.key)
    else settled.add(piece)
  }
  return pieces
    .filter((piece) => !(settled.has(piece) && placedByTemplate.has(piece.mine?.key ?? '')))
    .map((piece) => {
      const atom = piece.mine ?? piece.next
      return atom && isUserSlot(atom)
        ? {old: old.get(atom.key), mine: mine.get(atom.key), next: next.get(atom.key)}
        : piece
    })
}

function findOrphans(pieces: Piece[], sides: Sides): Atom[] {
  const [old, next] = [slotsOf(sides.old), slotsOf(sides.next)]
  const printed = new Set(pieces.map(({mine}) => mine))
  return sides.mine.filter(
    (atom) =>
      atom.close !== '' &&
      holdsCode(atom, old.get(atom.key)) &&
      (!printed.has(atom) || (old.has(atom.key) && !next.has(atom.key))),
  )
}
