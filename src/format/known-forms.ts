import {digest} from '../common/entry'
import {cacheDir, readCache, writeCache} from '../disk/cache'

/**
 * Files that were found to be only formatted, while the lock does not say so yet. `check` and `test` write nothing in a
 * code base, and without this would start the formatter on every run.
 */
export class KnownForms {
  private readonly file: string
  private stored?: Set<string>
  private readonly confirmed = new Set<string>()

  constructor(codeDir: string) {
    this.file = cacheDir('formatted', digest(codeDir))
  }

  has(key: string): boolean {
    this.stored ??= new Set(readCache(this.file)?.toString().split('\n'))
    if (this.stored.has(key)) this.add(key)
    return this.stored.has(key)
  }

  add(key: string): void {
    this.confirmed.add(key)
  }

  save(): void {
    if ([...this.confirmed].some((key) => !this.stored?.has(key))) writeCache(this.file, [...this.confirmed].join('\n'))
  }
}
