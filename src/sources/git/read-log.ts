import {groupBy} from '../../common/data'
import type {AskGit} from './run-git'

/** One version of a starter or a template, among others in order. */
export interface Revision {
  /** A commit, a tag, or a version of a package. */
  ref: string
  /** In milliseconds. */
  time: number
  /** By path, what names a file's new content. A file that is gone has nothing. */
  changes: Map<string, string | undefined>
}

const LARGEST_BLOB = 2 ** 19
const LARGEST_BATCH = 2 ** 25

/** The commits of the main line that change a folder, the oldest first, in one call to git. Paths are from the folder. */
export async function readRevisions(ask: AskGit, tip: string, folder = ''): Promise<Revision[]> {
  const shape = ['--format=%x01%H %ct', '--raw', '--no-abbrev', '--no-renames', '--root', '-z']
  const log = await ask(['log', '--reverse', '--first-parent', '-m', ...shape, tip, '--', ...(folder ? [folder] : [])])
  const revisions: Revision[] = []
  const fields = (log ?? '').split('\0')
  for (let at = 0; at < fields.length; at++) {
    const [, ref, time] = /^\W(\w+) (\d+)$/.exec(fields[at]?.trim() ?? '') ?? []
    const [, mode = '', id] = /^\s*:\d+ (\d+) \w+ (\w+) \w+$/.exec(fields[at] ?? '') ?? []
    if (ref) revisions.push({ref, time: 1000 * Number(time), changes: new Map()})
    if (!id) continue
    const file = (fields[++at] ?? '').slice(folder === '' ? 0 : folder.length + 1)
    revisions.at(-1)?.changes.set(file, /^1[02]0/.test(mode) ? id : undefined)
  }
  return revisions
}

/** Gives each blob that is small enough to be somebody's writing, a few megabytes at a time. */
export async function* readBlobs(ask: AskGit, ids: Iterable<string>): AsyncGenerator<[id: string, bytes: Buffer]> {
  const sizes =
    (await ask(['cat-file', '--batch-check'], {input: [...new Set(ids)].map((id) => `${id}\n`).join('')})) ?? ''
  let total = 0
  const small = [...sizes.matchAll(/^(\w+) blob (\d+)$/gm)]
    .map(([, id = '', size]) => ({id, size: Number(size)}))
    .filter(({size}) => size <= LARGEST_BLOB)
  for (const batch of groupBy(small, ({size}) => String(Math.floor((total += size) / LARGEST_BATCH))).values()) {
    const input = batch.map(({id}) => `${id}\n`).join('')
    const all = Buffer.from((await ask(['cat-file', '--batch'], {input, encoding: 'latin1'})) ?? '', 'latin1')
    let end = -1
    for (const {id, size} of batch) {
      const start = all.indexOf('\n', end + 1) + 1
      yield [id, all.subarray(start, (end = start + size))]
    }
  }
}
