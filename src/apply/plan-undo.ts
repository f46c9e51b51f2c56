import {entryOf} from '../codebase/disk-view'
import {viewDisk} from '../codebase/view-disk'
import type {Write} from '../common/entry'
import {InputError} from '../common/errors'
import {isPackageLock} from '../common/paths'
import type {Finding} from '../common/report'
import {readEntry} from '../disk/read-disk'
import {displacedFolder, displacedPath, isBlank, readJournal, stepHash} from './journal'
import type {Transaction} from './transaction'

/** The writes that reverse a backup's run, and the files that are in the way because they were edited since. */
export function planUndo(root: string, backup: string): {transaction: Transaction; obstacles: Finding[]} {
  const {steps, folders, version} = readJournal(backup)
  const written = new Map(steps.map(({path, after}) => [path, after]))
  const disk = viewDisk(root, (path) => written.get(path)?.startsWith('@') ?? false)
  const [writes, obstacles]: [Write[], Finding[]] = [[], []]
  // What setup made whole stays: .git may have commits by now.
  for (const step of steps.filter(
    ({path, whole, before, after}) => !whole && (before !== after || !isPackageLock(path)),
  )) {
    const {path} = step
    const onDisk = disk(path)
    const before = entryOf(onDisk)
    const after = step.before === undefined ? undefined : readEntry(displacedPath(backup, path, version))
    if (step.before !== undefined && !after) {
      throw new InputError('The backup lacks this file, so the run cannot be undone.', {
        file: displacedPath(backup, path, version),
      })
    }
    const isEdited =
      before && !isBlank(before) ? stepHash(before) !== step.after && stepHash(before) !== step.before : false
    const isTaken =
      after !== undefined && onDisk.kind === 'folder' && !onDisk.files().every((file) => written.has(file))
    if (isEdited || isTaken) {
      const remedy = `Revert the edit or move the file out of the code base, and run ns undo again. The earlier files are in ${displacedFolder(backup)}.`
      obstacles.push({
        kind: 'conflict',
        path,
        line: 1,
        message: 'The file was edited after the run that undo would reverse.',
        remedy,
      })
    } else if (before ?? after) {
      writes.push({path, before, after})
    }
  }
  return {transaction: {writes, undoes: {backup, folders}}, obstacles}
}
