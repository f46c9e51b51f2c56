import {countOf} from '../../common/data'
import {mergeCleanly} from '../lines/merge-like-git'
import type {DataFormat} from '../syntax/languages'
import {changedOf, mapVersions, type Side, type Versions} from '../versions'
import {type Match, matchItems} from './match-items'
import {nameOf} from './name-items'
import {orderItems} from './order-items'
import {type MergedItem, printCollection} from './print-collection'
import {collectionValue, isEntry, type Item, NO_VALUE, type Node, pathBelow, stringOf, textOfItem} from './tree'

export interface KeyConflict {
  path: string
  /** As the files spell them. */
  values: Partial<Versions>
  /** In the user's text. */
  offset: number
}

export interface MergedNode {
  text: string
  /** What `text` must hold when it is read again. */
  value: string
}

interface Place {
  path: string
  offset: number
  indent: Record<Side, string>
}

type Nodes = Record<Side, Node> & {old?: Node}

interface Occasion {
  /** The two sides are layers, the later laid over the earlier, and have no old version. */
  isLayering?: boolean
  /** The user has rewritten the file. A map in which none of the template's keys is left gets no new ones. */
  isRewritten?: boolean
}

/** Lists in which an item means nothing without its position. */
const COMMAND = /(?:^|\.)(?:args|arguments|cmd|commands?|entrypoint|script|test)$/i

/** Merges trees. Where they conflict it notes that, and takes the version that it prefers. */
export class NodeMerger {
  readonly conflicts: KeyConflict[] = []

  constructor(
    private readonly format: DataFormat,
    private readonly reindent: (text: string, from: string, to: string) => string,
    private readonly prefer: keyof Versions,
    private readonly occasion: Occasion,
  ) {}

  merge(nodes: Nodes, place: Place): MergedNode {
    const {old, mine, next} = nodes
    if (next.text === old?.text || next.text === mine.text) return mine
    if (mine.text === old?.text) return this.inUsersPlace(next, mine, place)
    if (this.occasion.isRewritten && place.path !== '' && old && hasOtherKeys(mine, old)) return mine
    const isUntouched = mine.value === old?.value && !hasOwnWords(mine.text, old.text)
    const isSettled = next.value === mine.value || next.value === old?.value
    if (goByItem(nodes) && (mine.isFlow === next.isFlow || !(isUntouched || isSettled))) {
      return this.mergeCollections(nodes, place) ?? this.conflictOf(nodes, place)
    }
    if (isSettled) return mine
    if (isUntouched) return this.inUsersPlace(next, mine, place)
    return this.mergeLongStrings(nodes, place) ?? this.conflictOf(nodes, place)
  }

  private inUsersPlace({text, value}: Node, mine: Node, {indent}: Place): MergedNode {
    const space = /^[ \t]*(?=\S)/.exec(mine.text)?.[0]
    const moved = this.reindent(text, indent.next, indent.mine)
    return {text: space === undefined ? moved : moved.replace(/^[ \t]*(?=\S)/, space), value}
  }

  private conflictOf(nodes: Nodes, place: Place): MergedNode {
    const {old, mine, next} = nodes
    this.conflicts.push({...place, values: {old: old?.text, mine: mine.text, next: next.text}})
    return this.prefer === 'mine' ? mine : this.inUsersPlace(nodes[this.prefer] ?? {...mine, text: ''}, mine, place)
  }

  /** A script in a YAML block merges where git would merge its lines. */
  private mergeLongStrings({old, mine, next}: Nodes, place: Place): MergedNode | undefined {
    if (!old || [old, mine, next].some((node) => !stringOf(node)?.includes('\n'))) return undefined
    const value = mergeCleanly({old: old.value, mine: mine.value, next: next.value})
    const text = mergeCleanly({old: old.text, mine: mine.text, next: this.inUsersPlace(next, mine, place).text})
    return value === undefined || text === undefined ? undefined : {text, value}
  }

  private mergeCollections({old, mine, next}: Nodes, place: Place): MergedNode | undefined {
    const isList = mine.kind === 'list' && this.format !== 'ignore'
    const {matches, clashes} = matchItems(old?.items ?? [], {mine, next}, place.path, this.occasion.isLayering === true)
    // A later layer's step must not get ahead of those that it relies on.
    const order = orderItems(matches, this.occasion.isLayering ? (isList ? 'all' : 'top') : 'none')
    const areRivals =
      !old && mine.value !== next.value && [mine, next].some((list) => isTuple(list) || isCommand(list, place.path))
    if (isList && (order.isContested || areRivals || clashes())) return undefined
    const takesProperties = mine.properties !== next.properties && next.properties !== (old?.properties ?? '')
    if (takesProperties && (mine.properties !== (old?.properties ?? '') || mine.isFlow !== next.isFlow)) {
      return undefined
    }

    const indent = indentOfItems(mine, next, (text) => this.reindent(text, place.indent.next, place.indent.mine))
    const shift = (text: string): string => this.reindent(text, indent.next, indent.mine)
    const entries: [string, string][] = []
    const items: MergedItem[] = []
    let {offset} = place
    for (const match of order.matches) {
      const {key, node} = (match.mine ?? match.next) as Item
      offset = match.mine?.offset ?? offset
      const step = mine.kind === 'map' || !node || (mine.isDocuments && matches.mine.length < 2) ? key : undefined
      const path =
        step === undefined ? `${place.path}[${nameOf(node as Node).slice(0, 40)}]` : pathBelow(place.path, step)
      const item = this.mergeItem(match, {mine, next}, {path, offset, indent})
      // Only the first document may do without the line that starts one.
      const needsStart =
        item && mine.isDocuments && entries.length > 0 && item.value !== undefined && !item.head.includes('\n---')
      if (item) items.push(needsStart ? {...item, head: `${item.head}\n---`} : item)
      if (item?.value !== undefined) entries.push([key, item.value])
    }
    const {open: opener, properties} = takesProperties ? next : mine
    // A YAML key with nothing below it would be null.
    const isEmptied = this.format === 'yaml' && !mine.isFlow && entries.length === 0 && place.path !== ''
    const open = opener + (isEmptied ? (isList ? ' []' : ' {}') : '')
    const note = mergeComments({old: old?.note ?? '', mine: mine.note, next: next.note})
    return {
      text: printCollection(items, {mine, next, open, note, indent: indent.mine, shift}),
      value: collectionValue({kind: mine.kind, properties}, entries),
    }
  }

  private mergeItem(
    match: Match,
    within: Record<Side, Node>,
    place: Place,
  ): (MergedItem & {value?: string}) | undefined {
    const {old, mine, next} = match
    if (mine?.node && next?.node) {
      const indent = {mine: mine.indent, next: next.indent}
      const {text, value} = this.merge({old: old?.node, mine: mine.node, next: next.node}, {...place, indent})
      const heads = {old: old?.head ?? next.head, mine: mine.head, next: next.head}
      const after = mergeComments({old: old?.after ?? '', mine: mine.after, next: next.after})
      const head = within.mine.isFlow === within.next.isFlow ? mergeHeads(heads) : mine.head
      // A comment cannot follow a value of several lines, such as a YAML block.
      if (after === '' || text === mine.node.text || !text.includes('\n') || next.node.isFlow || after === next.after) {
        return {...match, head, text, value, after}
      }
    } else {
      const kept = (mine ?? next) as Item
      if (!old || (mine && next)) return this.copy(match, kept, within, place)
      const isUntouched =
        kept.node?.value === old.node?.value && !hasOwnWords(mine ? textOfItem(mine) : '', textOfItem(old))
      if (isUntouched) return undefined
    }
    this.conflicts.push({...place, values: mapVersions({old, mine, next}, (item) => item && textOfItem(item))})
    const preferred = match[this.prefer]
    return preferred && this.copy(match, preferred, within, place)
  }

  private copy(match: Match, item: Item, within: Record<Side, Node>, {indent}: Place): MergedItem & {value?: string} {
    const {head, node, after} = item
    if (item === match.mine) return {...match, head, text: node?.text, value: node?.value, after}
    const text = node && this.reindent(node.text, item.indent, indent.mine)
    const copied = {...match, head: this.reindent(head, item.indent, indent.mine), text, value: node?.value, after}
    if (text === undefined || within.mine.kind === 'map' || within.mine.isFlow === within.next.isFlow) return copied
    return within.mine.isFlow ? {...copied, head: '', text: text.trimStart()} : {...copied, head: '-', text: ` ${text}`}
  }
}

function isCommand({items}: Node, path: string): boolean {
  return COMMAND.test(path) && items.every(({node}) => node?.kind !== 'map')
}

/** A list such as `["error", "always"]`, `[2, "never"]` or `["plugin", {options}]`, whose items have their meaning by place. */
function isTuple({items}: Node): boolean {
  const [first, second] = items.filter(isEntry).map(({node}) => node)
  if (first?.kind !== 'scalar') return false
  const word = stringOf(first)
  if (word !== undefined) return /^(?:error|off|warn)$/.test(word) || (items.length === 2 && second?.kind === 'map')
  return (
    /^\w+ [012]$/.test(first.value) &&
    second !== undefined &&
    (second.kind !== 'scalar' || stringOf(second) !== undefined)
  )
}

/** Both sides have a collection of one kind, where the old text has one too, or nothing. */
function goByItem({old, mine, next}: Nodes): boolean {
  const fits =
    !old || old.kind === mine.kind || old.value === NO_VALUE || (old.kind === 'scalar' && old.items.length > 0)
  return mine.kind === next.kind && mine.kind !== 'scalar' && fits
}

function indentOfItems(mine: Node, next: Node, shift: (text: string) => string): Record<Side, string> {
  const indentOf = ({items}: Node): string | undefined => (items.findLast(isEntry) ?? items[0])?.indent
  const theirs = indentOf(next) ?? ''
  return {mine: indentOf(mine) ?? shift(`\n${theirs}`).slice(1), next: theirs}
}

/** Whether the user's text, which holds the old data, says more than the old text: it then has a comment of theirs. */
function hasOwnWords(mine: string, old: string): boolean {
  const [own, given] = [mine, old].map((text) => countOf(text.match(/[\p{L}\p{N}_]+/gu) ?? []))
  return [...(own ?? [])].some(([word, count]) => count > (given?.get(word) ?? 0))
}

/** Where both sides wrote a comment at one place, both stand. */
function mergeComments(comments: Versions): string {
  const {old, mine, next} = mapVersions(comments, (comment) => comment.trim())
  if (next === old || next === mine) return comments.mine
  return mine === old ? comments.next : old === '' ? comments.mine + comments.next : comments.mine
}

/** The head of a YAML document has the comments above it. */
function mergeHeads(heads: Versions): string {
  return (heads.mine.includes('\n') ? mergeCleanly(heads) : undefined) ?? changedOf(heads)
}

function hasOtherKeys(mine: Node, old: Node): boolean {
  const given = new Set(old.items.filter(isEntry).map(({key}) => key))
  return mine.kind === 'map' && old.kind === 'map' && given.size > 0 && !mine.items.some(({key}) => given.has(key))
}
