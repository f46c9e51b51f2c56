import type {Fingerprint} from '../../markers/parse-text'
import type {MergedAtom, Sides} from './sides'

/**
 * Takes the `ns__file` header out of all sides, since it is never an edit or a conflict. The returned function puts it
 * back into the merged atoms.
 */
export function liftHeader(sides: Sides, force: boolean): (mergedAtoms: MergedAtom[]) => void {
  const lift = <T extends Fingerprint>(fingerprints: T[]): {header?: T; above?: T} => {
    const index = fingerprints.findIndex(({kind}) => kind === 'header')
    return index < 0 ? {} : {above: fingerprints[index - 1], header: fingerprints.splice(index, 1)[0]}
  }
  const [old, mine, next] = [lift(sides.old), lift(sides.mine), lift(sides.next)]
  const merged: MergedAtom = force ? {next: next.header} : {old: old.header, mine: mine.header, next: next.header}
  const isKept = merged.old ? merged.mine && merged.next : (merged.mine ?? merged.next)
  const keepsMyPlace = merged.mine && (!merged.next || old.above?.key === next.above?.key)

  return (mergedAtoms) => {
    if (!isKept) return
    const below = (side: 'mine' | 'next', above: Fingerprint | undefined): number | undefined =>
      above ? mergedAtoms.findIndex((candidate) => candidate[side] === above) + 1 || undefined : 0
    const mineAt = merged.mine && below('mine', mine.above)
    const nextAt = merged.next && below('next', next.above)
    mergedAtoms.splice((keepsMyPlace ? (mineAt ?? nextAt) : (nextAt ?? mineAt)) ?? 0, 0, merged)
  }
}
