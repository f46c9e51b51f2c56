import type {OnDisk} from '../codebase/disk-view'
import {stop} from './findings'
import type {PlannedFinding} from './plan'

/** What is in the way of a file and is not about to go. */
export function obstacleAt(path: string, onDisk: OnDisk, freed: ReadonlySet<string>): PlannedFinding | undefined {
  const remedy = 'Move it away, or put the path on the ignore list of ns.yml.'
  if (onDisk.kind === 'folder') {
    const files = onDisk.files()
    if (files.length > 0 && files.every((file) => freed.has(file))) return undefined
    return stop('conflict', path, 'The template generates a file at this path, but there is a folder.', remedy)
  }
  if (onDisk.kind !== 'blocked' || freed.has(onDisk.by)) return undefined
  const what = onDisk.isLink ? 'a symbolic link that ns may not write through' : 'not a folder'
  return stop('conflict', path, `${onDisk.by} is ${what}.`, remedy)
}
