import {type Node, parse, type ParseError, parseTree, printParseErrorCode} from 'jsonc-parser'
import {type Data, isData, withValueAt} from '../../common/data'
import {decode, lineAt, lineEndOf, withLineEnd} from '../../common/encoding'
import {InputError} from '../../common/errors'

/** The object that a text holds, or where and why it holds none. */
export function parseJsonObject(text: string): {data: Data} | {line: number; problem: string} {
  try {
    const data: unknown = JSON.parse(text)
    return isData(data) ? {data} : {line: 1, problem: 'expected an object'}
  } catch {
    const errors: ParseError[] = []
    parse(text, errors, {disallowComments: true})
    const words = errors[0] ? printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&') : 'syntax error'
    return {line: lineAt(text, errors[0]?.offset ?? 0), problem: words.toLowerCase()}
  }
}

export function readJsonObject(bytes: Buffer, file: string): Data {
  const parsed = parseJsonObject(decode(bytes).text)
  if ('data' in parsed) return parsed.data
  throw new InputError(`Invalid JSON: ${parsed.problem}. Mend the file, and run ns again.`, {file, line: parsed.line})
}

/** For where a file that is absent or broken may count as empty. */
export function peekJsonObject(bytes: Buffer | undefined): Data {
  const parsed = bytes && parseJsonObject(decode(bytes).text)
  return parsed && 'data' in parsed ? parsed.data : {}
}

/** Sets or (with `undefined`) removes one key, and leaves the rest of the text as it is. */
export function editJson(text: string, path: readonly string[], value: unknown): string {
  let parent = parseTree(text)
  for (const [depth, key] of path.entries()) {
    if (!parent) break
    const properties: Node[] = parent.children ?? []
    // Of a repeated key, the last is the one that counts.
    const index = properties.findLastIndex((property) => property.children?.[0]?.value === key)
    const node = properties[index]?.children?.[1]
    if (depth < path.length - 1 && node?.type === 'object') {
      parent = node
    } else if (value === undefined) {
      return node && depth === path.length - 1 ? editJson(removeProperty(text, parent, index), path, undefined) : text
    } else {
      const nested = withValueAt(undefined, path.slice(depth + 1), value)
      if (node) return splice(text, node.offset, endOf(node), spell(text, nested, depth + 1))
      return addProperty(text, parent, key, nested, depth + 1)
    }
  }
  return text
}

function endOf(node: Node): number {
  return node.offset + node.length
}

function splice(text: string, start: number, end: number, inserted: string): string {
  return text.slice(0, start) + inserted + text.slice(end)
}

function spell(text: string, value: unknown, depth: number): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? (/^\s*\{\s*\}\s*$/.test(text) ? '  ' : '')
  return withLineEnd(
    JSON.stringify(value, undefined, indent).replaceAll('\n', `\n${indent.repeat(depth)}`),
    lineEndOf(text),
  )
}

function addProperty(text: string, parent: Node, key: string, value: unknown, depth: number): string {
  const [first, last] = [parent.children?.[0], parent.children?.at(-1)]
  if (!first || !last) return splice(text, parent.offset, endOf(parent), spell(text, {[key]: value}, depth - 1))
  const space = text.slice(parent.offset + 1, first.offset)
  const spelt = /[\r\n]/.test(space) ? spell(text, value, depth) : JSON.stringify(value)
  return splice(text, endOf(last), endOf(last), `,${space || ' '}${JSON.stringify(key)}: ${spelt}`)
}

function removeProperty(text: string, parent: Node, index: number): string {
  const [previous, property, following] = [-1, 0, 1].map((step) => parent.children?.[index + step])
  if (property && following) return splice(text, property.offset, following.offset, '')
  if (property && previous) return splice(text, endOf(previous), endOf(property), '')
  return splice(text, parent.offset, endOf(parent), '{}')
}
