import {once} from '../../common/data'
import type {Atom} from '../../markers/parse-text'
import type {Conflict, Edit, MergedAtom, Sides} from '../regions/sides'
import {alignmentOf, findHunks, type Hunk, keysOf} from './find-hunks'
import {isRewrapped} from './is-rewrapped'

export interface Woven {
  mergedAtoms: MergedAtom[]
  edits: Edit[]
  conflicts: Conflict[]
}

/** Hunks of the two sides that cover some of the same old atoms, or insert at the same place. */
interface Cluster {
  start: number
  end: number
  mine: Hunk[]
  next: Hunk[]
}

/**
 * The three-way merge of atoms. Unlike diff3, it lets changes to neighbouring lines and additions at one place both
 * stand: only different changes to the same lines conflict.
 */
export function weave(sides: Sides): Woven {
  const {old, mine, next} = sides
  const oldKeys = keysOf(old)
  const [myHunks, nextHunks] = [findHunks(oldKeys, keysOf(mine)), findHunks(oldKeys, keysOf(next))]
  const [inMine, inNext] = [alignmentOf(myHunks, old.length), alignmentOf(nextHunks, old.length)]
  const woven: Woven = {mergedAtoms: [], edits: [], conflicts: []}
  let position = 0
  const keepUpTo = (end: number): void => {
    for (; position < end; position++) {
      woven.mergedAtoms.push({
        old: old[position],
        mine: mine[inMine[position] ?? -1],
        next: next[inNext[position] ?? -1],
      })
    }
  }
  const includes = includesIn(oldKeys)
  const [byMe, byTemplate] = [
    {hunks: myHunks, atoms: mine},
    {hunks: nextHunks, atoms: next},
  ]
  for (const cluster of clustersOf(
    withoutEchoes(byMe, byTemplate, includes),
    withoutEchoes(byTemplate, byMe, includes),
  )) {
    keepUpTo(cluster.start)
    for (const merged of resolve(cluster, sides, woven, includes)) woven.mergedAtoms.push(merged)
    position = cluster.end
  }
  keepUpTo(old.length)
  return woven
}

function clustersOf(myHunks: Hunk[], nextHunks: Hunk[]): Cluster[] {
  const all = [
    ...myHunks.map((hunk) => ({hunk, side: 'mine' as const})),
    ...nextHunks.map((hunk) => ({hunk, side: 'next' as const})),
  ].sort((a, b) => a.hunk.fromStart - b.hunk.fromStart || a.hunk.fromEnd - b.hunk.fromEnd)
  const clusters: Cluster[] = []
  for (const {hunk, side} of all) {
    let cluster = clusters.at(-1)
    const insertsThereToo = cluster?.start === hunk.fromEnd
    if (!cluster || (hunk.fromStart >= cluster.end && !insertsThereToo)) {
      cluster = {start: hunk.fromStart, end: hunk.fromEnd, mine: [], next: []}
      clusters.push(cluster)
    }
    cluster.end = Math.max(cluster.end, hunk.fromEnd)
    cluster[side].push(hunk)
  }
  return clusters
}

/** The range of one side that stands for the cluster's old atoms. */
function rangeOf(cluster: Cluster, hunks: Hunk[]): [number, number] {
  const [first, last] = [hunks[0], hunks.at(-1)]
  if (!first || !last) return [0, 0]
  return [first.toStart - (first.fromStart - cluster.start), last.toEnd + (cluster.end - last.fromEnd)]
}

function resolve(cluster: Cluster, sides: Sides, woven: Woven, includes: Includes): MergedAtom[] {
  const [index, myEnd] = rangeOf(cluster, cluster.mine)
  const mine = sides.mine.slice(index, myEnd)
  const next = sides.next.slice(...rangeOf(cluster, cluster.next))
  const myAtoms = mine.map((atom): MergedAtom => ({mine: atom}))
  const nextAtoms = next.map((atom): MergedAtom => ({next: atom}))
  // Lines that were only broken elsewhere are no edit: they stay the user's until the template changes them.
  if (cluster.mine.every((hunk) => isRewrapped(hunk, sides.old, sides.mine))) {
    return cluster.next.length === 0 ? myAtoms : nextAtoms
  }

  const line = sides.mine[index]?.line ?? sides.mine.at(-1)?.lastLine ?? 1
  const keepEdit = (mergedAtoms: MergedAtom[]): MergedAtom[] => {
    woven.edits.push({line, index, added: mine, removed: sides.old.slice(cluster.start, cluster.end)})
    return mergedAtoms
  }
  if (cluster.next.length === 0) return keepEdit(myAtoms)
  if (spell(mine) === spell(next)) return mine.map((atom, at) => ({mine: atom, next: next[at]}))
  const [byMe, byTemplate] = [
    {hunks: cluster.mine, atoms: sides.mine},
    {hunks: cluster.next, atoms: sides.next},
  ]
  if (subsumes(cluster, byTemplate, byMe, includes)) return nextAtoms
  if (subsumes(cluster, byMe, byTemplate, includes)) return keepEdit(myAtoms)
  if (cluster.start === cluster.end) {
    return keepEdit(mine.at(-1)?.joinsNext ? [...nextAtoms, ...myAtoms] : [...myAtoms, ...nextAtoms])
  }
  woven.conflicts.push({line, mine, next})
  return [{fence: '<<<<<<< yours'}, ...myAtoms, {fence: '======='}, ...nextAtoms, {fence: '>>>>>>> template'}]
}

/** One side's changes. */
interface Changes {
  hunks: Hunk[]
  atoms: Atom[]
}

/** Whether one side's single change to the whole cluster already makes each change of the other side. */
function subsumes(
  cluster: Cluster,
  {hunks: [hunk, second], atoms}: Changes,
  other: Changes,
  includes: Includes,
): boolean {
  if (second || hunk?.fromStart !== cluster.start || hunk.fromEnd !== cluster.end) return false
  const whole = atoms.slice(hunk.toStart, hunk.toEnd)
  return other.hunks.every(({toStart, toEnd}) =>
    toStart === toEnd ? whole.length === 0 : includes(whole, other.atoms.slice(toStart, toEnd)),
  )
}

/** Leaves out each addition that the other side makes too, as part of a change right beside it. */
function withoutEchoes({hunks, atoms}: Changes, other: Changes, includes: Includes): Hunk[] {
  if (hunks.length === 0) return hunks
  const changes = other.hunks.filter(({fromStart, fromEnd}) => fromStart < fromEnd)
  const byEdge = new Map(
    changes.flatMap((hunk) => [
      [hunk.fromStart, hunk],
      [hunk.fromEnd, hunk],
    ]),
  )
  return hunks.filter(({fromStart, fromEnd, toStart, toEnd}) => {
    const beside = fromStart === fromEnd ? byEdge.get(fromStart) : undefined
    return !beside || !includes(other.atoms.slice(beside.toStart, beside.toEnd), atoms.slice(toStart, toEnd))
  })
}

type Includes = (whole: Atom[], part: Atom[]) => boolean

function spell(atoms: Atom[]): string {
  return `\n${keysOf(atoms).join('\n')}\n`
}

/** A `}` or a `return` is in many changes by chance, so a part counts only if it has words that are new to the file. */
function includesIn(oldKeys: string[]): Includes {
  const known = once(() => new Set(oldKeys))
  return (whole, part) =>
    part.some(({key, open}) => /\p{L}/u.test(open) && !known().has(key)) && spell(whole).includes(spell(part))
}
