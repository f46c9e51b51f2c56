import {once} from '../common/data'
import {type Chunk, splitLines} from './conflicts'
import {alignmentOf, findHunks} from './lines/find-hunks'
import {mergeLikeGit} from './lines/merge-like-git'
import {type MergedStretch, type Range, toChunks} from './lines/stretches'
import type {Masked} from './regions/mask-markers'
import {isIndentedAndDeleted, keepDeletions} from './structure/keep-deletions'
import {keepParents} from './structure/keep-parents'
import {mergeNeighbours} from './structure/merge-neighbours'
import {mergeSpacing} from './structure/merge-spacing'
import {Trace, type Traces} from './structure/trace-side'
import type {Language} from './syntax/languages'
import {readLines} from './syntax/read-lines'
import {mapVersions, SIDES, type Versions} from './versions'

/** The two merges by lines of one file, which share their reading of it. */
export class LineMerge {
  private readonly texts: () => Versions<string[]>
  private readonly plain: () => MergedStretch[]
  private readonly traces: () => Traces

  constructor(
    private readonly versions: Versions,
    private readonly masked: Masked,
    private readonly language: Language,
  ) {
    this.texts = once(() => mapVersions(versions, splitLines))
    this.plain = once(() => mergeLikeGit(this.texts()))
    this.traces = once(() => {
      const {old, mine, next} = mapVersions(versions, (text) => readLines(text, language))
      return {mine: new Trace(old, mine, language, true), next: new Trace(old, next, language, false)}
    })
  }

  /** What git would give, unless it would conflict, or a line would lose its parent or come back. */
  likeGit(): string | undefined {
    const {old, mine, next} = this.versions
    if (mine === old || mine === next || next === old) return this.masked.unmask(mine === old ? next : mine)
    const stretches = this.plain()
    const isClean = (): boolean => stretches.every(({conflict}) => conflict === undefined)
    if (isClean()) keepParents(stretches, this.traces(), this.language)
    const lines = stretches.flatMap((stretch) => stretch.lines)
    if (!isClean() || lines.some((line) => isIndentedAndDeleted(line, this.traces()))) return undefined
    return this.masked.unmask(lines.map(({text}) => text).join(''))
  }

  beyondGit(): Chunk[] {
    const stretches = mergeNeighbours(this.traces())
    mergeSpacing(stretches, this.traces(), this.language)
    keepParents(stretches, this.traces(), this.language)
    keepDeletions(stretches, this.traces())
    return this.masked.unmaskChunks(toChunks(stretches, this.texts()))
  }

  /** The lines of a merged text at which git would have stopped, for more than spacing that means nothing. */
  placesBeyondGit(merged: string): number[] {
    const stops = this.plain().filter(({conflict, ranges}) => conflict !== undefined && !this.isOnlySpacing(ranges))
    const mine = splitLines(this.masked.originals.mine)
    const inMerged = alignmentOf(findHunks(mine, splitLines(merged)), mine.length)
    // For each line of the user's, where the lines above it end in the merged text.
    const starts = [0]
    for (const at of inMerged) starts.push(at === undefined ? (starts.at(-1) ?? 0) : at + 1)
    const last = Math.max(splitLines(merged).length, 1)
    const places = stops.map(({ranges}) =>
      Math.min((starts[this.masked.lineInMine(ranges.mine[0] + 1) - 1] ?? 0) + 1, last),
    )
    return [...new Set(places)]
  }

  private isOnlySpacing(ranges: Versions<Range>): boolean {
    if (this.language.indentationHasMeaning) return false
    const traces = this.traces()
    const spell = (lines: readonly {key: string}[], range: Range): string =>
      lines.slice(...range).reduce((text, {key}) => text + key, '')
    return SIDES.some((side) => spell(traces[side].lines, ranges[side]) === spell(traces[side].old, ranges.old))
  }
}
