import type {Print} from '../../markers/parse-text'
import type {Piece, Sides} from './sides'

/**
 * Takes the `ns__file` header out of all sides, since it is never an edit or a conflict. The returned function puts it
 * back into the merged pieces.
 */
export function liftHeader(sides: Sides, force: boolean): (pieces: Piece[]) => void {
  const lift = <T extends Print>(prints: T[]): {header?: T; above?: T} => {
    const index = prints.findIndex(({kind}) => kind === 'header')
    return index < 0 ? {} : {above: prints[index - 1], header: prints.splice(index, 1)[0]}
  }
  const [old, mine, next] = [lift(sides.old), lift(sides.mine), lift(sides.next)]
  const piece: Piece = force ? {next: next.header} : {old: old.header, mine: mine.header, next: next.header}
  const isKept = piece.old ? piece.mine && piece.next : (piece.mine ?? piece.next)
  const keepsMyPlace = piece.mine && (!piece.next || old.above?.key === next.above?.key)

  return (pieces) => {
    if (!isKept) return
    const below = (side: 'mine' | 'next', above: Print | undefined): number | undefined =>
      above ? pieces.findIndex((candidate) => candidate[side] === above) + 1 || undefined : 0
    const mineAt = piece.mine && below('mine', mine.above)
    const nextAt = piece.next && below('next', next.above)
    pieces.splice((keepsMyPlace ? (mineAt ?? nextAt) : (nextAt ?? mineAt)) ?? 0, 0, piece)
  }
}
