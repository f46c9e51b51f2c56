import {NO_VALUE, type Node, scalar, stringValue} from '../tree'
import {type Child, matchAt, ownsTableComment, readCollection, readRoot, type Source} from './read-collection'

type Span = [start: number, end: number]

interface Setting {
  key: string
  indent: number
  headEnd: number
  /** One for each line of the value. */
  values: Span[]
}

// Only with a space on both sides is `#` or `;` surely not part of the value.
const UP_TO_COMMENT = /.*?(?=[ \t]+[#;][ \t]|$)/my
const QUOTED = /[ \t]*(?:"(?:\\[^]|[^"\\])*"|'[^']*')(?=[ \t]*(?:#|$))/my

/** In `ini`, deeper lines go on with a value, which is then a list. In `env`, a quoted value may span lines. */
export function readIni(text: string, dialect: 'env' | 'ini' | 'settings'): Node | undefined {
  const source = {text, comment: dialect === 'env' ? /#.*/y : /[#;].*/y}
  const sections: {key: string; headEnd: number; settings: Setting[]}[] = [{key: '', headEnd: 0, settings: []}]
  const valueFrom = (start: number): Span => {
    const found = (dialect === 'env' && matchAt(QUOTED, text, start)) || matchAt(UP_TO_COMMENT, text, start)
    return [start, start + found.trimEnd().length]
  }
  const lines = /^([ \t]*)(\S.*)/gm
  for (let match = lines.exec(text); match; match = lines.exec(text)) {
    const [, {length: indent} = '', line = ''] = match
    const [start, settings] = [match.index + indent, sections.at(-1)?.settings ?? []]
    const [last, header] = [settings.at(-1), /^\[(.*?)\](?=\s*(?:[#;]|$))/.exec(line)]
    if (matchAt(source.comment, text, start)) continue
    if (dialect === 'ini' && last && indent > last.indent) {
      last.values.push(valueFrom(start))
    } else if (header) {
      sections.push({key: header[1] || '[]', headEnd: start + header[0].length, settings: []})
    } else {
      const head = (dialect === 'ini' ? /^[^=:]+[=:]|^\S+(?=\s*$)/ : /^[^=]+=|^\S+(?=\s*$)/).exec(line)?.[0]
      if (head === undefined) return undefined
      const value = valueFrom(start + head.length)
      const key = head.replace(/^export\s+|[=:]$/g, '').trim()
      settings.push({key, indent, headEnd: value[0], values: value[1] > value[0] ? [value] : []})
      lines.lastIndex = value[1]
    }
  }
  const ownsComment = ownsTableComment(text)
  const children = sections.map(({key, headEnd, settings}): Child => {
    const outline = {
      kind: 'map',
      start: headEnd,
      ownsComment,
      children: settings.map((one) => childOf(source, one)),
    } as const
    return {key, isBare: key === '', read: () => ({headEnd, node: readCollection(source, outline)})}
  })
  return readRoot(source, 'map', children)
}

function childOf(source: Source, {key, indent, headEnd, values}: Setting): Child {
  const [first, second] = values
  const read = (): Node => {
    const isList = second !== undefined || (first !== undefined && first[0] > headEnd)
    const children = values.map(([, end]) => lineItem(source, end))
    const list = readCollection(source, {
      kind: 'list',
      start: headEnd,
      children,
      ownsComment: (_at, column) => column > indent,
    })
    if (isList) return list
    const value = first ? stringValue(source.text.slice(...first).trim()) : NO_VALUE
    // It keeps its one item, for when both sides make a list of it.
    return {...scalar(source.text, headEnd, first?.[1] ?? headEnd, value), items: list.items}
  }
  return {key, read: () => ({headEnd, node: read()})}
}

function lineItem({text}: Source, end: number): Child {
  return {
    key: '',
    read: (start) => ({headEnd: start, node: scalar(text, start, end, stringValue(text.slice(start, end)))}),
  }
}

/** An ignore file is a list of its lines. */
export function readIgnore(text: string): Node {
  const source = {text, comment: /#.*/y}
  const patterns = [...text.matchAll(/^[ \t]*[^\s#].*/gm)]
  return readRoot(
    source,
    'list',
    patterns.map(({0: line, index}) => lineItem(source, index + line.trimEnd().length)),
  )
}
