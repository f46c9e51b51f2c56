import {collectionValue, isEntry, type Item, type Node} from '../tree'

export interface Source {
  text: string
  /** Sticky. */
  comment: RegExp
}

/** One key or list item. Its parser knows where its value is; `read` is told where its text starts. */
export interface Child {
  key: string
  isBare?: boolean
  read: (start: number, indent: string) => {headEnd: number; node: Node}
}

export interface Outline {
  kind: 'list' | 'map'
  start: number
  /** Past the opening bracket, if there is one. */
  openEnd?: number
  /** Past the closing bracket. */
  flowEnd?: number
  /** Whether a comment below the last item is still this collection's. */
  ownsComment?: (offset: number, column: number, itemColumn: number) => boolean
  /** Of the line on which the collection starts. */
  indent?: string
  properties?: string
  children: Child[]
}

export function matchAt(pattern: RegExp, text: string, at: number): string {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0] ?? ''
}

/** Reads what lies between a collection's children, which in every format is white space, comments and commas. */
export function readCollection({text, comment}: Source, outline: Outline): Node {
  const {kind, start, openEnd = start, flowEnd, properties = '', children} = outline
  const isFlow = flowEnd !== undefined
  const items: Item[] = []
  let at = openEnd
  let indent = outline.indent ?? ''
  const take = (taken: string): string => ((at += taken.length), taken)
  const commentAfter = (space: RegExp, from = at): string => {
    const before = matchAt(space, text, from)
    const found = matchAt(comment, text, from + before.length)
    return found && before + found
  }
  const startItem = (key: string, isBare = false): Item => {
    const before = isBare ? '' : take(matchAt(/\s*/y, text, at))
    if (before.includes('\n')) indent = before.slice(before.lastIndexOf('\n') + 1)
    else if (!isFlow && !isBare) indent = ' '.repeat(at - text.lastIndexOf('\n', at) - 1)
    const item = {key, before, head: '', node: undefined, comma: '', after: '', indent, isBare, offset: at}
    items.push(item)
    return item
  }
  const readComments = (owns: (before: string) => boolean): void => {
    while (commentAfter(/\s*/y) && owns(matchAt(/\s*/y, text, at))) {
      startItem('').head = take(matchAt(comment, text, at))
    }
  }
  const readComma = (): string => {
    let end = at
    for (let found; (found = commentAfter(/\s*/y, end));) end += found.length
    const comma = matchAt(/\s*,/y, text, end)
    return comma && take(text.slice(at, end + comma.length))
  }

  const note = take(commentAfter(/[ \t]*/y))
  for (const {key, isBare, read} of children) {
    if (!isBare) readComments(() => true)
    const item = startItem(key, isBare)
    const {headEnd, node} = read(at, indent)
    item.head = text.slice(at, headEnd)
    item.node = node
    at = node.end
    item.comma = isFlow ? readComma() : ''
    item.after = take(commentAfter(/[ \t]*/y))
  }
  const itemColumn = indent.length
  readComments(
    (before) =>
      isFlow ||
      (outline.ownsComment?.(at + before.length, before.length - before.lastIndexOf('\n') - 1, itemColumn) ?? false),
  )
  const end = flowEnd ?? at
  const value = collectionValue(
    {kind, properties},
    items.filter(isEntry).map(({key, node}) => [key, node.value]),
  )
  const [open, close] = [text.slice(start, openEnd), text.slice(at, end)]
  return {kind, text: text.slice(start, end), value, properties, items, isFlow, open, note, close, end}
}

/** The whole file, as a map or list with all the comments at its end. */
export function readRoot(source: Source, kind: Outline['kind'], children: Child[]): Node {
  const root = readCollection(source, {kind, start: 0, children, ownsComment: () => true})
  return {...root, text: source.text, close: source.text.slice(root.end), end: source.text.length}
}

/** A table of TOML or INI has the comments that touch its last key, unless they run on into the next header. */
export function ownsTableComment(text: string): (offset: number) => boolean {
  return (offset) =>
    /\S/.test(text.slice(text.lastIndexOf('\n', text.lastIndexOf('\n', offset) - 1) + 1, offset)) &&
    !matchAt(/(?:[ \t]*[#;].*\n){1,50}[ \t]*\[/y, text, offset)
}
