import type {Match} from './match-items'
import {isEntry, type Item, type Node} from './tree'

/** An item of the result. */
export interface MergedItem extends Match {
  head: string
  /** Absent for a comment. */
  text?: string
  after: string
}

export interface Frame extends Pick<Node, 'note' | 'open'> {
  mine: Node
  next: Node
  /** The indentation of the items in the result. */
  indent: string
  /** Moves text of the template's from its indentation to the user's. */
  shift: (text: string) => string
}

/** Prints items in the layout of the user's collection. One that is empty has none, and takes the template's. */
export function printCollection(items: readonly MergedItem[], frame: Frame): string {
  const {mine, next, indent, shift} = frame
  const borrows = mine.isFlow && next.isFlow && mine.items.length === 0 && items.length > 0
  const model = borrows ? next : mine
  const lastEntry = items.findLastIndex(({text}) => text !== undefined)
  const hasTrailingComma = Boolean(model.items.findLast(isEntry)?.comma)
  let mustBreak = isLineComment(frame.note)
  const broken = (space: string): string => (mustBreak && !space.includes('\n') ? `\n${indent}` : space)

  const parts = items.map((item, index) => {
    const isBare = (item.mine ?? item.next)?.isBare
    const before = isBare ? '' : broken(borrows ? shift(item.next?.before ?? '') : spaceBefore(item, index, frame))
    const comma = item.mine?.comma || ','
    const needsComma = mine.isFlow && item.text !== undefined && (index < lastEntry || hasTrailingComma)
    mustBreak = isLineComment(item.text === undefined ? item.head : item.after)
    return before + item.head + (item.text ?? '') + (needsComma ? comma : comma.slice(0, -1).trimEnd()) + item.after
  })
  if (!mine.isFlow) return frame.open + frame.note + parts.join('') + mine.close
  const isEmptied = items.length === 0 && mine.items.length > 0
  return (
    frame.open +
    frame.note +
    parts.join('') +
    broken(borrows ? shift(next.close) : isEmptied ? mine.close.trim() : mine.close)
  )
}

function isLineComment(comment: string): boolean {
  return comment !== '' && !comment.endsWith('*/')
}

/** The line breaks of a white space, without the indentation after them. */
function breaksOf(item: Item | undefined): string {
  return item?.before.slice(0, item.before.lastIndexOf('\n') + 1) ?? ''
}

function spaceBefore({old, mine, next}: MergedItem, index: number, frame: Frame): string {
  const [first, second] = frame.mine.items
  const indent = mine?.indent ?? (next?.node ? frame.indent : frame.shift(`\n${next?.indent}`).slice(1))
  if (index === 0 && first) return breaksOf(first) === '' ? first.before : breaksOf(first) + indent
  if (mine && breaksOf(mine) !== '') {
    const follows = breaksOf(next) !== '' && breaksOf(old) === breaksOf(mine)
    return (follows ? breaksOf(next) : breaksOf(mine)) + indent
  }
  if (mine && mine !== first) return mine.before
  const isOnOneLine = frame.mine.isFlow && breaksOf(second ?? first) === ''
  return isOnOneLine ? (second?.before ?? ' ') : (breaksOf(next) || '\n') + indent
}
