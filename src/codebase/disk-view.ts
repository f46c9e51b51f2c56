import type {Entry} from '../common/entry'

/** What is at one path of the code base. */
export type OnDisk =
  | {kind: 'absent'}
  | {kind: 'entry'; entry: Entry}
  | {kind: 'folder'; files: () => string[]}
  /** Something above the path is no folder, or is a link that may not be written through. */
  | {kind: 'blocked'; by: string; isLink: boolean}

export type DiskView = (path: string) => OnDisk

export function entryOf(onDisk: OnDisk): Entry | undefined {
  return onDisk.kind === 'entry' ? onDisk.entry : undefined
}
