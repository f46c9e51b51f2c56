import {contentHash, type Entry, fileEntry, isExecutable, type Tree, withExecutable} from '../../common/entry'
import {type PathTest, TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import {hashLines, linesOfRecord, type TemplateFileHashes} from '../../lock/template-hashes'
import {createSharedTest} from '../../merge/edits/find-edits'
import {findHunks} from '../../merge/lines/find-hunks'
import {writePack} from '../../template/template-pack'
import {DROPPED_BY_FORCE, orForce, stop} from '../findings'
import type {PlanContext} from '../plan-context'

export interface Copies {
  installed: Tree
  /** The file that holds them, if the installed copy is packed. */
  pack?: Entry
  /** The template that takes the copy's place, if any. */
  newCopy?: Tree
  isToBePacked: boolean
  isGitIgnored: PathTest
  /** git has converted the line ends of this checkout, and would do so again. */
  isConverted: boolean
}

/** Writes the copy of the template, as a folder or as a pack, unless that would undo an edit made in it. */
export function planTemplateCopy(copies: Copies, context: PlanContext): void {
  const {installed, pack, newCopy, isToBePacked} = copies
  if (!newCopy && isToBePacked === (pack !== undefined)) return
  const wanted = newCopy ? withNewCopy(newCopy, copies, context) : installed
  const [present, planned]: [Tree, Tree] = [pack ? new Map() : installed, isToBePacked ? new Map() : wanted]
  for (const file of new Set([...planned.keys(), ...present.keys()])) {
    context.plan.writeQuietly({path: `${TEMPLATE_COPY}/${file}`, before: present.get(file), after: planned.get(file)})
  }
  const after = isToBePacked ? {...(pack ?? fileEntry(Buffer.alloc(0))), bytes: writePack(wanted)} : undefined
  // A checkout may have changed the line ends.
  if (pack && after ? contentHash(pack) !== contentHash(after) : (pack ?? after)) {
    context.plan.writeQuietly({path: TEMPLATE_PACK, before: pack, after})
  }
}

function withNewCopy(
  newCopy: Tree,
  {installed, pack, isGitIgnored, isConverted}: Copies,
  {plan, rules, lock}: PlanContext,
): Tree {
  const wanted = new Map<string, Entry>()
  for (const file of new Set([...newCopy.keys(), ...installed.keys()])) {
    const path = `${TEMPLATE_COPY}/${file}`
    const [before, after] = [installed.get(file), newCopy.get(file)]
    const [present, coming] = [before, after].map((entry) => entry && contentHash(entry))
    const isSame = present === coming && before?.link === after?.link
    // A clone lacks what git ignores, and nobody deleted that.
    const isLost = !before && (installed.size === 0 || isGitIgnored(path))
    const locked = lock.templateFiles.get(file)
    if (!isSame && !isLost && present !== locked?.hash && !hasEditsOf(locked, before, after)) {
      plan.displaces = true
      const [shown, subject] = pack ? [TEMPLATE_PACK, file] : [path, 'This file']
      const message = `${subject} was ${before ? 'edited' : 'deleted'} in place, and the new template would undo that.`
      if (rules.isForced(shown)) plan.notices.push({path: shown, message: DROPPED_BY_FORCE})
      else {
        plan.findings.push(
          stop('conflict', shown, message, `Make the same change in the template's source, ${orForce(shown)}.`),
        )
      }
    }
    if (after) wanted.set(file, withModeOf(after, isSame && isConverted && before ? before : after, before))
  }
  return wanted
}

/** Whether the new version of a file has every edit that was made in the copy. */
function hasEditsOf(
  locked: TemplateFileHashes | undefined,
  edited: Entry | undefined,
  coming: Entry | undefined,
): boolean {
  const [old, mine, next] = [
    locked ? linesOfRecord(locked) : [],
    edited && hashLines(edited),
    coming && hashLines(coming),
  ]
  if (!old || !mine || !next) return false
  return findHunks(old, mine).every(createSharedTest({old, mine, next}))
}

function withModeOf(wanted: Entry, {bytes, link, mode}: Entry, before: Entry | undefined): Entry {
  if (link) return {bytes, link, mode}
  return {bytes, link, mode: withExecutable(before && !before.link ? before.mode : 0o644, isExecutable(wanted))}
}
