import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

/** Lets `work` make temporary directories, and removes them when it ends. */
export async function withScratch<T>(work: (makeScratch: () => string) => Promise<T>): Promise<T> {
  const made: string[] = []
  try {
    return await work(() => {
      const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'ns-')))
      made.push(dir)
      return dir
    })
  } finally {
    for (const dir of made) fs.rmSync(dir, {force: true, recursive: true})
  }
}
