// A data file as a tree that holds all of its text, so that a merge can put the user's own text together again.

export interface Node {
  kind: 'list' | 'map' | 'scalar'
  /** All from the end of the key, or of a list item's dash. */
  text: string
  /** The same for two nodes that hold the same data. */
  value: string
  /** A YAML anchor or tag. It is part of the value. */
  properties: string
  items: Item[]
  /** In brackets and parted by commas, as opposed to one item a line. */
  isFlow?: boolean
  /** A list of YAML documents. */
  isDocuments?: boolean
  /** What stands before the items: `open`, then a comment on that line. `close` follows them. */
  open: string
  note: string
  close: string
  end: number
}

/** A key with its value, an item of a list, or (with no node) a comment on a line of its own. */
export interface Item {
  key: string
  /** The white space in front. */
  before: string
  /** The key up to its colon, a dash, a table's header, or the comment. */
  head: string
  node?: Node
  comma: string
  /** A comment behind the value. */
  after: string
  indent: string
  /** It has no text of its own, only its node's: the keys above the first table, or a run of `[[tables]]`. */
  isBare?: boolean
  offset: number
}

export type Entry = Item & {node: Node}

/** The value of `key:` in YAML, and of `key =` in INI. */
export const NO_VALUE = 'null'

export function isEntry(item: Item): item is Entry {
  return item.node !== undefined
}

export function scalar(text: string, start: number, end: number, value: string): Node {
  return {
    kind: 'scalar',
    text: text.slice(start, end),
    value,
    properties: '',
    items: [],
    open: '',
    note: '',
    close: '',
    end,
  }
}

export function stringValue(text: string): string {
  return `string\n${text}`
}

export function stringOf({kind, value}: Node): string | undefined {
  return kind === 'scalar' && value.startsWith('string\n') ? value.slice('string\n'.length) : undefined
}

export function collectionValue(
  {kind, properties}: Pick<Node, 'kind' | 'properties'>,
  entries: [key: string, value: string][],
): string {
  const parts = entries.map(([key, value]) => `${key.length}:${key}${value.length}:${value}`)
  return `${kind}${properties} ${(kind === 'map' ? parts.sort() : parts).join('')}`
}

export function textOfItem({head, node, after}: Item): string {
  return head + (node?.text ?? '') + after
}

/** A map's entries, with those of its bare items among them. */
export function fieldsOf(node: Node): Entry[] {
  return node.kind === 'map'
    ? node.items.filter(isEntry).flatMap((item) => (item.isBare && item.key === '' ? fieldsOf(item.node) : item))
    : []
}

export function pathBelow(path: string, key: string): string {
  return path === '' || key === '' ? path + key : `${path}.${key}`
}
