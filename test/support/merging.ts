import {withMarkers} from '../../src/merge/conflicts'
import {mergeText} from '../../src/merge/merge-text'

/** Merges three versions of a file in memory. Conflicts stand in the text as markers. */
export function merge(path, old, mine, next) {
  const merged = mergeText({path, old, mine, next})
  const text = merged.print((conflict) => withMarkers(conflict, 'merge'))
  return {text, conflicts: merged.conflicts, remarks: merged.remarks, orphans: merged.orphans}
}
