import {countOf, groupBy} from '../../common/data'
import {alignmentOf, findHunks} from '../lines/find-hunks'
import {fieldsOf, isEntry, type Item, type Node, stringOf} from './tree'

/** Keys that tell one map in a list from another, the surest first. */
const NAMING_KEYS = [
  'id',
  'name',
  'key',
  'uses',
  'repo',
  'package-ecosystem',
  'label',
  'title',
  'files',
  'path',
  'source',
  'url',
  'run',
]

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
        if (other && ((isDocuments && removed.length === 1) || areAlike(item.node, other.node))) pair(item, other)
      }
    }
    return {removed: left(removed), added: left(added)}
  })
  return {partners, swaps}
}

/** Two items that the two sides added are one only if they say so: by their value, or by the key that names them. */
export function pairAdditions(mine: readonly Item[], next: readonly Item[], collection: Node): Map<Item, Item> {
  const {partners} = pairItems(mine, next, collection)
  const isOne = ([a, b]: [Item, Item]): boolean =>
    collection.kind === 'map' || collection.isDocuments || !a.node || !b.node || titleOf(a.node) === titleOf(b.node)
  return new Map([...partners].filter(isOne))
}

function repeatedKeys(items: readonly Item[]): string[] {
  return [...countOf(items.filter(isEntry).map(({key}) => key))].flatMap(([key, count]) => (count > 1 ? key : []))
}

function fieldOf(node: Node | undefined, key: string): Node | undefined {
  return node && fieldsOf(node).find((field) => field.key === key)?.node
}

/** With no key, it is what names a Kubernetes object, or a list such as `["plugin", {options}]`. */
function identityOf(node: Node, key: string): string | undefined {
  if (key === 'uses') return fieldOf(node, key)?.value.replace(/@[^@]*$/, '')
  if (key !== '') return fieldOf(node, key)?.value
  if (node.kind === 'list') return node.items.find(isEntry)?.node.value
  const name = fieldOf(fieldOf(node, 'metadata'), 'name')
  return name && `${fieldOf(node, 'kind')?.value} ${name.value}`
}

function titleOf(node: Node): string | undefined {
  for (const key of ['', ...NAMING_KEYS]) {
    const identity = identityOf(node, key)
    if (identity !== undefined) return `${key} ${identity}`
  }
  return undefined
}

/** A list item in a few words, which are the same for two items only if they are one thing. */
export function nameOf(node: Node): string {
  const naming = fieldOf(node, 'id') ?? fieldOf(node, 'name') ?? node
  return stringOf(naming) ?? naming.text.trim().replace(/\s+/g, ' ')
}

/** Whether two collections in one place have half of what they hold in common, or have nothing to be named by. */
function areAlike(a: Node, b: Node): boolean {
  if (a.kind !== b.kind || a.kind === 'scalar') return false
  const isNamed = a.kind === 'list' || titleOf(a) !== undefined || titleOf(b) !== undefined
  const [left, right] = [a, b].map((node) =>
    (node.kind === 'map' ? fieldsOf(node) : node.items.filter(isEntry)).map(
      (item) => item.key + (isNamed ? item.node.value : ''),
    ),
  ) as [string[], string[]]
  const others = new Set(right)
  return 2 * left.filter((part) => others.has(part)).length >= Math.min(left.length, right.length)
}

/** An option of a command may well stand twice in a list, and belongs with the item after it. */
export function isFlag(node: Node | undefined): boolean {
  return node !== undefined && /^--?[a-z][\w-]*$/i.test(stringOf(node) ?? '')
}
