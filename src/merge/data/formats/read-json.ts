import {type Node as JsonNode, type ParseError, parseTree} from 'jsonc-parser'
import {type Node, scalar, stringValue} from '../tree'
import {type Child, matchAt, readCollection, readRoot, type Source} from './read-collection'

/** JSON, with comments and trailing commas too. */
export function readJson(text: string): Node | undefined {
  const errors: ParseError[] = []
  const root = parseTree(text, errors, {allowTrailingComma: true, allowEmptyContent: true})
  const source = {text, comment: /\/\/.*|\/\*[^]*?\*\//y}
  return errors.length > 0 ? undefined : readRoot(source, 'map', root ? [childOf(source, root)] : [])
}

function childOf(source: Source, json: JsonNode): Child {
  const [key, value = json] = json.type === 'property' ? (json.children ?? []) : []
  return {
    key: String(key?.value ?? ''),
    read(start, indent) {
      const keyEnd = key ? key.offset + key.length : start
      const headEnd = keyEnd + (key ? matchAt(/\s*:/y, source.text, keyEnd).length : 0)
      return {headEnd, node: nodeOf(source, value, headEnd, indent)}
    },
  }
}

function nodeOf(source: Source, json: JsonNode, start: number, indent: string): Node {
  const end = json.offset + json.length
  if (json.type !== 'object' && json.type !== 'array') {
    const spelt = source.text.slice(json.offset, end)
    // As doubles, two long numbers could be equal.
    const literal = `literal ${spelt.length < 16 ? String(json.value) : spelt}`
    const value = json.type === 'string' ? stringValue(String(json.value)) : literal
    return scalar(source.text, start, end, value)
  }
  const children = (json.children ?? []).map((child) => childOf(source, child))
  const kind = json.type === 'object' ? 'map' : 'list'
  return readCollection(source, {kind, start, openEnd: json.offset + 1, flowEnd: end, indent, children})
}
