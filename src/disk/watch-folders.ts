import {once} from 'node:events'
import path from 'node:path'
import type {FSWatcher} from 'chokidar'
import {relativeWithin} from './native-paths'

// An editor's save, or a checkout, is several events.
const QUIET_MILLISECONDS = 80

export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher>()
  private timer?: NodeJS.Timeout
  private hasChanged = false
  private wake?: () => void

  get isIdle(): boolean {
    return this.watchers.size === 0
  }

  /** Watches what `counts` below a folder, from when this resolves. A folder is only added once. */
  async add(folder: string, counts: (path: string) => boolean): Promise<void> {
    if (this.watchers.has(folder)) return
    const {watch} = await import('chokidar')
    const ignored = (file: string): boolean => {
      const relative = relativeWithin(folder, path.resolve(file))
      return Boolean(relative) && !counts(relative ?? '')
    }
    const watcher = watch(folder, {ignoreInitial: true, followSymlinks: false, ignored}).on('all', () => this.note())
    this.watchers.set(folder, watcher)
    await once(watcher, 'ready')
    // A file may vanish while it is looked at; the run that follows reports anything that matters.
    watcher.on('error', () => this.note())
  }

  /** Resolves once something has changed since the last call did. */
  async nextChange(): Promise<void> {
    if (!this.hasChanged) await new Promise<void>((resolve) => (this.wake = resolve))
    this.hasChanged = false
  }

  async close(): Promise<void> {
    clearTimeout(this.timer)
    await Promise.all([...this.watchers.values()].map((watcher) => watcher.close()))
  }

  private note(): void {
    clearTimeout(this.timer)
    this.timer = setTimeout(() => {
      this.hasChanged = true
      this.wake?.()
    }, QUIET_MILLISECONDS)
  }
}
