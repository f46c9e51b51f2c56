import {mapVersions, type Versions} from '../versions'

/** The three versions, rewritten so that a merge by lines meets no conflict that nobody needs. */
export interface Reconciled {
  versions: Versions
  /** What to tell the user. */
  remarks: string[]
}

export interface Splice {
  start: number
  end: number
  text: string
}

export type Splices = Versions<Splice[]>

export function noSplices(): Splices {
  return {old: [], mine: [], next: []}
}

/** One that overlaps an earlier one is left out. */
export function withSplices(versions: Versions, splices: Splices): Versions {
  return mapVersions(versions, (text, version) => {
    let [result, position] = ['', 0]
    for (const splice of splices[version].toSorted((a, b) => a.start - b.start)) {
      if (splice.start < position) continue
      result += text.slice(position, splice.start) + splice.text
      position = splice.end
    }
    return result + text.slice(position)
  })
}
