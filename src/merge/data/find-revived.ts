import {countOf} from '../../common/data'
import type {Fault} from '../syntax/fault'
import type {DataFormat} from '../syntax/languages'
import {mapVersions, type Versions} from '../versions'
import {nameOf} from './name-items'
import {readData} from './read-data'
import {isEntry, type Node, pathBelow} from './tree'

/** A merge by lines brings back a key or list item that one side deleted, if the other side moved it. */
export function findRevived(versions: Versions, merged: string, format: DataFormat): Fault | undefined {
  const countPaths = (text: string): Map<string, number> => countOf(pathsIn(readData(text, format), ''))
  const counts = mapVersions(versions, countPaths)
  if (counts.mine.size === 0 || counts.next.size === 0) return undefined
  for (const [path, count] of countPaths(merged)) {
    const {old, mine, next} = mapVersions(counts, (found) => found.get(path) ?? 0)
    if (Math.min(mine, next) === 0 && old > 0 && count > Math.max(mine + next - old, 0)) {
      return `would have ${path} again, which ${mine === 0 ? 'you' : 'the template'} deleted`
    }
  }
  return undefined
}

function pathsIn(collection: Node | undefined, above: string): string[] {
  if (!collection || collection.kind === 'scalar') return []
  const entries = collection.items.filter(isEntry)
  const isByKey = collection.kind === 'map' || (collection.isDocuments && entries.length === 1)
  return entries.flatMap(({key, node}) => {
    const path = isByKey ? pathBelow(above, key) : `${above}[${nameOf(node)}]`
    return [path, ...pathsIn(node, path)]
  })
}
