import {withScratch} from '../disk/scratch'
import type {Runner} from '../programs/runner'

/** What one command has fetched. It lasts for all of the command's code bases, so that a source is fetched once. */
export interface Downloads {
  host: Runner
  /** Makes a directory that is removed when the command ends. */
  makeScratch: () => string
  /** A failure is remembered too. */
  once: <T>(key: string, fetch: () => Promise<T>) => Promise<T>
  /** The templates of this machine that were read. */
  localDirs: Set<string>
}

export function withDownloads<T>(host: Runner, work: (downloads: Downloads) => Promise<T>): Promise<T> {
  const known = new Map<string, Promise<unknown>>()
  const once = <R>(key: string, fetch: () => Promise<R>): Promise<R> => {
    if (!known.has(key)) known.set(key, fetch())
    return known.get(key) as Promise<R>
  }
  return withScratch((makeScratch) => work({host, makeScratch, once, localDirs: new Set()}))
}
