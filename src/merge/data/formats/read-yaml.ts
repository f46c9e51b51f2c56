import type {Document, ParsedNode} from 'yaml'
import {loadParser} from '../../syntax/load-parser'
import {NO_VALUE, type Node, scalar, stringValue} from '../tree'
import {type Child, matchAt, readCollection, readRoot, type Source} from './read-collection'

const PROPERTIES = /(?:[ \t]+[&!]\S*)*/y

/** Every document of a YAML file. An alias is a value like any other, and is never expanded. */
export function readYaml(text: string): Node | undefined {
  // The library's own search for repeated keys is quadratic.
  const documents = loadParser
    .yaml()
    .parseAllDocuments(text, {uniqueKeys: false, logLevel: 'silent', intAsBigInt: true})
  if (documents.some((document) => document.errors.length > 0 || hasUnknownAlias(document))) return undefined
  const source = {text, comment: /#.*/y}
  const children = documents.map(({contents, directives}): Child => ({
    key: '',
    isBare: true,
    read(start) {
      const headEnd = directives.docStart ? text.indexOf('\n---', start) + '\n---'.length : start
      return {headEnd, node: nodeOf(source, contents, headEnd, '', -1)}
    },
  }))
  return {...readRoot(source, 'list', children), isDocuments: true}
}

function hasUnknownAlias(document: Document.Parsed): boolean {
  const {isAlias, visit} = loadParser.yaml()
  const anchors = new Set<string | undefined>()
  let isUnknown = false
  visit(document, {
    Node(_key, node) {
      if (isAlias(node)) isUnknown ||= !anchors.has(node.source)
      else anchors.add(node.anchor)
    },
  })
  return isUnknown
}

function nodeOf(source: Source, yaml: ParsedNode | null, start: number, indent: string, parentColumn: number): Node {
  const {isAlias, isMap, isScalar} = loadParser.yaml()
  const {text} = source
  if (!yaml) return scalar(text, start, start, NO_VALUE)
  if (isAlias(yaml)) return scalar(text, start, yaml.range[1], `alias ${yaml.source}`)
  const properties = (yaml.anchor ? `&${yaml.anchor}` : '') + (yaml.tag ?? '')
  const propertiesEnd = start + matchAt(PROPERTIES, text, start).length
  if (isScalar(yaml)) {
    const [from, to] = yaml.range
    const end = from === to ? propertiesEnd : from + text.slice(from, to).trimEnd().length
    const {value} = yaml
    // To the tools that read a version such as 3.10 as text, it is not 3.1.
    const spelt = value === null ? NO_VALUE : `${typeof value} ${typeof value === 'boolean' ? value : yaml.source}`
    return scalar(text, start, end, properties + (typeof value === 'string' ? stringValue(value) : spelt))
  }

  const childOf = (key: string, value: ParsedNode | null, headEndOf: (start: number) => number): Child => ({
    key,
    read(itemStart, itemIndent) {
      const headEnd = headEndOf(itemStart)
      return {headEnd, node: nodeOf(source, value, headEnd, itemIndent, itemIndent.length)}
    },
  })
  const children = isMap(yaml)
    ? yaml.items.map(({key, value}) => {
        const [from, to] = key.range
        const name = isScalar(key) ? key.source : text.slice(from, to)
        return childOf(name, value, () => to + matchAt(/\s*:/y, text, to).length)
      })
    : yaml.items.map((item) => childOf('', item, (at) => (yaml.flow ? at : text.indexOf('-', at) + 1)))
  // In a flow list, `a: 1` is a map with no brackets of its own.
  if (yaml.flow && !/[[{]/.test(text.charAt(yaml.range[0]))) {
    return scalar(text, start, yaml.range[1], `pair ${text.slice(start, yaml.range[1])}`)
  }
  return readCollection(source, {
    kind: isMap(yaml) ? 'map' : 'list',
    start,
    openEnd: yaml.flow ? yaml.range[0] + 1 : propertiesEnd,
    flowEnd: yaml.flow ? yaml.range[1] : undefined,
    ownsComment: (_offset, column, itemColumn) => column >= itemColumn && column > parentColumn,
    indent,
    properties,
    children,
  })
}
