import type {Write} from '../common/entry'
import {ancestorsOf, parentOf} from '../common/paths'

export interface Transaction {
  writes: readonly Write[]
  /** Folders to make even if they stay empty. */
  folders?: readonly string[]
  /** Folders that setup made and that move in whole, such as node_modules: where each lies now, by its path. */
  wholeFolders?: ReadonlyMap<string, string>
  /** Whether the backup must never be pruned. */
  keep?: boolean
  /** The backup of the run that this completes. One undo then reverses both. */
  amends?: string
  /** For an undo: the backup that it uses up, and the only folders that it may remove. */
  undoes?: {backup: string; folders: readonly string[]}
}

export interface Schedule {
  /** Every folder that must exist afterwards, parents first. */
  needed: Set<string>
  /**
   * Deletions that make room for something. The others come last, so that a moved file is always at one of its paths.
   */
  early: Write[]
  late: Write[]
}

export function scheduleOf({writes, folders = [], wholeFolders}: Transaction): Schedule {
  const filled = [...writes.filter(({after}) => after).map(({path}) => path), ...(wholeFolders?.keys() ?? [])]
  const direct = [...new Set([...filled.map(parentOf), ...folders])].filter((folder) => folder !== '')
  const needed = new Set(direct.flatMap((folder) => [folder, ...ancestorsOf(folder)]).sort())

  // Case is folded, since some file systems fold it.
  const fold = (path: string): string => path.normalize().toLowerCase()
  const [files, neededFolders] = [new Set(filled.map(fold)), new Set([...needed].map(fold))]
  const isInTheWay = ({path}: Write): boolean =>
    neededFolders.has(fold(path)) || [path, ...ancestorsOf(path)].some((step) => files.has(fold(step)))
  const deletions = writes.filter(({after}) => !after)
  return {needed, early: deletions.filter(isInTheWay), late: deletions.filter((write) => !isInTheWay(write))}
}
