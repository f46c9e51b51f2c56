import {groupBy} from '../../common/data'
import {otherSide, type Side, SIDES, type Versions} from '../versions'
import {isFlag, subjectOf} from './name-items'
import {pairAdditions, type Pairing, pairItems} from './pair-items'
import type {Item, Node} from './tree'

/** One item, in each version that has it. */
export type Match = Partial<Versions<Item>>

export interface Matching {
  matches: Versions<Match[]>
  /** Whether the two sides changed a list in ways that item by item would hide. */
  clashes: () => boolean
}

export function matchItems(
  old: readonly Item[],
  sides: Record<Side, Node>,
  path: string,
  isLayering: boolean,
): Matching {
  const matchOf = new Map<Item, Match>(old.map((item) => [item, {old: item}]))
  const pairings = {
    mine: pairItems(old, sides.mine.items, sides.mine),
    next: pairItems(old, sides.next.items, sides.next),
  }
  const addedBy = (side: Side): Item[] => sides[side].items.filter((item) => !pairings[side].partners.has(item))
  const twins = pairAdditions(addedBy('mine'), addedBy('next'), sides)
  if (isLayering && sides.mine.kind === 'list') pairRivals(twins, {mine: addedBy('mine'), next: addedBy('next')}, path)
  const matchesOf = (side: Side): Match[] =>
    sides[side].items.map((item) => {
      const match = matchOf.get(pairings[side].partners.get(item) ?? twins.get(item) ?? item) ?? {}
      matchOf.set(item, match)
      return Object.assign(match, {[side]: item})
    })
  const matches = {old: old.map((item) => matchOf.get(item) ?? {}), mine: matchesOf('mine'), next: matchesOf('next')}
  const isOwn = (item: Item, side: Side): boolean => matchOf.get(item)?.[otherSide(side)] === undefined
  return {
    matches,
    clashes: () =>
      splitOptions(matches) || (!isLayering && (areSwappedTwice(pairings, isOwn) || haveRivalItems(matches, path))),
  }
}

/** Both sides put something else in the place of one item. */
function areSwappedTwice(pairings: Record<Side, Pairing>, isOwn: (item: Item, side: Side) => boolean): boolean {
  const swappedBy = (side: Side): Item[] =>
    pairings[side].swaps.flatMap(({removed, added}) => (added.some((item) => isOwn(item, side)) ? removed : []))
  const mine = new Set(swappedBy('mine'))
  return swappedBy('next').some((item) => mine.has(item))
}

/** Between layers, `lint>=3` takes the place of `lint>=2`. Several items about one thing are a range of choices. */
function pairRivals(twins: Map<Item, Item>, added: Record<Side, Item[]>, path: string): void {
  const bySubject = (items: Item[]): Map<string, Item[]> => groupBy(items, ({node}) => subjectOf(node, path))
  const [earlier, later] = [bySubject(added.mine), bySubject(added.next)]
  for (const [subject, [item, another]] of later) {
    const [rival, otherRival] = earlier.get(subject) ?? []
    if (subject !== '' && item && rival && !another && !otherRival) twins.set(item, rival)
  }
}

/** One side has a new version of an item that the other side changed otherwise, added too, or deleted. */
function haveRivalItems({old, mine, next}: Versions<Match[]>, path: string): boolean {
  const changed = [...new Set([...old, ...mine, ...next])].filter((match) => !match.mine || !match.next)
  const bySubject = groupBy(changed, (match) => subjectOf((match.old ?? match.mine ?? match.next)?.node, path))
  bySubject.delete('')
  return [...bySubject.values()].some((group) => {
    const adders = SIDES.filter((side) => group.some((match) => match[side] && !match.old))
    return adders.length === 2 || (adders.length === 1 && group.some((match) => !match.mine && !match.next))
  })
}

/** Both sides added one option, each with a value of its own. */
function splitOptions({mine, next}: Versions<Match[]>): boolean {
  const valuesIn = (matches: Match[]): Map<Match, Match | undefined> =>
    new Map(
      matches.flatMap((match, index) => {
        const following = matches[index + 1]
        const isValue = following && !following.old && !isFlag((following.mine ?? following.next)?.node)
        return !match.old && isFlag(match.mine?.node) && match.next ? [[match, isValue ? following : undefined]] : []
      }),
    )
  const theirs = valuesIn(next)
  return [...valuesIn(mine)].some(([flag, value]) => theirs.get(flag) !== value)
}
