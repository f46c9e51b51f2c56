import fs from 'node:fs'
import {sameBytes} from '../common/entry'
import {systemCodeOf} from '../common/errors'
import {readEntry} from '../disk/read-disk'

/** Where a copy lies until it is whole. */
export function partialPath(file: string): string {
  return `${file}.ns-partial`
}

/**
 * Renames. To another mount it copies, so that the file is at times in both places, but never half in one. A file that
 * is saved meanwhile is copied again.
 */
export function moveFile(from: string, to: string): void {
  try {
    return fs.renameSync(from, to)
  } catch (error) {
    if (systemCodeOf(error) !== 'EXDEV') throw error
  }
  const [partial, stats] = [partialPath(to), fs.lstatSync(from)]
  do {
    fs.rmSync(partial, {force: true, recursive: true})
    fs.cpSync(from, partial, {recursive: true, verbatimSymlinks: true, preserveTimestamps: true})
    giveOwner(partial, stats)
    if (stats.isFile()) flushSync(partial)
    fs.renameSync(partial, to)
  } while (!sameBytes(readEntry(from), readEntry(to)))
  fs.rmSync(from, {recursive: true})
}

/** Only root may give a file away, but anybody may give it to a group of theirs. */
export function giveOwner(file: string, {uid, gid}: {uid: number; gid: number}): void {
  for (const user of [uid, -1]) {
    try {
      return fs.lchownSync(file, user, gid)
    } catch (error) {
      if (!['EINVAL', 'ENOSYS', 'ENOTSUP', 'EPERM'].includes(systemCodeOf(error) ?? '')) throw error
    }
  }
}

function flushSync(file: string): void {
  const descriptor = fs.openSync(file, 'r')
  try {
    fs.fsyncSync(descriptor)
  } finally {
    fs.closeSync(descriptor)
  }
}
