import {hasWord} from '../syntax/read-lines'
import {mapVersions, type Side, type Versions} from '../versions'
import {findHunks} from './find-hunks'

/** Where both sides made the same change and one of them added more lines: that side. */
export function sideWithMore(versions: Versions<readonly string[]>): Side | undefined {
  const {old, mine, next} = mapVersions(versions, (lines) => lines.filter((line) => line.trim() !== ''))
  const side = mine.length > next.length ? 'mine' : 'next'
  const [more, less] = side === 'mine' ? [mine, next] : [next, mine]
  const had = new Set(old)
  const hunks = findHunks(less, more)
  // A line that the other side deleted is no addition, and neither is a new form of one.
  if (less.length < old.length) return undefined
  const onlyAdds = hunks.every(
    ({fromStart, fromEnd, toStart, toEnd}) =>
      fromStart === fromEnd && !more.slice(toStart, toEnd).some((line) => had.has(line) && hasWord(line)),
  )
  return onlyAdds && hunks.length > 0 && less.some((line) => !had.has(line) && hasWord(line)) ? side : undefined
}
