import type {AST} from 'toml-eslint-parser'
import {loadParser} from '../../syntax/load-parser'
import {type Node, scalar, stringValue} from '../tree'
import {type Child, matchAt, ownsTableComment, readCollection, readRoot, type Source} from './read-collection'

/** A table is known by its whole header, and a dotted key by all its parts. */
export function readToml(text: string): Node | undefined {
  const {parseTOML, ParseError} = loadParser.toml()
  const source = {text, comment: /#.*/y}
  try {
    const {body} = parseTOML(text).body[0]
    const keys = body.filter((node) => node.type === 'TOMLKeyValue')
    const tables = body.filter((node) => node.type === 'TOMLTable')
    return readRoot(source, 'map', childrenOf(source, keys, tables, 0))
  } catch (error) {
    if (error instanceof ParseError) return undefined
    throw error
  }
}

function nameOf({keys}: AST.TOMLKey, skipped = 0): string {
  const names = keys.slice(skipped).map((part) => (part.type === 'TOMLBare' ? part.name : part.value))
  return names.map((name) => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name))).join('.')
}

/** The keys of the file or of one `[[table]]`, and then the tables in it, whose first `depth` names are its own. */
function childrenOf(source: Source, keys: AST.TOMLKeyValue[], tables: AST.TOMLTable[], depth: number): Child[] {
  const table = (start: number, body: AST.TOMLKeyValue[]): Node =>
    readCollection(source, {
      kind: 'map',
      start,
      children: body.map((pair) => childOf(source, pair)),
      ownsComment: ownsTableComment(source.text),
    })
  const children: Child[] = [{key: '', isBare: true, read: (start) => ({headEnd: start, node: table(start, keys)})}]
  const runs: AST.TOMLTable[][][] = []
  for (const found of tables) {
    const run = runs.at(-1)
    const [first] = run?.[0] ?? []
    if (first?.kind !== 'array' || !`${nameOf(found.key)}.`.startsWith(`${nameOf(first.key)}.`)) runs.push([[found]])
    else if (found.key.keys.length === first.key.keys.length) run?.push([found])
    else run?.at(-1)?.push(found)
  }
  for (const run of runs) {
    const [first] = run[0] as [AST.TOMLTable]
    const key = nameOf(first.key, depth)
    const items = run.map((group) => arrayItemOf(source, group as [AST.TOMLTable]))
    const readList: Child['read'] = (start) => ({
      headEnd: start,
      node: readCollection(source, {kind: 'list', start, children: items}),
    })
    const headEnd = headerEndOf(source, first)
    children.push(
      first.kind === 'array'
        ? {key, isBare: true, read: readList}
        : {key, read: () => ({headEnd, node: table(headEnd, first.body)})},
    )
  }
  return children
}

function arrayItemOf(source: Source, [own, ...inner]: [AST.TOMLTable, ...AST.TOMLTable[]]): Child {
  const headEnd = headerEndOf(source, own)
  const children = (): Child[] => childrenOf(source, own.body, inner, own.key.keys.length)
  return {
    key: '',
    read: () => ({headEnd, node: readCollection(source, {kind: 'map', start: headEnd, children: children()})}),
  }
}

function headerEndOf({text}: Source, {key}: AST.TOMLTable): number {
  return key.range[1] + matchAt(/\s*\]+/y, text, key.range[1]).length
}

function childOf(source: Source, toml: AST.TOMLContentNode | AST.TOMLKeyValue): Child {
  const isPair = toml.type === 'TOMLKeyValue'
  return {
    key: isPair ? nameOf(toml.key) : '',
    read(start, indent) {
      const headEnd = isPair ? source.text.indexOf('=', toml.key.range[1]) + 1 : start
      return {headEnd, node: nodeOf(source, isPair ? toml.value : toml, headEnd, indent)}
    },
  }
}

function nodeOf(source: Source, toml: AST.TOMLContentNode, start: number, indent: string): Node {
  const [from, end] = toml.range
  if (toml.type === 'TOMLValue') {
    const value = toml.kind === 'string' ? stringValue(toml.value) : `literal ${source.text.slice(from, end)}`
    return scalar(source.text, start, end, value)
  }
  const isList = toml.type === 'TOMLArray'
  const children = (isList ? toml.elements : toml.body).map((child) => childOf(source, child))
  return readCollection(source, {
    kind: isList ? 'list' : 'map',
    start,
    openEnd: from + 1,
    flowEnd: end,
    indent,
    children,
  })
}
