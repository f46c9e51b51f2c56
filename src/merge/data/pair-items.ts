import {countOf, groupBy} from '../../common/data'
import {alignmentOf, findHunks} from '../lines/find-hunks'
import {type Side, SIDES} from '../versions'
import {areAlike, areToldApart, identityOf, isOfOneKind, NAMING_KEYS, runAlike, titleOf} from './name-items'
import {isEntry, type Item, type Node} from './tree'

export interface Pairing {
  /** From an item of the second list to the same item in the first. */
  partners: Map<Item, Item>
  /** Items with no partner that stand in each other's place. */
  swaps: {removed: Item[]; added: Item[]}[]
}

type IdentityOf = (item: Item) => string | undefined

/** Finds the items of two versions of a map or list that are the same item, changed or not. */
export function pairItems(first: readonly Item[], second: readonly Item[], {kind, isDocuments}: Node): Pairing {
  const repeated = new Set([first, second].flatMap((items) => repeatedKeys(items)))
  const exactly = (item: Item): string => {
    if (!item.node) return `comment ${item.head.trimEnd()}`
    const isByKey = kind === 'map' && !repeated.has(item.key) && !item.key.endsWith('[]')
    return isByKey ? `key ${item.key}` : `value ${item.key} ${item.node.value}`
  }
  const partners = new Map<Item, Item>()
  const paired = new Set<Item>()
  const pair = (a: Item | undefined, b: Item | undefined): void => {
    if (!a || !b) return
    partners.set(b, a)
    paired.add(a).add(b)
  }
  const left = (items: readonly Item[]): Item[] => items.filter((item) => !paired.has(item))
  const pairBy = (identityOf: IdentityOf, mayRepeat = false): void => {
    const others = groupBy(left(first), (item) => identityOf(item) ?? '')
    for (const [identity, items] of groupBy(left(second), (item) => identityOf(item) ?? '')) {
      const found = identity === '' ? [] : (others.get(identity) ?? [])
      if (mayRepeat || (items.length === 1 && found.length === 1)) items.forEach((item, at) => pair(found[at], item))
    }
  }

  const hunks = findHunks(first.map(exactly), second.map(exactly))
  alignmentOf(hunks, first.length).forEach((at, index) => pair(first[index], second[at ?? -1]))
  pairBy(exactly, true)
  if (kind === 'list') for (const key of ['', ...NAMING_KEYS]) pairBy(({node}) => node && identityOf(node, key))
  const swaps = hunks.map(({fromStart, fromEnd, toStart, toEnd}) => {
    const [was, is] = [first.slice(fromStart, fromEnd), second.slice(toStart, toEnd)]
    const [removed, added] = [left(was).filter(isEntry), left(is).filter(isEntry)]
    if (kind === 'list' && removed.length === added.length) {
      for (const [at, item] of removed.entries()) {
        const other = added[at]
        if (
          other &&
          (isDocuments && removed.length === 1 ? isOfOneKind(item.node, other.node) : areAlike(item.node, other.node))
        ) {
          pair(item, other)
        }
      }
    }
    for (const item of kind === 'list' ? left(removed) : []) {
      const [step, rival] = left(added).filter((other) => runAlike(item.node, other.node))
      if (!rival) pair(item, step)
    }
    return {removed: left(removed), added: left(added)}
  })
  return {partners, swaps}
}

/** Two items that the two sides added are one only if they say so: by their value, or by the key that names them. */
export function pairAdditions(
  mine: readonly Item[],
  next: readonly Item[],
  sides: Record<Side, Node>,
): Map<Item, Item> {
  const {partners: found} = pairItems(mine, next, sides.mine)
  if (sides.mine.kind === 'map') return found
  const partners = new Map([...found].filter(([a, b]) => a.node?.value === b.node?.value))
  const taken = new Set(partners.values())
  const [left, right] = [mine.filter((item) => !taken.has(item)), next.filter((item) => !partners.has(item))]
  // A file's only document needs no name, but two that have different ones are two.
  const isLone = sides.mine.isDocuments && SIDES.every((side) => sides[side].items.filter(isEntry).length === 1)
  const byTitle = groupBy(left.filter(isEntry), ({node}) => (isLone ? 'lone' : (titleOf(node, true) ?? '')))
  for (const item of right.filter(isEntry)) {
    const title = isLone ? 'lone' : titleOf(item.node, true)
    const twin = byTitle
      .get(title ?? 'none')
      ?.find((other) => !taken.has(other) && !areToldApart(other.node, item.node))
    if (!twin) continue
    partners.set(item, twin)
    taken.add(twin)
  }
  return partners
}

function repeatedKeys(items: readonly Item[]): string[] {
  return [...countOf(items.filter(isEntry).map(({key}) => key))].flatMap(([key, count]) => (count > 1 ? key : []))
}
