import {looseFingerprint} from '../../markers/fingerprint'
import {alignmentOf, findHunks, type Hunk, keysOf} from '../lines/find-hunks'
import type {Language} from '../syntax/languages'
import {ancestorsOf, hasWord, isBlankLine, isStatement, type Line, NO_PARENT} from '../syntax/read-lines'
import type {Side} from '../versions'
import {type Change, splitHunk} from './split-hunk'

export type Traces = Record<Side, Trace>

/** What one side made of the old lines, white space aside. */
export class Trace {
  readonly hunks: Hunk[]
  readonly changes = new Map<Hunk, Change[]>()
  /** Old lines that are gone, with nothing in their place. */
  readonly deleted = new Set<number>()
  /** For each old line, the line here that it still is, changed or not. */
  readonly fromOld: (number | undefined)[]
  readonly toOld = new Map([[NO_PARENT, NO_PARENT]])
  /** For a line of a rewritten block, an old line of that block that stood as deep. */
  private readonly replaced = new Map<number, number>()
  private readonly siblings = {above: new Map<number, number>(), below: new Map<number, number>()}

  /** With `mayRewrap`, lines that are only broken elsewhere count as layout. */
  constructor(
    readonly old: readonly Line[],
    readonly lines: readonly Line[],
    readonly language: Language,
    mayRewrap: boolean,
  ) {
    this.hunks = findHunks(keysOf(old), keysOf(lines))
    this.fromOld = alignmentOf(this.hunks, old.length)
    for (const hunk of this.hunks) {
      const [was, is] = [old.slice(hunk.fromStart, hunk.fromEnd), lines.slice(hunk.toStart, hunk.toEnd)]
      const isLayout = mayRewrap && isRewrapped(was, is, language)
      const changes = isLayout ? [{...hunk, kind: 'layout' as const}] : splitHunk(hunk, old, lines)
      this.changes.set(hunk, changes)
      for (const change of changes) this.record(change)
    }
    for (const [index, at] of this.fromOld.entries()) if (at !== undefined) this.toOld.set(at, index)
    this.unpairEmptiedOpeners()
    this.pairOpeners()
    this.findSiblings()
  }

  /** The nearest old lines above and below that this side has in one block with the line. */
  siblingsOf(index: number): [above?: number, below?: number] {
    const own = this.toOld.get(index) ?? this.replaced.get(index)
    return own === undefined ? [this.siblings.above.get(index), this.siblings.below.get(index)] : [own, own]
  }

  /** Whether the line is an addition, and not a new form of an old one. */
  isAdded(index: number): boolean {
    return !this.toOld.has(index) && !this.replaced.has(index)
  }

  /** Whether an old line is still there, but in another block. */
  changesParentOf(oldIndex: number): boolean {
    const line = this.lines[this.fromOld[oldIndex] ?? -1]
    return line !== undefined && this.toOld.get(line.parent) !== this.old[oldIndex]?.parent
  }

  private record({kind, fromStart, fromEnd, toStart, toEnd}: Change): void {
    if (kind === 'line') return void (this.fromOld[fromStart] = toStart)
    const isDeletion = this.lines.slice(toStart, toEnd).every(isBlankLine)
    const byIndent = new Map<string, number>()
    for (let index = fromEnd - 1; index >= fromStart; index--) {
      const line = this.old[index]
      if (isDeletion) this.deleted.add(index)
      else if (line && !isBlankLine(line)) byIndent.set(line.indent, index)
    }
    for (const [offset, {indent, parent}] of this.lines.slice(toStart, toEnd).entries()) {
      const model = byIndent.get(indent)
      if (model !== undefined && parent < toStart) this.replaced.set(toStart + offset, model)
    }
  }

  /**
   * A line that only resembles an old opener, or is a mere `{`, is not that opener if the block's lines went elsewhere.
   */
  private unpairEmptiedOpeners(): void {
    const keepsLines = new Map<number, boolean>()
    for (const [index, line] of this.old.entries()) {
      const [at, opener] = [this.fromOld[index], this.fromOld[line.parent]]
      if (at === undefined || opener === undefined || !isStatement(line) || keepsLines.get(line.parent)) continue
      const blocks = ancestorsOf(this.lines, at)
      keepsLines.set(line.parent, blocks.includes(opener) || this.toOld.has(blocks[0] ?? NO_PARENT))
    }
    for (const [index, isKept] of keepsLines) {
      const [at = -1, key = ''] = [this.fromOld[index], this.old[index]?.key]
      if (isKept || (hasWord(key) && key === this.lines[at]?.key)) continue
      this.fromOld[index] = undefined
      this.toOld.delete(at)
    }
  }

  /** A line that opens a block, however much it was rewritten, is known by what is still in the block. */
  private pairOpeners(): void {
    for (let index = this.old.length - 1; index >= 0; index--) {
      const [was, is] = [this.old[index], this.lines[this.fromOld[index] ?? -1]]
      if (!was || !is || isBlankLine(was) || was.parent === NO_PARENT) continue
      if (this.fromOld[was.parent] !== undefined || this.toOld.has(is.parent)) continue
      this.fromOld[was.parent] = is.parent
      this.toOld.set(is.parent, was.parent)
      this.deleted.delete(was.parent)
    }
  }

  private findSiblings(): void {
    const downwards = [...this.lines.entries()]
    for (const [found, lines] of [
      [this.siblings.above, downwards],
      [this.siblings.below, downwards.toReversed()],
    ] as const) {
      const lastByParent = new Map<number, number>()
      for (const [index, line] of lines) {
        const [own, last] = [this.toOld.get(index), lastByParent.get(line.parent)]
        if (own !== undefined && isStatement(line)) lastByParent.set(line.parent, own)
        else if (last !== undefined) found.set(index, last)
      }
    }
  }
}

function isRewrapped(was: readonly Line[], is: readonly Line[], language: Language): boolean {
  const starts = (lines: readonly Line[]): string =>
    lines.flatMap(({continues, indent, key}) => (continues || key === '' ? [] : `${indent}.`)).join('')
  const spell = (lines: readonly Line[]): string =>
    looseFingerprint(keysOf(lines).join(' ')) + lines.flatMap(({strings}) => strings).join('')
  if (!language.isSpacingFree || (language.indentationHasMeaning && starts(was) !== starts(is))) return false
  return spell(was) === spell(is)
}
