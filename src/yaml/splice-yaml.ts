import {isMap, isNode, isScalar, type Pair, type ParsedNode, stringify, type YAMLMap, type YAMLSeq} from 'yaml'
import {lineEndOf, withLineEnd} from '../common/encoding'

export type Parent = YAMLMap.Parsed | YAMLSeq.Parsed
export type Child = Pair<ParsedNode, ParsedNode | null> | ParsedNode

const SPELLING = {lineWidth: 0, aliasDuplicateObjects: false, flowCollectionPadding: false, blockQuote: false}

export function splice(text: string, start: number, end: number, inserted: string): string {
  return text.slice(0, start) + withLineEnd(inserted, lineEndOf(text)) + text.slice(end)
}

export function spellInline(value: unknown, inFlow: boolean): string {
  if (typeof value === 'string' && /[\r\n]/.test(value)) return JSON.stringify(value)
  const spelt = stringify(inFlow ? [value] : value, {
    ...SPELLING,
    collectionStyle: 'flow',
    doubleQuotedAsJSON: true,
  }).trim()
  const inline = inFlow ? spelt.slice(1, -1) : spelt
  return inline.includes('\n') ? JSON.stringify(value) : inline
}

function isBlockValue(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Object.keys(value).length > 0
}

/** Whole lines, each starting with its line break. */
function spellBlock(text: string, value: unknown, column: number): string {
  const lines = stringify(value, {...SPELLING, indent: indentStepOf(text), doubleQuotedAsJSON: true})
    .trimEnd()
    .split('\n')
  return lines.map((line) => `\n${' '.repeat(column)}${line}`).join('')
}

function indentStepOf(text: string): number {
  return Math.max(/^( +)[^\s#-]/m.exec(text)?.[1]?.length ?? 2, 2)
}

function lineStartAt(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1
}

function lineEndAt(text: string, offset: number): number {
  const found = text.slice(offset).search(/[\r\n]/)
  return found < 0 ? text.length : offset + found
}

function startOf(child: Child): number {
  return (isNode(child) ? child : child.key).range[0]
}

/** Just past the last character of a node's own text; the parser's ranges may take in later comments. */
function endOf(text: string, child: Child): number {
  const node = isNode(child) ? child : child.value
  const last = node && 'items' in node && !node.flow ? node.items.at(-1) : undefined
  if (last) return endOf(text, last)
  if (!isNode(child) && (!node || node.range[0] === node.range[1])) return afterColon(text, child)
  return text.slice(0, node?.range[1]).trimEnd().length
}

function afterColon(text: string, {key}: Pair<ParsedNode, unknown>): number {
  return key.range[1] + (/^[ \t]*:/.exec(text.slice(key.range[1]))?.[0].length ?? 0)
}

function columnOf(text: string, parent: Parent): number {
  const offset = isMap(parent) && parent.items[0] ? startOf(parent.items[0]) : parent.range[0]
  return offset - lineStartAt(text, offset)
}

/** Adds the keys of a mapping, or the items of a list, after the last one. With no parent the document is empty. */
export function appendChildren(text: string, parent: Parent | undefined, children: object): string {
  if (!parent) {
    const block = `${spellBlock(text, children, 0)}\n`
    return splice(text, text.length, text.length, /[^\r\n]$/.test(text) ? block : block.slice(1))
  }
  const last = parent.items.at(-1)
  if (parent.flow || !last) {
    const items = spellInline(children, false).slice(1, -1)
    const at = last ? endOf(text, last) : parent.range[0] + 1
    return splice(text, at, at, last ? `, ${items}` : items)
  }
  const at = lineEndAt(text, endOf(text, last))
  return splice(text, at, at, spellBlock(text, children, columnOf(text, parent)))
}

export function replaceValue(text: string, parent: Parent, child: Child, value: unknown): string {
  const end = endOf(text, child)
  const node = isNode(child) ? child : child.value
  const inline = keepQuotes(node, value) ?? spellInline(value, parent.flow ?? false)
  if (isNode(child)) return splice(text, startOf(child), end, inline)

  const colon = afterColon(text, child)
  const isEmpty = end === colon
  const staysFlow =
    parent.flow === true || (node !== null && 'items' in node && node.flow === true && node.items.length > 0)
  const isOnKeyLine = node !== null && !isEmpty && !text.slice(colon, end).includes('\n')
  if (staysFlow || !isBlockValue(value)) {
    if (isOnKeyLine || (staysFlow && node && !isEmpty)) return splice(text, node.range[0], end, inline)
    return splice(text, colon, end, `${text[colon - 1] === ':' ? '' : ':'} ${inline}${commentAfter(text, colon, end)}`)
  }
  const block = spellBlock(text, value, columnOf(text, parent) + indentStepOf(text))
  const lineEnd = lineEndAt(text, end)
  return splice(
    text,
    colon,
    lineEnd,
    (isOnKeyLine || isEmpty ? text.slice(end, lineEnd) : commentAfter(text, colon, end)) + block,
  )
}

/** The comment on the key's line, above a value that starts on the next. */
function commentAfter(text: string, colon: number, end: number): string {
  return /^[^#\r\n"']*?([ \t]+#.*)/.exec(text.slice(colon, end))?.[1] ?? ''
}

function keepQuotes(node: ParsedNode | null, value: unknown): string | undefined {
  if (!isScalar(node) || typeof value !== 'string') return undefined
  if (node.type === 'QUOTE_DOUBLE') return JSON.stringify(value)
  return node.type === 'QUOTE_SINGLE' && !/\p{Cc}/u.test(value) ? `'${value.replaceAll("'", "''")}'` : undefined
}

export function removeChild(text: string, parent: Parent, child: Child): string {
  const items: Child[] = parent.items
  const index = items.indexOf(child)
  const [previous, following] = [items[index - 1], items[index + 1]]
  const [start, end] = [startOf(child), endOf(text, child)]
  const lead = text.slice(lineStartAt(text, start), start)
  if (parent.flow) {
    const comma = /^\s*,[ \t]*/.exec(text.slice(end))?.[0].length ?? 0
    const joinsPrevious = !following && previous && !text.slice(endOf(text, previous), start).includes('#')
    return joinsPrevious ? splice(text, endOf(text, previous), end, '') : splice(text, start, end + comma, '')
  }
  // The first key of a list item shares its line with the dash.
  if (isMap(parent) && lead.trim() !== '') {
    return following ? splice(text, start, startOf(following), '') : splice(text, start, end, '{}')
  }
  const first = isMap(parent) ? start : text.lastIndexOf('-', start - 1)
  const lineEnd = lineEndAt(text, end)
  const next = lineEnd + (/^(?:\r\n|\n|\r)/.exec(text.slice(lineEnd, lineEnd + 2))?.[0].length ?? 0)
  const rest = splice(text, lineStartAt(text, first), next, '')
  return items.length > 1 ? rest : markEmpty(rest, lineStartAt(text, first), isMap(parent) ? '{}' : '[]')
}

/** A key whose last child is gone would read as null. */
function markEmpty(text: string, offset: number, empty: string): string {
  const owner = [
    ...text.slice(0, offset).matchAll(/^[ \t]*[^#\s].*?(?::|-)(?:[ \t]+&\S+)?(?=[ \t]*(?:#.*)?\r?$)/gm),
  ].at(-1)
  return owner ? splice(text, owner.index + owner[0].length, owner.index + owner[0].length, ` ${empty}`) : text
}
