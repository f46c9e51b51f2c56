import {countOf} from '../../common/data'
import type {MergedLine, MergedStretch} from '../lines/stretches'
import type {Language} from '../syntax/languages'
import {isBlankLine, isStatement, type Line} from '../syntax/read-lines'
import {changedOf, mapVersions, otherSide, type Side} from '../versions'
import type {Traces} from './trace-side'

const BOTH_INDENTED = 'You and the template changed the indentation of the same lines.'

/** Gives each line the white space of the side that changed that, and added lines that of the block they arrive in. */
export function mergeSpacing(stretches: readonly MergedStretch[], traces: Traces, language: Language): void {
  const indenters = {mine: new Indenter('mine', traces), next: new Indenter('next', traces)}
  for (const stretch of stretches) {
    for (const line of stretch.conflict === undefined ? stretch.lines : []) {
      const [mine, next] = [traces.mine.lines[line.mine ?? -1], traces.next.lines[line.next ?? -1]]
      const old = traces.mine.old[traces.mine.toOld.get(line.mine ?? -1) ?? -1]
      const side = next && (!mine || (mine.key === old?.key && next.key !== old.key)) ? 'next' : 'mine'
      const own = side === 'mine' ? mine : next
      if (!own) continue
      const isSettled = mine && next && (old !== undefined || mine.indent === next.indent)
      let indent = isSettled ? changedOf({old: old?.indent, mine: mine.indent, next: next.indent}) : undefined
      if (mine && next && isStatement(own) && new Set([old?.indent, mine.indent, next.indent]).size === 3) {
        if (language.indentationHasMeaning && !own.continues) stretch.conflict = BOTH_INDENTED
        if (old) indent = indenters.next.derive(line.next ?? 0)
      }
      indent ??= indenters[side].derive(line[side] ?? 0)
      const rest =
        old && mine?.key === next?.key && mine && next ? changedOf(mapVersions({old, mine, next}, restOf)) : restOf(own)
      line.text = (own.startsInString ? '' : isBlankLine(own) && !(mine && next) ? own.indent : indent) + rest
      for (const indenter of Object.values(indenters)) indenter.note(line, indent)
    }
  }
}

function restOf({text, indent}: Line): string {
  return text.slice(indent.length)
}

/** Works out, from the top down, where the lines that one side wrote stand in the other side's indentation. */
class Indenter {
  private readonly given = new Map<number, string>()
  /** By block and indentation on this side: the indentation that the other side gave to such lines. */
  private readonly byBlock = new Map<string, string>()
  private readonly restyle?: {from: string; to: string}

  constructor(
    private readonly side: Side,
    private readonly traces: Traces,
  ) {
    const [own, other] = [traces[side], traces[otherSide(side)]]
    const restyled: string[] = []
    for (const [index, old] of own.old.entries()) {
      const [here, there] = [own.lines[own.fromOld[index] ?? -1], other.lines[other.fromOld[index] ?? -1]]
      if (!here || !there || isBlankLine(old) || here.indent !== old.indent || other.changesParentOf(index)) continue
      if (!this.byBlock.has(blockOf(here)) || there.indent === here.indent) {
        this.byBlock.set(blockOf(here), there.indent)
      }
      const [from, to] = [stepOf(old, own.old), stepOf(there, other.lines)]
      if (from && to && isStatement(old)) restyled.push(`${from}.${to}`)
    }
    const [commonest] = [...countOf(restyled)].sort((a, b) => b[1] - a[1])
    const [from, to] = commonest?.[0].split('.') ?? []
    if (from && to) this.restyle = {from, to}
  }

  note(line: MergedLine, indent: string): void {
    const index = line[this.side]
    if (index !== undefined) this.given.set(index, indent)
  }

  derive(index: number): string {
    const [own, other] = [this.traces[this.side], this.traces[otherSide(this.side)]]
    const line = own.lines[index]
    if (!line) return ''
    const [above, below] = own
      .siblingsOf(index)
      .map((sibling = -1) =>
        own.old[sibling]?.indent === line.indent ? other.lines[other.fromOld[sibling] ?? -1]?.indent : undefined,
      )
    if (above !== undefined && above === below) return above
    // A block that the other side wrapped whole leaves it open where a line at its edge belongs.
    const ofSiblings = this.byBlock.get(blockOf(line)) ?? above ?? below
    if (ofSiblings !== undefined) return ofSiblings
    const [step, base] = [stepOf(line, own.lines), this.given.get(line.parent)]
    if (step === undefined || base === undefined) return line.indent
    return base + (this.restyle ? step.replaceAll(this.restyle.from, this.restyle.to) : step)
  }
}

function blockOf({parent, indent}: Line): string {
  return `${parent}${indent}`
}

/** What a line's indentation adds to its parent's. */
function stepOf({indent, parent}: Line, lines: readonly Line[]): string | undefined {
  const base = lines[parent]?.indent ?? ''
  return indent.startsWith(base) ? indent.slice(base.length) : undefined
}
