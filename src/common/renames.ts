import path from 'node:path'
import {ancestorsOf} from './paths'

export function plainPath(file: string): string {
  return path.posix.normalize(file.replaceAll('\\', '/')).replace(/\/$/, '')
}

/** The entry for a file or for the nearest folder above it, and where that sends the file. */
export function followEntry(file: string, entries: ReadonlyMap<string, string>): {key: string; to: string} | undefined {
  const key = [file, ...ancestorsOf(file)].find((step) => entries.has(step))
  return key === undefined ? undefined : {key, to: path.posix.join(entries.get(key) ?? '', file.slice(key.length))}
}

/** The paths that a file has had or will have, one entry after the other. No entry applies twice. */
export function chainOf(file: string, entries: ReadonlyMap<string, string>): string[] {
  const [chain, used] = [[file], new Set<string>()]
  for (let step = followEntry(file, entries); step && !used.has(step.key); step = followEntry(step.to, entries)) {
    used.add(step.key)
    chain.push(step.to)
  }
  return chain
}

/** Renames of files and folders, as renames of these files alone. */
export function renamesOfFiles(files: Iterable<string>, renames: ReadonlyMap<string, string>): Map<string, string> {
  const chains = renames.size === 0 ? [] : [...files].map((file) => chainOf(file, renames))
  return new Map(chains.flatMap((chain) => chain.slice(1).map((to, index) => [chain[index] ?? '', to] as const)))
}
