import {entryOf} from '../codebase/disk-view'
import {groupBy} from '../common/data'
import {decode, encode} from '../common/encoding'
import type {Finding} from '../common/report'
import {fixEdits} from '../merge/edits/fix-edits'
import type {GeneratedFile} from '../render/generated-file'
import {matchFiles} from './files/match-files'
import {type FileVersions, mergeFile, mergesAsText, mergeVersions} from './files/merge-file'
import {lockFile} from './lock-file'
import type {PlanContext} from './plan-context'

/** Paths to add to the two lists of ns.yml. */
export interface ListFixes {
  allowEdits: string[]
  ignore: string[]
}

/** Plans the marker changes that make edits safe, and returns what only ns.yml can settle. */
export function planFixes(
  findings: readonly Finding[],
  generated: readonly GeneratedFile[],
  context: PlanContext,
): ListFixes {
  const {plan, disk, rules, lock} = context
  const fixes: ListFixes = {allowEdits: [], ignore: []}
  const {oldOf} = matchFiles(generated, lock.files, rules.fileRenames)
  const pairs = new Map([...oldOf].map(([file, old]) => [old.path, {file, old}]))

  for (const [path, found] of groupBy(findings, (finding) => finding.path)) {
    const kinds = new Set(found.map(({kind}) => kind))
    if (kinds.has('extra') || kinds.has('missing')) fixes.ignore.push(path)
    if (!kinds.has('edited') || kinds.size > 1) continue
    const [pair, mine] = [pairs.get(path), entryOf(disk(path))]
    const versions = pair && mine && {...pair, mine, path, next: lockFile(pair.file, pair.old)}
    const fixed = versions && mergesAsText(versions) ? fixMarkers(versions, context) : undefined
    if (fixed) plan.write(path, mine, fixed.entry)
    if (!fixed?.isSafe) fixes.allowEdits.push(pair?.file.path ?? path)
  }
  return fixes
}

/** The result is checked by merging it: a fix that would make anything worse is not made. */
function fixMarkers(
  versions: FileVersions,
  context: PlanContext,
): {entry: FileVersions['mine']; isSafe: boolean} | undefined {
  const {text, encoding} = decode(versions.mine.bytes)
  const entry = {...versions.mine, bytes: encode(fixEdits(text, mergeVersions(versions, context)), encoding)}
  const {findings} = mergeFile({...versions, mine: entry}, context)
  return findings.every(({kind}) => kind === 'edited') ? {entry, isSafe: findings.length === 0} : undefined
}
