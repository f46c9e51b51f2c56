import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

/** Outside every code base, since `check` and `test` write nothing there. */
export function cacheDir(...steps: string[]): string {
  const {NS_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA} = process.env
  const root =
    NS_CACHE_DIR || path.join(XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), '.cache'), 'ns-regen')
  return path.resolve(root, ...steps)
}

export function readCache(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file)
  } catch {
    return undefined
  }
}

export function writeCache(file: string, content: Buffer | string): void {
  const partial = `${file}.${process.pid}`
  try {
    fs.mkdirSync(path.dirname(file), {recursive: true})
    fs.writeFileSync(partial, content, {flush: true})
    fs.renameSync(partial, file)
  } catch {
    // A cache that cannot be written only costs time.
  }
}

export function cachedText(file: string, compute: () => string): string {
  const cached = readCache(file)?.toString()
  if (cached !== undefined) return cached
  const text = compute()
  writeCache(file, text)
  return text
}
