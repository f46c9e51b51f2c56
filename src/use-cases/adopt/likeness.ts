import {countOf} from '../../common/data'
import {decode, isBinary} from '../../common/encoding'
import {digest} from '../../common/entry'
import type {Snapshot} from './project-history'

/** How a project has one version of a file. */
export interface Likeness {
  /** The count of the version's words that the project has, and of those that it lacks. */
  shared: number
  lacked: number
  isSame: boolean
}

/** A project at one time, beside each content that a starter's files ever had. */
export class Comparison {
  private readonly known = new Map<string, Likeness>()
  private readonly words = new Map<string, Words | undefined>()

  constructor(readonly snapshot: Snapshot) {}

  /** `id` names the content, as a revision does. */
  add(path: string, id: string, given: () => Words): void {
    if (!this.words.has(path)) {
      const bytes = this.snapshot.fileAt(path)
      this.words.set(path, bytes && wordsIn(bytes))
    }
    const mine = this.words.get(path)
    if (!mine) return
    let shared = 0
    const {counts, total} = given()
    for (const [word, count] of counts) shared += Math.min(count, mine.counts.get(word) ?? 0)
    this.known.set(`${id} ${path}`, {shared, lacked: total - shared, isSame: shared === total && total === mine.total})
  }

  /** Nothing if the project lacks the file. */
  likenessOf(path: string, id: string): Likeness | undefined {
    return this.known.get(`${id} ${path}`)
  }
}

interface Words {
  counts: Map<string, number>
  total: number
}

// A version number is one word, or its digits would match those of any other.
const WORD = /[\p{L}\p{N}_]+(?:\.\d+)*|[^\s"'`;,()#/*]/gu

/** Words, since a formatter changes lines; each with the one before it, so that order counts. A project has no markers. */
export function wordsIn(bytes: Buffer): Words {
  const text = isBinary(bytes) ? digest(bytes) : decode(bytes).text
  const words = text.replace(/ns__(?:file .*|(?:custom|start|end)_\w+ \S+)/g, '').match(WORD) ?? []
  return {counts: countOf(words.map((word, index) => `${words[index - 1] ?? ''} ${word}`)), total: words.length}
}

export function isAlike(likeness: Likeness | undefined): boolean {
  return likeness !== undefined && likeness.shared >= likeness.lacked
}

/** A file that the project rewrote says nothing, and one that it lacks little: people delete the samples of any version. */
export function scoreOf(likeness: Likeness | undefined): number {
  return likeness ? Math.max(likeness.shared - likeness.lacked, 0) : -0.5
}
