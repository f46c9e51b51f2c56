import fs from 'node:fs'
import path from 'node:path'
import {viewDisk} from '../codebase/view-disk'
import {systemCodeOf, StopError} from '../common/errors'
import {STATE_DIR} from '../common/paths'
import {statOf} from '../disk/read-disk'

export function statePath(root: string, ...steps: string[]): string {
  return path.join(root, STATE_DIR, ...steps)
}

/** Removes a folder if it is empty, and tells whether it is gone. */
export function removeIfEmpty(folder: string): boolean {
  try {
    fs.rmdirSync(folder)
    return true
  } catch (error) {
    const code = systemCodeOf(error)
    if (code === 'ENOENT') return true
    if (code === 'ENOTEMPTY' || code === 'EEXIST' || code === 'ENOTDIR' || code === 'EBUSY') return false
    throw error
  }
}

/** Makes `meta/.ns`. The returned function removes it again, with any folder made for it, if nothing was put there. */
export function openStateDir(root: string): () => void {
  const onDisk = viewDisk(root)(`${STATE_DIR}/backups/any`)
  if (onDisk.kind === 'blocked') {
    throw new StopError(
      `${onDisk.by} is a file, or a link out of the code base.`,
      onDisk.by,
      'Make it an ordinary folder.',
    )
  }
  const dir = statePath(root)
  const topMade = fs.mkdirSync(dir, {recursive: true})
  const ignoreFile = path.join(dir, '.gitignore')
  const close = (): void => {
    if (topMade === undefined || fs.readdirSync(dir).some((name) => name !== '.gitignore')) return
    fs.rmSync(ignoreFile, {force: true})
    for (let folder = dir; removeIfEmpty(folder) && folder.length > topMade.length;) folder = path.dirname(folder)
  }
  try {
    if (!statOf(ignoreFile)?.size) fs.writeFileSync(ignoreFile, '*\n')
  } catch (error) {
    close()
    throw error
  }
  return close
}
