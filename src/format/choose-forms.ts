import type {Notice} from '../common/report'
import type {Syntax} from '../markers/parse-text'
import {carryFormatting, hashOutsideRegions, nearestForm} from './compare-forms'
import {type Formatted, formatTexts} from './format-texts'
import type {Formatter} from './formatter'

/** One generated file's texts. */
export interface Texts {
  path: string
  syntax: Syntax
  /** Absent for a file that is not on disk, and so is `old`. */
  mine?: string
  old?: string
  /** The old text as the lock remembers it formatted. */
  remembered?: string
  /** Absent for a file that is no longer generated. */
  next?: string
  /** Whether the lock's forms will do, and no formatter need be asked. */
  isSettled?: boolean
}

/** The old and the new text, formatted as the user's is. */
export interface Forms {
  old?: string
  next?: string
  lineEnd?: string
}

type OldForm = Pick<Formatted, 'text'> & {formatter?: Formatter; isRaw?: boolean}

/** Gives nothing for a file that the user never formatted. */
export async function chooseForms(
  files: readonly Texts[],
  formatters: readonly Formatter[],
  notices: Notice[],
): Promise<(Forms | undefined)[]> {
  const formatAll = async (wanted: readonly Texts[], version: 'next' | 'old'): Promise<Map<Texts, Formatted[]>> => {
    const results = await formatTexts(
      wanted.map((file) => ({path: file.path, text: file[version] ?? ''})),
      formatters,
      notices,
    )
    return new Map(wanted.map((file, index) => [file, results[index] ?? []]))
  }
  const oldResults = await formatAll(files.filter(needsOldFormatted), 'old')
  const oldForms = new Map(files.map((file) => [file, oldFormOf(file, oldResults.get(file) ?? [])]))
  const isDue = (file: Texts): boolean =>
    file.next !== undefined && file.next !== file.old && !oldForms.get(file)?.isRaw
  const nextResults = await formatAll(files.filter(isDue), 'next')

  return files.map((file) => {
    const {path, old, next, remembered} = file
    const form = oldForms.get(file)
    if (form?.isRaw) return undefined
    if (!isDue(file)) return {old: form?.text, next: next === undefined ? undefined : form?.text}
    const results = nextResults.get(file) ?? []
    const result = results.find(({formatter}) => formatter === form?.formatter) ?? firstOf(results, file)
    if (result) return {old: form?.text, next: result.text, lineEnd: result.lineEnd}
    if (!form || old === undefined || next === undefined) {
      return remembered === undefined ? undefined : {next: remembered}
    }
    if (form.text !== old) {
      notices.push({path, message: 'No formatter ran on this file, so the lines that changed are not formatted.'})
    }
    return {old: form.text, next: carryFormatting(path, {old, formatted: form.text, next})}
  })
}

function needsOldFormatted({mine, remembered, syntax, isSettled}: Texts): boolean {
  if (mine === undefined || isSettled) return false
  return remembered === undefined || hashOutsideRegions(remembered, syntax) !== hashOutsideRegions(mine, syntax)
}

/** A text that a formatter leaves as it is counts as formatted. */
function oldFormOf({mine, old, remembered}: Texts, results: readonly Formatted[]): OldForm | undefined {
  if (mine === undefined || old === undefined) return undefined
  const stored = remembered === undefined ? [] : [{text: remembered}]
  return nearestForm<OldForm>([...results, ...stored, {text: old, isRaw: true}], mine)
}

/** The result of the first formatter that surely knows the file. */
function firstOf(results: readonly Formatted[], {path, next}: Texts): Formatted | undefined {
  return results.find(({formatter, text}) => text !== next || !formatter.mayEcho?.(path)) ?? results[0]
}
