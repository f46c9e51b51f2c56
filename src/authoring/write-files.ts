import fs from 'node:fs'
import path from 'node:path'
import type {Entry} from '../common/entry'

/** Writes files that must not exist yet. */
export function writeNewFiles(root: string, files: Iterable<[string, Entry]>): void {
  for (const [file, {bytes, mode, link}] of files) {
    const target = path.join(root, file)
    fs.mkdirSync(path.dirname(target), {recursive: true})
    if (link) fs.symlinkSync(bytes, target)
    else fs.writeFileSync(target, bytes, {flag: 'wx', mode: mode | 0o200})
  }
}

/** The file is never seen half written. */
export function replaceFile(file: string, bytes: Buffer, mode?: number): void {
  const partial = `${file}.${process.pid}.partial`
  fs.writeFileSync(partial, bytes)
  if (mode !== undefined) fs.chmodSync(partial, mode)
  fs.renameSync(partial, file)
}
