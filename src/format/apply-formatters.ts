import {entryOf} from '../codebase/disk-view'
import {distinct} from '../common/data'
import {digest, isTextEntry, textOfEntry} from '../common/entry'
import {isWithin, META} from '../common/paths'
import type {Notice} from '../common/report'
import {isText, type LockedFile, syntaxOf} from '../lock/lock'
import {formattedTextOf, oldTextOf} from '../lock/old-text'
import {sameOutsideRegions} from '../markers/find-spans'
import {OPENING_MARKER} from '../merge/conflicts'
import {mergeText} from '../merge/merge-text'
import {matchFiles} from '../plan/files/match-files'
import {lockFile} from '../plan/lock-file'
import type {PlanContext} from '../plan/plan-context'
import type {GeneratedFile} from '../render/generated-file'
import {chooseForms, type Forms, type Texts} from './choose-forms'
import {hashOutsideRegions, keepsCharacters, withBodiesOf} from './compare-forms'
import {FormattedView, type Pair} from './formatted-view'
import type {KnownForms} from './known-forms'
import type {Formatter} from './tools/formatter'

export interface Formatting {
  /** As the code base has them now. */
  found: readonly Formatter[]
  /** As the run leaves them, where that differs. */
  left?: readonly Formatter[]
  /** The files that this run has already written, before the formatter was installed. */
  redone?: ReadonlyMap<string, {isNew: boolean}>
  /** The files to which neither of those two applies. */
  keepsStyle?: ReadonlySet<string>
  /** Given by a run that will not write the lock. */
  known?: KnownForms
}

const NOT_IN_LOCK =
  'The lock does not know yet that some files are formatted. Run ns generate, so that checking them needs no formatter.'

/**
 * Puts the old and the new text of each file into the form that the user's has, so that formatting is no edit. `doubts`
 * says, by path, where that took a formatter that is missing.
 */
export async function applyFormatters(
  generated: readonly GeneratedFile[],
  context: PlanContext,
  {found: formatters, left = formatters, redone, keepsStyle, known}: Formatting,
): Promise<{view: FormattedView; notices: Notice[]; doubts: Map<string, string>}> {
  const {lock, rules} = context
  const view = new FormattedView()
  if (formatters.length === 0 && !lock.files.some(({formatted}) => formatted)) {
    return {view, notices: [], doubts: new Map()}
  }

  const {oldOf, dropped} = matchFiles(generated, lock.files, rules.fileRenames)
  const pairs: Pair[] = [...generated.map((file) => ({file, old: oldOf.get(file)})), ...dropped.map((old) => ({old}))]
  const cache = formatters.some(({format}) => format) ? known : undefined
  const open: {pair: Pair; texts: Texts; key?: string}[] = []
  let isLockBehind = false
  for (const pair of pairs) {
    const written = pair.file && !keepsStyle?.has(pair.file.path) ? redone?.get(pair.file.path) : undefined
    const found = readPair(pair, context, written?.isNew)
    if (!found) continue
    const {mine, syntax, path, isUnchanged} = found
    const redo = written?.isNew ? 'always' : written || wasDamaged(pair, found) ? 'formatted' : undefined
    // Conflict markers may stand inside a region.
    const hash =
      isUnchanged && mine !== undefined && !mine.includes(OPENING_MARKER) ? hashOutsideRegions(mine, syntax) : undefined
    const key = hash && digest(`${path} ${pair.old?.hash} ${hash}`)
    if (key && !redo && (hash === pair.old?.formatted?.hash || cache?.has(key))) {
      isLockBehind ||= hash !== pair.old?.formatted?.hash
      view.takeAsItIs(pair, mine ?? '')
      continue
    }
    const texts = textsOf(pair, found, context)
    if (texts) open.push({pair, texts: {...texts, redo}, key: redo ? undefined : key})
  }

  const notices: Notice[] = []
  for (const keeps of [false, true]) {
    const group = open.filter(({texts}) => (keepsStyle?.has(texts.path) ?? false) === keeps)
    const chosen = await chooseForms(
      group.map(({texts}) => texts),
      {found: formatters, left: keeps ? formatters : left},
      notices,
    )
    for (const [index, {pair, texts, key}] of group.entries()) {
      view.set(pair, chosen[index])
      if (!key || !isOnlyFormatted(texts, chosen[index])) continue
      cache?.add(key)
      isLockBehind = true
    }
  }
  cache?.save()
  if (known && isLockBehind) notices.push({message: NOT_IN_LOCK})
  const [name] = formatters.filter(({format}) => !format).map((formatter) => formatter.name)
  const message = `${name} is not installed, so what it formatted may look like edits.`
  const doubted = name ? open.filter(({texts}) => !texts.isSettled && texts.mine !== undefined) : []
  if (doubted.length > 0) notices.push({message})
  return {view, notices: distinct(notices), doubts: new Map(doubted.map(({texts}) => [texts.path, message]))}
}

/** An earlier release wrote what a formatter had made of the text, even where that had lost characters. */
function wasDamaged({file, old}: Pair, {mine = '', syntax, isUnchanged}: Found): boolean {
  if (!file || !old?.formatted || !isUnchanged || keepsCharacters(file.text, '')) return false
  return (
    !keepsCharacters(file.text, withBodiesOf(file.text, mine, syntax)) &&
    !keepsCharacters(file.text, formattedTextOf(old) ?? '')
  )
}

type Found = Pick<Texts, 'mine' | 'path' | 'syntax'> & {isUnchanged: boolean}

/** Nothing for a file to which formatting makes no difference. */
function readPair({file, old}: Pair, {disk, rules}: PlanContext, isJustMade = false): Found | undefined {
  const next = file && lockFile(file, old)
  const [first, last] = [old ?? next, next ?? old] as [LockedFile, LockedFile]
  const {path} = last
  if (!isText(first) || !isText(last) || rules.isIgnored(path) || isWithin(path, META)) return undefined
  const entry = entryOf(disk(first.path)) ?? entryOf(disk(path))
  if (entry ? !isTextEntry(entry) : old && (!file || old.unwritten || rules.allows('missing'))) {
    return undefined
  }
  if (rules.isWriteOnce(path) && (entry ?? old)) return undefined
  const mine = entry && textOfEntry(entry)
  const isUnchanged = old !== undefined && old.hash === next?.hash
  if (!isJustMade && isUnchanged && file && mine !== undefined && sameOutsideRegions(mine, file.text, file.regions)) {
    return undefined
  }
  return {path, mine, syntax: syntaxOf(first, last), isUnchanged}
}

function textsOf(
  {file, old}: Pair,
  {path, mine, syntax, isUnchanged}: Found,
  {lock, rules}: PlanContext,
): Texts | undefined {
  const next = file?.text
  if (mine === undefined) return {path, syntax, next, remembered: old && isUnchanged ? formattedTextOf(old) : undefined}
  const given = old && !isUnchanged ? oldTextOf(old, lock, {mine, next, codeDir: file?.codeDir}) : {text: next ?? ''}
  if ('isPartial' in given && given.isPartial) return undefined
  const remembered = old && formattedTextOf(old)
  const hasEdits = (text: string): boolean =>
    mergeText({path, syntax, old: text, mine, next: text, codeDir: file?.codeDir}).edits.length > 0
  const isSettled =
    isUnchanged && !rules.isForced(path) && (rules.allowsEdits(path) || !hasEdits(remembered ?? given.text))
  return {path, syntax, mine, old: given.text, remembered, next, isSettled}
}

function isOnlyFormatted({mine = '', syntax}: Texts, forms: Forms | undefined): boolean {
  return forms?.old !== undefined && hashOutsideRegions(forms.old, syntax) === hashOutsideRegions(mine, syntax)
}
