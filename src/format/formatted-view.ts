import {digest} from '../common/entry'
import {type Lock, type LockedFile, syntaxOf} from '../lock/lock'
import {packText} from '../lock/pack-text'
import {findSpans} from '../markers/find-spans'
import {unusualOf} from '../markers/scan-markers'
import {lockFile} from '../plan/lock-file'
import type {GeneratedFile} from '../render/generated-file'
import {hashOutsideRegions} from './compare-forms'

/** A generated file and its earlier self. One of them may be absent. */
export interface Pair {
  file?: GeneratedFile
  old?: LockedFile
}

/**
 * The plan knows nothing of formatters. It is shown the formatted texts as if the template had given them, and the
 * records that it makes of them are turned back into the template's own.
 */
export class FormattedView {
  private readonly files = new Map<GeneratedFile, GeneratedFile>()
  private readonly records = new Map<LockedFile, LockedFile>()
  private readonly texts = new Map<string, string>()
  private readonly restorers = new Map<string, () => LockedFile>()

  /** Without `forms` the file is not formatted, whatever the lock remembered. */
  set(pair: Pair, forms: {old?: string; next?: string; lineEnd?: string} = {}): void {
    const {file, old} = pair
    this.show(pair, forms)
    if (!file) return
    this.restorers.set(file.path, () => {
      const record = lockFile(file, old)
      const {next = file.text} = forms
      const hash = hashOutsideRegions(next, syntaxOf(record))
      return {...record, formatted: next === file.text ? undefined : {hash, text: packText(next)}}
    })
  }

  /** For a file that is known to be the template's text, formatted. Its own text then serves as both. */
  takeAsItIs(pair: Pair, text: string): void {
    const {file, old} = pair
    this.show(pair, {old: text, next: text})
    if (file) this.restorers.set(file.path, () => lockFile(file, old))
  }

  generatedOf(generated: GeneratedFile[]): GeneratedFile[] {
    return this.files.size === 0 ? generated : generated.map((file) => this.files.get(file) ?? file)
  }

  lockOf(lock: Lock): Lock {
    if (this.records.size === 0) return lock
    const rendered = new Map([...(lock.rendered ?? []), ...this.texts])
    return {...lock, files: lock.files.map((old) => this.records.get(old) ?? old), rendered}
  }

  restore(planned: LockedFile[]): LockedFile[] {
    const originals = new Map([...this.records].map(([old, shown]) => [shown, old]))
    return planned.map((record) => {
      const restored = this.restorers.get(record.path)?.() ?? originals.get(record) ?? record
      if (record.unwritten && !record.once && !restored.unwritten) {
        return {...restored, unwritten: true, formatted: undefined}
      }
      return record.once ? {...restored, once: true, formatted: undefined} : restored
    })
  }

  private show({file, old}: Pair, forms: {old?: string; next?: string; lineEnd?: string}): void {
    if (old && forms.old !== undefined) {
      const hash = digest(forms.old)
      this.records.set(old, {...old, hash})
      this.texts.set(hash, forms.old)
    }
    const {next: text, lineEnd = file?.lineEnd ?? '\n'} = forms
    if (!file || text === undefined || text === file.text) return
    const spans = file.kind === 'text' ? findSpans(text, unusualOf(file.delimiters)) : []
    const regions = spans.filter(({kind}) => kind === 'region')
    this.files.set(file, {...file, text, lineEnd, regions, copy: undefined})
  }
}
