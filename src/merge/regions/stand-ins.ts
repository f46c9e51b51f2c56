import {type Chunk, isConflict, splitLines} from '../conflicts'
import {findHunks} from '../lines/find-hunks'
import {mapVersions, type Versions} from '../versions'

// While lines merge, a region is one word that stands in for it, so that no merge can cut it apart. Lone surrogates
// enclose the word, since no decoded text has these.

export const STAND_IN = /\uDBF0\d+\uDBF1/g

export function standIn(number: number): string {
  return `\uDBF0${number}\uDBF1`
}

export function hasStandIn(text: string): boolean {
  return text.includes('\uDBF0')
}

function standInsOf(text: string): string[] {
  return text.match(STAND_IN) ?? []
}

/** Takes stand-ins out, each with its line where it was alone on that. */
export function withoutStandIns(text: string, isDropped: (standIn: string) => boolean): string {
  if (!standInsOf(text).some(isDropped)) return text
  return splitLines(text)
    .filter((line) => !(standInsOf(line)[0] === line.trim() && isDropped(line.trim())))
    .join('')
    .replace(STAND_IN, (found) => (isDropped(found) ? '' : found))
}

/** The stand-ins that both sides moved or added. Left to the merge, each would stand twice. */
export function movedByBoth(versions: Versions): Set<string> {
  const {old, mine, next} = versions
  if (mine === old || next === old || !hasStandIn(mine)) return new Set()
  const lines = mapVersions(versions, (text) => splitLines(text).map((line) => line.trim()))
  const addedIn = (side: string[]): string[] =>
    findHunks(lines.old, side).flatMap(({toStart, toEnd}) =>
      side.slice(toStart, toEnd).filter((line) => standInsOf(line)[0] === line),
    )
  const byTemplate = new Set(addedIn(lines.next))
  return new Set(addedIn(lines.mine).filter((found) => byTemplate.has(found)))
}

/** Sees to it that each stand-in is in the result once, whichever way the conflicts are resolved. */
export function giveEachOneHome(chunks: readonly Chunk[], isUsers: (standIn: string) => boolean): Chunk[] {
  const conflicts = chunks.filter(isConflict)
  const homes = new Map<string, Chunk>()
  for (const conflict of conflicts) for (const found of standInsOf(conflict.mine)) homes.set(found, conflict)
  for (const conflict of conflicts) for (const found of standInsOf(conflict.next)) homes.set(found, conflict)
  for (const chunk of chunks) if (!isConflict(chunk)) for (const found of standInsOf(chunk)) homes.set(found, chunk)
  return chunks.map((chunk) => {
    if (!isConflict(chunk)) return chunk
    const [mine = '', next = ''] = [chunk.mine, chunk.next].map((text) =>
      withoutStandIns(text, (found) => homes.get(found) !== chunk),
    )
    const inMine = new Set(standInsOf(mine))
    const arrived = standInsOf(next).filter((found) => isUsers(found) && !inMine.has(found))
    const both = mine + withoutStandIns(next, (found) => inMine.has(found))
    return {...chunk, mine: mine + arrived.map((found) => `${found}\n`).join(''), next, both}
  })
}
