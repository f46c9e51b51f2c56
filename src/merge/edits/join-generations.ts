import {type Atom, parseText, type Syntax, textOf} from '../../markers/parse-text'
import {findHunks, type Hunk, keysOf} from '../lines/find-hunks'

export interface Generations {
  /** What the template gave on the branch that is nearest to the user's text, and on the others. */
  nearest: string
  others: readonly string[]
  /** What it gives now. */
  next: string
  mine: string
}

/**
 * After a git merge, a file has lines that were generated on several branches. This gives the old text in which they all
 * stand as they do in the user's, so that only what no branch generated is left as an edit.
 */
export function joinGenerations({nearest, others, next, mine}: Generations, syntax: Syntax): string {
  const {atoms: base, tail} = parseText(nearest, syntax)
  const [own = [], fresh = [], ...rivals] = [mine, next, ...others].map((text) => parseText(text, syntax).atoms)
  const generated = new Map([fresh, ...rivals, base].flat().map((atom) => [likenessOf(atom), atom]))
  const inBase = new Set(base.map(likenessOf))
  const inRivals = rivals.map((atoms) => new Set(atoms.map(likenessOf)))
  const isGenerated = (atom: Atom): boolean => generated.has(likenessOf(atom))
  const isTelling = (atom: Atom): boolean => isGenerated(atom) && !inBase.has(likenessOf(atom))
  // A region stands with its default.
  const asGenerated = (atom: Atom): Atom =>
    atom.close ? {...(generated.get(likenessOf(atom)) ?? atom), before: atom.before} : atom

  const take = ({fromStart, fromEnd, toStart, toEnd}: Hunk): Atom[] => {
    const [removed, added] = [base.slice(fromStart, fromEnd), own.slice(toStart, toEnd)]
    const inHunk = new Set(added.map(likenessOf))
    const isRespelt = (atom: Atom): boolean => inHunk.has(likenessOf(atom))
    const deleted = removed.filter((atom) => !isRespelt(atom) && inRivals.every((keys) => keys.has(likenessOf(atom))))
    // A `}` is like any other, and is the template's only among lines that surely are.
    const isWhole = added.every(isGenerated) && (added.some(isTelling) || removed.some(isRespelt))
    const wasThere = new Set(removed.map(likenessOf))
    const accepted = added.filter((atom) => isWhole || isTelling(atom) || wasThere.has(likenessOf(atom)))
    return [...deleted, ...accepted.map(asGenerated)]
  }
  const joined: Atom[][] = []
  let at = 0
  for (const hunk of findHunks(keysOf(base), keysOf(own))) {
    joined.push(base.slice(at, hunk.fromStart), take(hunk))
    const [following, theirs] = [base[hunk.fromEnd], own[hunk.toEnd]]
    if (following && theirs) following.before = theirs.before
    at = hunk.fromEnd
  }
  const lines = [...joined.flat(), ...base.slice(at)].map(
    (atom) => atom.before + textOf(atom) + (atom.joinsNext ? '' : '\n'),
  )
  return lines.join('').replace(/\n$/, '') + tail
}

/** Whoever joins two lists adds or drops a comma. */
function likenessOf({kind, key, open}: Atom): string {
  return kind === 'line' ? open.replace(/\s+|,\s*$/g, '') : key
}
