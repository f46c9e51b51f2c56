import {type DiskView, entryOf} from '../../codebase/disk-view'
import {countOf, groupBy} from '../../common/data'
import {decode, isBinary} from '../../common/encoding'
import {digest, type Entry} from '../../common/entry'
import {ancestorsOf, isWithin} from '../../common/paths'
import {followEntry} from '../../common/renames'
import {isText, type LockedFile} from '../../lock/lock'
import {oldTextOf} from '../../lock/old-text'
import {languageOf} from '../../merge/syntax/languages'
import type {GeneratedFile} from '../../render/generated-file'
import type {PlanContext} from '../plan-context'

/** What a file is known by. */
interface Likeness {
  path: string
  header?: string
  lines: Set<string>
}

const HEADER = /ns__file\s+(unit:.*?comp:\s*[^\s*)]+)/
const LEAST_SHARE = 0.6
const LARGEST_FILE = 2 ** 22

/** For each missing file, the extra one that is plainly the same: by its header, or else by most of its lines. */
export function findMoves(
  extras: readonly string[],
  {generated, context: {disk, lock, plan}}: {generated: readonly GeneratedFile[]; context: PlanContext},
): Map<string, string> {
  if (plan.missing.size === 0 || extras.length === 0) return new Map()
  const nextOf = new Map(generated.map(({id, text}) => [id, text]))
  const lost = lock.files
    .filter(({path}) => plan.missing.has(path))
    .map((old) =>
      isText(old)
        ? likenessOf(old.path, oldTextOf(old, lock, {mine: '', next: nextOf.get(old.id)}).text)
        : likenessOf(old.path, old.hash),
    )
  const found = extras.flatMap((path) => {
    const entry = entryOf(disk(path))
    return entry && entry.bytes.length <= LARGEST_FILE ? likenessOf(path, contentOf(entry)) : []
  })

  const moves = new Map<string, string>()
  const [lostByHeader, foundByHeader] = [lost, found].map((files) => groupBy(files, ({header}) => header ?? ''))
  for (const [header, [from, rival]] of lostByHeader ?? []) {
    const [to, copy] = foundByHeader?.get(header) ?? []
    if (header !== '' && from && to && !rival && !copy) moves.set(from.path, to.path)
  }
  const taken = new Set(moves.values())
  const [left, right] = [lost.filter(({path}) => !moves.has(path)), found.filter(({path}) => !taken.has(path))]
  for (const [from, to] of pairAlike(left, right)) moves.set(from, to)

  // The files of a folder that moved went with it, however much they were edited.
  const [free, folders] = [new Set(extras), movedFolders(moves, disk)]
  for (const to of moves.values()) free.delete(to)
  for (const {path} of lost.filter((file) => !moves.has(file.path))) {
    const to = followEntry(path, folders)?.to
    if (to !== undefined && free.has(to)) moves.set(path, to)
  }
  return moves
}

/** A plain starter declares no renames. As git does, this takes a new file for a dropped one that has most of its lines. */
export function findRenames(
  dropped: readonly LockedFile[],
  added: readonly GeneratedFile[],
  {disk, lock}: PlanContext,
): Map<LockedFile, GeneratedFile> {
  const olds = new Map(dropped.filter(({kind}) => kind === 'plain').map((old) => [old.path, old]))
  const files = new Map(added.filter(({kind}) => kind === 'plain' && olds.size > 0).map((file) => [file.path, file]))
  const pairs = pairAlike(
    [...olds].map(([path, old]) => likenessOf(path, oldTextOf(old, lock, {mine: ''}).text)),
    [...files].map(([path, {text}]) => likenessOf(path, text)),
  )
  const mayFollow = ([from, to]: [string, string]): boolean =>
    languageOf(from, '').format === languageOf(to, '').format &&
    (disk(to).kind === 'absent' || disk(from).kind === 'absent' || from.toLowerCase() === to.toLowerCase())
  return new Map(
    pairs.filter(mayFollow).map(([from, to]) => [olds.get(from) as LockedFile, files.get(to) as GeneratedFile]),
  )
}

/** The paths of the files that are each other's nearest. */
function pairAlike(left: Likeness[], right: Likeness[]): [string, string][] {
  const back = nearestOf(right, left)
  return [...nearestOf(left, right)].flatMap(([from, to]) => (back.get(to) === from ? [[from.path, to.path]] : []))
}

/** The folders that are gone, each with the one that most of its files went to. */
export function movedFolders(moves: ReadonlyMap<string, string>, disk: DiskView): Map<string, string> {
  const isGone = (folder: string): boolean => {
    const onDisk = disk(folder)
    return onDisk.kind === 'absent' || (onDisk.kind === 'folder' && onDisk.files().length === 0)
  }
  const votes = [...moves].flatMap(([from, to]) => {
    const folder = ancestorsOf(from).findLast((above) => to.endsWith(from.slice(above.length)) && isGone(above))
    return folder === undefined ? [] : {folder, target: to.slice(0, folder.length - from.length)}
  })
  return new Map(
    [...groupBy(votes, ({folder}) => folder)].flatMap(([folder, group]) => {
      const all = [...moves.keys()].filter((from) => isWithin(from, folder)).length
      const [target] = [...countOf(group.map((vote) => vote.target))].find(([, count]) => 2 * count > all) ?? []
      return target === undefined ? [] : [[folder, target]]
    }),
  )
}

function contentOf({bytes, link}: Entry): string {
  return link || isBinary(bytes) ? digest(bytes) : decode(bytes).text
}

/** Only the words of a line count, since a formatter may have been at the rest. */
function likenessOf(path: string, text: string): Likeness {
  const lines = text.split('\n').map((line) => line.replace(/[^\p{L}\p{N}]+/gu, ''))
  return {path, header: HEADER.exec(text)?.[1], lines: new Set(lines.filter(Boolean))}
}

/** For each file the one of `others` that shares most with it, if that is enough, and more than any other does. */
function nearestOf(files: Likeness[], others: Likeness[]): Map<Likeness, Likeness> {
  const holders = groupBy(
    others.flatMap(({lines}, index) => [...lines].map((line) => ({line, index}))),
    ({line}) => line,
  )
  const nearest = new Map<Likeness, Likeness>()
  for (const file of files) {
    const shared = countOf([...file.lines].flatMap((line) => holders.get(line)?.map(({index}) => `${index}`) ?? []))
    const [best, second] = [...shared]
      .map(([index, count]) => ({other: others[Number(index)] as Likeness, count}))
      .filter(({other}) => !file.header || !other.header || file.header === other.header)
      .map(({other, count}) => ({other, share: (2 * count) / (file.lines.size + other.lines.size)}))
      .map((found) => ({...found, tail: sharedTailOf(file.path, found.other.path)}))
      .sort((a, b) => b.share - a.share || b.tail - a.tail)
    if (best && best.share >= LEAST_SHARE && (best.share !== second?.share || best.tail > second.tail)) {
      nearest.set(file, best.other)
    }
  }
  return nearest
}

/** How many of their last parts two paths share. It tells apart files that have the same lines. */
function sharedTailOf(one: string, other: string): number {
  const [a = [], b = []] = [one, other].map((path) => path.split('/').reverse())
  const first = a.findIndex((part, index) => part !== b[index])
  return first < 0 ? a.length : first
}
