import {createTwoFilesPatch, FILE_HEADERS_ONLY} from 'diff'
import {isBinary} from '../common/encoding'
import {textOfEntry, type Entry} from '../common/entry'
import type {Change} from '../common/report'
import type {Plan} from './plan'

const MOST_DIFFERENCES = 20_000

function textOf(entry: Entry | undefined): string {
  return entry ? textOfEntry(entry) : ''
}

export function unifiedDiff(
  [oldName, before]: [string, Entry | undefined],
  [newName, after]: [string, Entry | undefined],
): string {
  const [from, to] = [before ? oldName : '/dev/null', after ? newName : '/dev/null']
  if ([before, after].some((entry) => entry && isBinary(entry.bytes))) return `Binary files ${from} and ${to} differ\n`
  const options = {context: 3, headerOptions: FILE_HEADERS_ONLY, maxEditLength: MOST_DIFFERENCES}
  const patch = createTwoFilesPatch(from, to, textOf(before), textOf(after), undefined, undefined, options)
  return patch ?? `Files ${from} and ${to} differ in too many lines to show\n`
}

export function withDiffs({changes, writes}: Plan): Change[] {
  const byPath = new Map(writes.map((write) => [write.path, write]))
  return changes.map((change) => {
    const from = change.from ?? change.path
    const before = change.action === 'create' ? undefined : byPath.get(from)?.before
    return {...change, diff: unifiedDiff([`a/${from}`, before], [`b/${change.path}`, byPath.get(change.path)?.after])}
  })
}
