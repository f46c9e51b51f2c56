import type {Notice} from '../common/report'
import type {Syntax} from '../markers/parse-text'
import {carryFormatting, hashOutsideRegions, keepsCharacters, nearestForm, withBodiesOf} from './compare-forms'
import {type Formatted, formatTexts} from './format-texts'
import type {Formatter} from './tools/formatter'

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
  /** The text is formatted again though it did not change: `always`, or only if it was formatted. */
  redo?: 'always' | 'formatted'
}

/** The old and the new text, formatted as the user's is. */
export interface Forms {
  old?: string
  next?: string
  lineEnd?: string
}

interface OldForm extends Partial<Formatted> {
  text: string
  isRaw?: boolean
}

type Results = Map<Texts, (Formatted & {isFilled?: boolean})[]>

/** Gives nothing for a file that the user never formatted. The old texts go to `found`, and the new ones to `left`. */
export async function chooseForms(
  files: readonly Texts[],
  {found, left}: Record<'found' | 'left', readonly Formatter[]>,
  notices: Notice[],
): Promise<(Forms | undefined)[]> {
  const oldResults = await formatAll(files.filter(needsOldFormatted), 'old', found, notices)
  const isInexact = (file: Texts): boolean => !isSameOutside(oldFormOf(file, oldResults)?.text ?? '', file)
  await addFilled(oldResults, [...oldResults.keys()].filter(isInexact), 'old')
  const oldForms = new Map(files.map((file) => [file, oldFormOf(file, oldResults)]))
  const staysRaw = (file: Texts): boolean => oldForms.get(file)?.isRaw === true && file.redo !== 'always'
  const isDue = (file: Texts): boolean =>
    file.next !== undefined && (file.next !== file.old || file.redo !== undefined) && !staysRaw(file)
  const nextResults = await formatAll(files.filter(isDue), 'next', left, notices)
  const dependsOnCode = (file: Texts): boolean => {
    const form = oldForms.get(file)
    return form !== undefined && (form.formatter === undefined || 'isFilled' in form)
  }
  await addFilled(nextResults, [...nextResults.keys()].filter(dependsOnCode), 'next')

  return files.map((file) => {
    const {path, old, next, remembered} = file
    const form = oldForms.get(file)
    if (staysRaw(file)) return undefined
    if (!isDue(file)) return {old: form?.text, next: next === undefined ? undefined : form?.text}
    const results = nextResults.get(file) ?? []
    const result = pickNext(results, file, form?.formatter)
    if (result) return {old: form?.text, next: result.text, lineEnd: result.lineEnd}
    if (!form || old === undefined || next === undefined) {
      return remembered === undefined ? undefined : {next: remembered}
    }
    if (form.text !== old && next !== old) {
      notices.push({path, message: 'No formatter ran on this file, so the lines that changed are not formatted.'})
    }
    const carried = carryFormatting(path, {old, formatted: form.text, next})
    return {old: form.text, next: keepsCharacters(next, carried) ? carried : next}
  })
}

async function formatAll(
  files: readonly Texts[],
  version: 'next' | 'old',
  formatters: readonly Formatter[],
  notices: Notice[],
): Promise<Results> {
  const results = await formatTexts(
    files.map((file) => ({path: file.path, text: file[version] ?? ''})),
    formatters,
    notices,
  )
  // A text that came back as it was may be one that the formatter does not know, so any other result goes first.
  const sorted = (file: Texts, found: Formatted[] = []): Formatted[] => {
    const isEcho = ({formatter, text}: Formatted): number =>
      Number(text === file[version] && formatter.mayEcho?.(file.path) === true)
    return found.toSorted((a, b) => isEcho(a) - isEcho(b))
  }
  return new Map(files.map((file, index) => [file, sorted(file, results[index])]))
}

/**
 * The code in a region can change how the lines around it are formatted: where they break, and which get a comma. This
 * adds the forms that the text has with the user's code in it, and puts the defaults back.
 */
async function addFilled(results: Results, files: readonly Texts[], version: 'next' | 'old'): Promise<void> {
  const cases = files.flatMap((file) =>
    (results.get(file) ?? []).flatMap((plain) => {
      const {mine = '', syntax, path} = file
      const hasCode = withBodiesOf(mine, plain.text, syntax) !== plain.text
      return hasCode ? {file, plain, path, text: withBodiesOf(mine, file[version] ?? '', syntax)} : []
    }),
  )
  for (const formatter of new Set(cases.map(({plain}) => plain.formatter))) {
    const own = cases.filter(({plain}) => plain.formatter === formatter)
    const filled = await formatTexts(own, [formatter], [])
    for (const [index, {file, plain}] of own.entries()) {
      const text = filled[index]?.[0]?.text
      if (text !== undefined) {
        results.get(file)?.push({...plain, text: withBodiesOf(plain.text, text, file.syntax), isFilled: true})
      }
    }
  }
}

function isSameOutside(text: string, {mine = '', syntax}: Texts): boolean {
  return hashOutsideRegions(text, syntax) === hashOutsideRegions(mine, syntax)
}

function needsOldFormatted(file: Texts): boolean {
  const {mine, remembered, isSettled} = file
  return mine !== undefined && !isSettled && (remembered === undefined || !isSameOutside(remembered, file))
}

/** A text that a formatter leaves as it is counts as formatted. */
function oldFormOf(file: Texts, results: Results): OldForm | undefined {
  const {mine, old, remembered} = file
  if (mine === undefined || old === undefined) return undefined
  const forms: OldForm[] = [
    ...(results.get(file) ?? []),
    ...(remembered === undefined ? [] : [{text: remembered}]),
    {text: old, isRaw: true},
  ]
  const exact = forms.filter(({text}) => isSameOutside(text, file))
  return nearestForm(exact.length > 0 ? exact : forms, mine)
}

/** The result of the formatter that the user's text has, with their code in it if that was asked for. */
function pickNext(
  results: readonly Formatted[],
  {mine, redo}: Texts,
  used: Formatter | undefined,
): Formatted | undefined {
  const same = results.find(({formatter: {name, isVariant}}) => name === used?.name && isVariant === used.isVariant)
  const formatter = (same ?? (mine === undefined || redo === 'always' ? results[0] : nearestForm(results, mine)))
    ?.formatter
  return results.findLast((result) => result.formatter === formatter)
}
