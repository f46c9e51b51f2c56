import fs from 'node:fs'
import path from 'node:path'
import {digest} from '../common/entry'
import {cacheDir} from '../disk/cache'
import type {Template} from './template'

/** Where the template's files lie on disk. Its code may read them, so a packed one is laid out in the cache. */
export function folderOf({dir, files, isPacked}: Template): string {
  if (!isPacked) return dir
  const home = cacheDir(
    'templates',
    digest(JSON.stringify([...files].map(([file, {bytes, mode}]) => [file, mode, digest(bytes)]))),
  )
  if (fs.existsSync(home)) return home
  fs.mkdirSync(path.dirname(home), {recursive: true})
  const scratch = fs.mkdtempSync(`${home}-`)
  try {
    // Links go last, so that nothing is written through one where a file system ignores case.
    for (const [file, {bytes, mode, link}] of [...files].sort(([, a], [, b]) => Number(a.link) - Number(b.link))) {
      fs.mkdirSync(path.dirname(path.join(scratch, file)), {recursive: true})
      if (link) fs.symlinkSync(bytes, path.join(scratch, file))
      else fs.writeFileSync(path.join(scratch, file), bytes, {mode})
    }
    fs.renameSync(scratch, home)
  } catch (error) {
    // Another run may have been quicker.
    if (!fs.existsSync(home)) throw error
  } finally {
    fs.rmSync(scratch, {force: true, recursive: true})
  }
  return home
}
