import fs from 'node:fs'
import {promisify} from 'node:util'
import {systemCodeOf} from '../common/errors'

// A disk takes several flushes as one, if they come together.
const AT_ONCE = 64
// A folder that is gone, and systems that flush no folder or no file that is open only for reading.
const HARMLESS = ['EACCES', 'EINVAL', 'EISDIR', 'ENOENT', 'ENOTDIR', 'ENOTSUP', 'EPERM']

/** Has files or folders written to the disk, so that they outlive a power cut. */
export async function flush(paths: readonly string[]): Promise<void> {
  for (let start = 0; start < paths.length; start += AT_ONCE) {
    await Promise.all(paths.slice(start, start + AT_ONCE).map(flushOne))
  }
}

async function flushOne(file: string): Promise<void> {
  let descriptor: number | undefined
  try {
    descriptor = fs.openSync(file, process.platform === 'win32' ? 'r+' : 'r')
    await promisify(fs.fsync)(descriptor)
  } catch (error) {
    if (!HARMLESS.includes(systemCodeOf(error) ?? '')) throw error
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}
