import {isDeepStrictEqual} from 'node:util'
import {once} from '../../common/data'
import {decode, lineEndOf, toLf, withLineEnd} from '../../common/encoding'
import {digest, isExecutable, sameBytes, textOfEntry, withExecutable, type Entry} from '../../common/entry'
import type {Notice} from '../../common/report'
import {readForm} from '../../common/text-form'
import {isText, type Lock, type LockedFile, sameContent, syntaxOf} from '../../lock/lock'
import {oldTextOf} from '../../lock/old-text'
import {sameOutsideRegions} from '../../markers/find-spans'
import {isConflict, OPENING_MARKER, withMarkers} from '../../merge/conflicts'
import {compareTexts, type Comparison, isRespaced} from '../../merge/edits/compare-texts'
import {type Merged, mergeText} from '../../merge/merge-text'
import {withoutAbsentMarkers} from '../../merge/regions/absent-markers'
import {carryRegions} from '../../merge/regions/carry-regions'
import {localise} from '../../merge/regions/code-dir'
import {languageOf} from '../../merge/syntax/languages'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import {conflictWhole, editedWhole, orLeftAlone} from '../findings'
import type {OpenConflicts, PlannedFinding, Replacement} from '../plan'
import type {PlanContext} from '../plan-context'
import {encodeMerged, followForm} from './encode-merged'
import {editsOf, noticesOf, obstaclesOf} from './merge-findings'
import {isRewritten} from './rewritten'

/** A generated file, as it was, as it is on disk, and as it is generated now. */
export interface FileVersions {
  old: LockedFile
  mine: Entry
  /** Where `mine` lies. */
  path: string
  file: GeneratedFile
  next: LockedFile
  force?: boolean
  /** `mine` was never generated, and merges against an empty old text. */
  isInTheWay?: boolean
  isRewritten?: boolean
}

export interface FileOutcome {
  entry: Entry
  findings: PlannedFinding[]
  notices?: Notice[]
  displaces?: boolean
  replacements?: Replacement[]
  open?: Omit<OpenConflicts, 'path'>
  /** The file is the user's own, and so got none of the template's change, or only some keys. */
  isOwn?: boolean
}

const CONVERTED =
  "Your text and the template's had different encodings. What was not Unicode was read as Windows-1252. Check the result."

type Context = Pick<PlanContext, 'lock' | 'rules'>

/** How far a file is from what the template gave. */
export function compareToLocked(old: LockedFile, mine: Entry, lock: Lock): Comparison {
  if (isText(old) && !mine.link) {
    const text = textOfEntry(mine)
    if (digest(text) !== old.hash) {
      const given = oldTextOf(old, lock, {mine: text}).text
      const versions = {old: given, mine: text, next: given}
      const bare = lock.template.adopted ? withoutAbsentMarkers(versions, syntaxOf(old)) : versions
      return compareTexts(bare.old, text, old.path, syntaxOf(old))
    }
  }
  const isSame = mine.link === (old.kind === 'link') && (isText(old) || digest(mine.bytes) === old.hash)
  return {distance: isSame ? 0 : Infinity, hasUserWork: !isSame}
}

export function mergesAsText({old, mine, next}: FileVersions): boolean {
  return isText(old) && isText(next) && !mine.link
}

export function mergeVersions(
  {old, mine, file, next, force, isInTheWay, isRewritten}: FileVersions,
  {lock, rules}: Context,
): Merged {
  const texts = {mine: decode(mine.bytes).text, next: file.text, codeDir: file.codeDir}
  const given = sameContent(old, next) ? {text: isInTheWay ? '' : file.text} : oldTextOf(old, lock, texts)
  return mergeText({
    ...texts,
    old: given.text,
    isOldPartial: given.isPartial,
    path: file.path,
    syntax: syntaxOf(old, next),
    renames: rules.regionRenames,
    force,
    isInTheWay,
    isRewritten,
    mayLackMarkers: lock.template.adopted,
  })
}

/** What becomes of a generated file that is on disk. */
export function mergeFile(versions: FileVersions, context: Context): FileOutcome {
  const {old, next, force} = versions
  const outcome = mergesAsText(versions) ? mergeAsText(versions, context) : mergeWhole(versions, context)
  const wanted = next.executable ?? false
  const withMode = (entry: Entry): Entry =>
    (force || old.executable !== next.executable) && !entry.link && isExecutable(entry) !== wanted
      ? {...entry, mode: withExecutable(entry.mode, wanted)}
      : entry
  const {entry, open, isOwn} = outcome
  if (isOwn) return outcome
  outcome.entry = withMode(entry)
  if (open) outcome.open = {...open, entryFor: (answers) => withMode(open.entryFor(answers))}
  return outcome
}

function mergeAsText(versions: FileVersions, context: Context): FileOutcome {
  const {old, mine, path, file, next, force, isInTheWay} = versions
  const {text, encoding} = decode(mine.bytes)
  const lineEnd = lineEndOf(text)
  const forms = {old: readForm(old.form), mine: {encoding, lineEnd}, next: readForm(next.form)}
  const changesForm = old.form !== next.form && !isDeepStrictEqual(followForm(forms), forms.mine)
  const mustChange = isInTheWay === true || !sameContent(old, next) || changesForm
  const notices: Notice[] = []
  const entryOf = (merged: string): Entry => {
    const {bytes, isGuessed} = encodeMerged(merged, forms)
    if (isGuessed) notices.push({path: file.path, message: CONVERTED})
    return {...mine, bytes}
  }
  const lfText = toLf(text)
  if (!mustChange && !force && sameOutsideRegions(lfText, file.text, file.regions) && !text.includes(OPENING_MARKER)) {
    return {entry: mine, findings: []}
  }
  const simple =
    mustChange && withLineEnd(lfText, lineEnd) === text ? simpleUpgradeOf(lfText, versions, context) : undefined
  if (simple !== undefined) {
    return {entry: entryOf(localise(simple, {lineEnd, codeDir: file.codeDir})), findings: [], notices}
  }

  const merged = mergeVersions(versions, context)
  const entry = mustChange || force ? entryOf(merged.print((conflict) => withMarkers(conflict, 'merge'))) : mine
  notices.push(...noticesOf(file.path, merged))
  if (force) {
    const isLossy = [merged.edits, merged.orphans, merged.broken].some((list) => list.length > 0)
    return {
      entry,
      findings: [],
      notices,
      displaces: isLossy || isRespaced(merged.sides, languageOf(file.path, file.text)),
    }
  }
  const isOwn = once(() => merged.leftoverConflict === undefined && (isInTheWay === true || isRewritten(merged)))
  if (context.rules.allows('rewritten') && (mustChange || !context.rules.allowsEdits(path)) && isOwn()) {
    const isData = mustChange && languageOf(file.path, file.text).format !== undefined
    const byKey = isData ? mergeVersions({...versions, isRewritten: true}, context) : undefined
    const isSound = byKey?.isByKey && byKey.orphans.length + byKey.broken.length === 0
    if (!isSound || (isInTheWay && byKey.conflicts.length > 0)) return {entry: mine, findings: [], isOwn: true}
    if (!isInTheWay) return {entry: entryOf(byKey.print((conflict) => conflict.mine)), findings: [], isOwn: true}
  }
  const hasEdits = merged.broken.length === 0 && merged.leftoverConflict === undefined && !isInTheWay
  const obstacles = obstaclesOf(path, merged, mustChange).map((one) =>
    one.kind === 'conflict' && isOwn() ? orLeftAlone(one) : one,
  )
  const findings = [...obstacles, ...(hasEdits ? editsOf(path, merged) : [])]
  const conflicts = merged.chunks.filter(isConflict)
  const replacements = merged.sides.mine.flatMap(({kind, name, line}) =>
    kind === 'replacement' ? {path, line, name} : [],
  )
  if (conflicts.length === 0) return {entry, findings, notices, replacements}
  const textFor = (answers: readonly string[], at = 0): string => merged.print(() => answers[at++] ?? '')
  const open: FileOutcome['open'] = {
    conflicts,
    entryFor: (answers) => entryOf(textFor(answers)),
    faultOf: (answers) => merged.check(toLf(textFor(answers))),
  }
  return {entry, findings, notices, open}
}

/** The new text of a file that is as it was generated, but at most for code in its regions. */
function simpleUpgradeOf(
  mine: string,
  {old, file, next, force, isInTheWay}: FileVersions,
  {rules}: Context,
): string | undefined {
  const isOld = (text: string): boolean => digest(text) === old.hash
  if (isOld(mine)) return file.text
  const isUsual = [old, next].every(({kind, placed}) => kind === undefined && !placed) && !mine.includes('\r')
  const mayBeRenamed = file.regions.some(({name}) => rules.regionRenames.has(name))
  if (!isUsual || mayBeRenamed || force || isInTheWay) return undefined
  return carryRegions({
    path: file.path,
    syntax: syntaxOf(old, next),
    mine,
    next: file.text,
    nextRegions: file.regions,
    isOld,
  })
}

function mergeWhole({old, mine, path, file, next, force}: FileVersions, {lock, rules}: Context): FileOutcome {
  const generated = entryOfGenerated(file)
  const entry = generated.link || mine.link ? generated : {...generated, mode: mine.mode}
  if (sameBytes(mine, generated)) return {entry: mine, findings: []}
  const isUnchanged = sameContent(old, next)
  const hasUserWork = isUnchanged || compareToLocked(old, mine, lock).hasUserWork
  if (force || !hasUserWork) return {entry, findings: [], displaces: hasUserWork}
  if (rules.allows('rewritten')) return {entry: mine, findings: [], isOwn: true}
  if (isUnchanged) return {entry: mine, findings: [editedWhole(path)]}
  const finding = orLeftAlone(conflictWhole(path, file.path))
  if (rules.conflicts !== 'ask') return {entry: mine, findings: [{...finding, stops: 'unmarked'}]}
  const conflict = {old: '', mine: 'yours', next: "the template's", line: 1, reason: finding.message}
  const entryFor = ([answer]: readonly string[]): Entry => (answer === conflict.mine ? mine : entry)
  return {entry, findings: [{...finding, stops: 'unmarked'}], open: {conflicts: [conflict], isWhole: true, entryFor}}
}
