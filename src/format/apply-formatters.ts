import {entryOf} from '../codebase/disk-view'
import {decode, isBinary, toLf} from '../common/encoding'
import {digest} from '../common/entry'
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
import {hashOutsideRegions} from './compare-forms'
import {FormattedView, type Pair} from './formatted-view'
import type {KnownForms} from './known-forms'
import type {Formatter} from './tools/formatter'

export interface Formatting {
  formatters: readonly Formatter[]
  /** Given by a run that will not write the lock. */
  known?: KnownForms
}

const NOT_IN_LOCK =
  'The lock does not know yet that some files are formatted. Run ns generate, so that checking them needs no formatter.'

/** Puts the old and the new text of each file into the form that the user's has, so that formatting is no edit. */
export async function applyFormatters(
  generated: readonly GeneratedFile[],
  context: PlanContext,
  {formatters, known}: Formatting,
): Promise<{view: FormattedView; notices: Notice[]}> {
  const {lock, rules} = context
  const view = new FormattedView()
  if (formatters.length === 0 && !lock.files.some(({formatted}) => formatted)) return {view, notices: []}

  const {oldOf, dropped} = matchFiles(generated, lock.files, rules.fileRenames)
  const pairs: Pair[] = [...generated.map((file) => ({file, old: oldOf.get(file)})), ...dropped.map((old) => ({old}))]
  const cache = formatters.some(({format}) => format) ? known : undefined
  const open: {pair: Pair; texts: Texts; key?: string}[] = []
  let isLockBehind = false
  for (const pair of pairs) {
    const found = readPair(pair, context)
    if (!found) continue
    const {mine, syntax, path, isUnchanged} = found
    // Conflict markers may stand inside a region.
    const hash =
      isUnchanged && mine !== undefined && !mine.includes(OPENING_MARKER) ? hashOutsideRegions(mine, syntax) : undefined
    const key = hash && digest(`${path} ${pair.old?.hash} ${hash}`)
    if (key && (hash === pair.old?.formatted?.hash || cache?.has(key))) {
      isLockBehind ||= hash !== pair.old?.formatted?.hash
      view.takeAsItIs(pair, mine ?? '')
      continue
    }
    const texts = textsOf(pair, found, context)
    if (texts) open.push({pair, texts, key})
  }

  const notices: Notice[] = []
  const chosen = await chooseForms(
    open.map(({texts}) => texts),
    formatters,
    notices,
  )
  for (const [index, {pair, texts, key}] of open.entries()) {
    view.set(pair, chosen[index])
    if (!key || !isOnlyFormatted(texts, chosen[index])) continue
    cache?.add(key)
    isLockBehind = true
  }
  cache?.save()
  if (known && isLockBehind) notices.push({message: NOT_IN_LOCK})
  for (const {name, format} of open.some(({texts}) => !texts.isSettled && texts.mine !== undefined) ? formatters : []) {
    if (!format) notices.push({message: `${name} is not installed, so what it formatted may look like edits.`})
  }
  return {view, notices: [...new Map(notices.map((notice) => [JSON.stringify(notice), notice])).values()]}
}

type Found = Pick<Texts, 'mine' | 'path' | 'syntax'> & {isUnchanged: boolean}

/** Nothing for a file to which formatting makes no difference. */
function readPair({file, old}: Pair, {disk, rules}: PlanContext): Found | undefined {
  const next = file && lockFile(file, old)
  const [first, last] = [old ?? next, next ?? old] as [LockedFile, LockedFile]
  const {path} = last
  if (!isText(first) || !isText(last) || rules.isIgnored(path) || isWithin(path, META)) return undefined
  const entry = entryOf(disk(first.path)) ?? entryOf(disk(path))
  if (entry ? entry.link || isBinary(entry.bytes) : old && (!file || rules.allows('missing'))) return undefined
  if (rules.isWriteOnce(path) && (entry ?? old)) return undefined
  const mine = entry && toLf(decode(entry.bytes).text)
  const isUnchanged = old !== undefined && old.hash === next?.hash
  if (isUnchanged && file && mine !== undefined && sameOutsideRegions(mine, file.text, file.regions)) return undefined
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
