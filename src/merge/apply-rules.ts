import {once} from '../common/data'
import {baseName, PACKAGE_FILE} from '../common/paths'
import {type Chunk, type Conflict, isConflict, joinChunks} from './conflicts'
import {findRevived} from './data/find-revived'
import {mergeByKey} from './data/merge-by-key'
import {LineMerge} from './line-merge'
import {contrast, narrowToFaults} from './lines/contrast'
import {settleDependencies} from './package/settle-dependencies'
import {dropRepeats} from './reconcile/drop-repeats'
import {keepPins} from './reconcile/keep-pins'
import {mergeImports} from './reconcile/merge-imports'
import {leansOnConflict} from './reconcile/reconciled'
import type {Masked} from './regions/mask-markers'
import type {SyntaxCheck} from './syntax/find-faults'
import type {Language} from './syntax/languages'
import {mapVersions, type Versions} from './versions'

export interface Remark {
  message: string
  /** In the merged text. */
  line?: number
}

export interface TextMerge {
  chunks: Chunk[]
  /** What to report. In a data file these are keys, of which one chunk may hold several. */
  conflicts: Conflict[]
  remarks: Remark[]
  /** The user's side of each conflict then gives a sound text, with the template's other keys in it. */
  isByKey?: boolean
}

export interface Subject {
  path: string
  language: Language
  check: SyntaxCheck
  originals: Versions
  /** The file is the user's own, and stands where the template now wants one. */
  isInTheWay?: boolean
  isOldPartial?: boolean
  /** The user has rewritten the file, so only keys arrive. */
  isRewritten?: boolean
}

const HAD = "You already have the template's change to this file."
const BY_LINES =
  'You and the template changed neighbouring lines. ns merged them, where git would conflict. Check the result.'
const BY_KEY = 'Merged key by key, where git would conflict. Check the result.'
const IN_THE_WAY = 'The template now generates this file, but you already have one, which differs here.'

/** Merges the three versions. What both sides did to one import, one action or one addition is settled first. */
export function applyRules(masked: Masked, subject: Subject): TextMerge {
  const {path, language, isInTheWay, isOldPartial} = subject
  if (new Set(Object.values(masked.versions)).size < 3 || isInTheWay || isOldPartial) {
    return mergeVersions(masked.versions, masked, subject)
  }
  let single = dropRepeats(masked.versions, path, language)
  let merged = mergeVersions(single.versions, masked, subject)
  if (leansOnConflict(masked.versions, single.versions, merged.conflicts)) {
    single = {versions: masked.versions, remarks: []}
    merged = mergeVersions(single.versions, masked, subject)
  }
  const said = [...single.remarks]
  const needsMore = merged.conflicts.length > 0 || merged.remarks.length > 0
  const more = needsMore ? (language.format ? keepPins : mergeImports)(single.versions, language) : undefined
  const better = more?.remarks.length ? mergeVersions(more.versions, masked, subject) : undefined
  if (more && better && (language.format || !leansOnConflict(single.versions, more.versions, better.conflicts))) {
    merged = better
    said.push(...more.remarks)
  }
  return {...merged, remarks: [...[...new Set(said)].map((message) => ({message})), ...merged.remarks]}
}

/** Tries git's merge, then one by key, then one of neighbouring lines, and takes the first that is sound. */
function mergeVersions(versions: Versions, masked: Masked, subject: Subject): TextMerge {
  const {unmask} = masked
  const {language, check, originals, isInTheWay, isRewritten} = subject
  const filled = once(() => mapVersions(versions, (text) => unmask(text)))
  const format = subject.isOldPartial && language.format !== 'ignore' ? undefined : language.format
  const isChangedByBoth = new Set(Object.values(versions)).size === 3
  const checkLines: SyntaxCheck = (text) =>
    (text === originals.next || text === originals.mine ? undefined : check(text)) ??
    (format && isChangedByBoth ? findRevived(filled(), text, format) : undefined)
  const lines = new LineMerge(versions, masked, language)
  const plain = isRewritten || (isInTheWay && versions.mine.trim() !== '') ? undefined : lines.likeGit()
  if (plain !== undefined && !checkLines(plain)) return {chunks: [plain], conflicts: [], remarks: []}

  if (format) {
    const settled = baseName(subject.path) === PACKAGE_FILE ? settleDependencies(filled()) : undefined
    const merged = mergeByKey(settled?.versions ?? filled(), format, isRewritten)
    const text = merged && joinChunks(merged.chunks, ({mine}) => mine)
    if (merged && text !== undefined && masked.isWholeIn(text) && !check(text)) {
      const remarks: Remark[] = (settled?.remarks ?? []).map((message) => ({message}))
      const told = text === filled().mine ? {message: HAD} : {message: BY_KEY, line: lines.placesBeyondGit(text)[0]}
      if (merged.conflicts.length === 0) remarks.push(told)
      return {...merged, remarks, isByKey: true}
    }
  }
  if (isInTheWay) {
    const differences = contrast({...filled(), old: filled().mine}, IN_THE_WAY)
    return inConflict(differences.map((chunk) => (isConflict(chunk) ? {...chunk, old: ''} : chunk)))
  }

  const chunks = lines.beyondGit()
  if (chunks.some(isConflict)) return inConflict(chunks)
  const text = joinChunks(chunks, () => '')
  const fault = checkLines(text)
  if (fault === undefined) {
    return {chunks, conflicts: [], remarks: lines.placesBeyondGit(text).map((line) => ({message: BY_LINES, line}))}
  }
  const reason = `With your changes and the template's, the file ${fault}.`
  return inConflict(narrowToFaults(contrast({...originals, next: text}, reason), checkLines))
}

function inConflict(chunks: Chunk[]): TextMerge {
  return {chunks, conflicts: chunks.filter(isConflict), remarks: []}
}
