import {decode, encode, toLf} from '../common/encoding'
import {digest, type Entry, isExecutable, sameBytes, withExecutable} from '../common/entry'
import type {Notice} from '../common/report'
import {type LockedFile, outlineOf} from '../lock/lock'
import {sameOutsideRegions} from '../markers/find-spans'
import {compareToOutline, type Comparison} from '../merge/edits/compare-to-outline'
import {type Merged, mergeText} from '../merge/merge-text'
import {entryOfGenerated, type GeneratedFile} from '../render/generated-file'
import {conflictWhole, editedWhole, editsOf, obstaclesOf, overridesOf} from './findings'
import {isText, sameContent, syntaxOf} from './lock-file'
import type {PlannedFinding} from './plan'

/** A generated file, as it was, as it is on disk, and as it is generated now. */
export interface Versions {
  old: LockedFile
  mine: Entry
  /** Where `mine` lies. */
  path: string
  file: GeneratedFile
  next: LockedFile
  renames: ReadonlyMap<string, string>
}

export interface Outcome {
  entry: Entry
  findings: PlannedFinding[]
  notices?: Notice[]
  displaces?: boolean
}

/** How far a file is from what the template gave. */
export function compareToLocked(old: LockedFile, mine: Entry): Comparison {
  if (isText(old) && !mine.link) {
    const text = toLf(decode(mine.bytes).text)
    if (digest(text) !== old.hash) return compareToOutline(outlineOf(old).fingerprints, text, syntaxOf(old), old.placed)
  }
  const isSame = mine.link === (old.kind === 'link') && (isText(old) || digest(mine.bytes) === old.hash)
  return {distance: isSame ? 0 : Infinity, hasUserWork: !isSame}
}

export function mergeVersions({old, mine, file, next, renames}: Versions, force = false): Merged {
  const placed = old.placed ?? next.placed
  const text = decode(mine.bytes).text
  return mergeText({
    old: outlineOf(old),
    mine: text,
    next: file.text,
    syntax: syntaxOf(old, next),
    renames,
    placed,
    codeDir: file.codeDir,
    force,
  })
}

/** What becomes of a generated file that is on disk. */
export function mergeFile(versions: Versions, force: boolean): Outcome {
  const {old, mine, next} = versions
  const outcome = isText(old) && isText(next) && !mine.link ? mergeLines(versions, force) : mergeWhole(versions, force)
  const wanted = next.executable ?? false
  const changesMode =
    (force || old.executable !== next.executable) && !outcome.entry.link && isExecutable(outcome.entry) !== wanted
  return changesMode
    ? {...outcome, entry: {...outcome.entry, mode: withExecutable(outcome.entry.mode, wanted)}}
    : outcome
}

function mergeLines(versions: Versions, force: boolean): Outcome {
  const {old, mine, path, file, next} = versions
  const mustChange = !sameContent(old, next)
  const {text, encoding} = decode(mine.bytes)
  if (!mustChange && !force && sameOutsideRegions(toLf(text), file.text, file.regions)) {
    return {entry: mine, findings: []}
  }
  const merged = mergeVersions(versions, force)
  const entry = mustChange || force ? {...mine, bytes: encode(merged.text, encoding)} : mine
  const notices = overridesOf(path, merged)
  if (force) {
    const lost = [merged.edits, merged.conflicts, merged.orphans, merged.broken]
    return {entry, findings: [], notices, displaces: lost.some((list) => list.length > 0)}
  }
  const isReadable = merged.broken.length === 0 && merged.leftoverConflict === undefined
  return {
    entry,
    findings: [...obstaclesOf(path, merged, mustChange), ...(isReadable ? editsOf(path, merged) : [])],
    notices,
  }
}

function mergeWhole({old, mine, path, file, next}: Versions, force: boolean): Outcome {
  const generated = entryOfGenerated(file)
  const entry = generated.link || mine.link ? generated : {...generated, mode: mine.mode}
  if (sameBytes(mine, generated)) return {entry: mine, findings: []}
  const {hasUserWork} = compareToLocked(old, mine)
  if (force || !hasUserWork) return {entry, findings: [], displaces: hasUserWork}
  return {entry: mine, findings: [sameContent(old, next) ? editedWhole(path) : conflictWhole(path)]}
}
