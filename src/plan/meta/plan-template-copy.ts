import {contentHash, type Entry, fileEntry, isExecutable, type Tree, withExecutable} from '../../common/entry'
import {type PathTest, TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import {writePack} from '../../template/template-pack'
import {stop} from '../findings'
import type {PlanContext} from '../plan-context'

export interface Copies {
  installed: Tree
  /** The file that holds them, if the installed copy is packed. */
  pack?: Entry
  /** The template that takes the copy's place, if any. */
  newCopy?: Tree
  isToBePacked: boolean
  isGitIgnored: PathTest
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

function withNewCopy(newCopy: Tree, {installed, pack, isGitIgnored}: Copies, {plan, rules, lock}: PlanContext): Tree {
  const wanted = new Map<string, Entry>()
  for (const file of new Set([...newCopy.keys(), ...installed.keys()])) {
    const path = `${TEMPLATE_COPY}/${file}`
    const [before, after] = [installed.get(file), newCopy.get(file)]
    const [present, coming] = [before, after].map((entry) => entry && contentHash(entry))
    const isSame = present === coming && before?.link === after?.link
    // A clone lacks what git ignores, and nobody deleted that.
    const isLost = !before && (installed.size === 0 || isGitIgnored(path))
    if (!isSame && !isLost && present !== lock.templateFiles.get(file)?.hash) {
      plan.displaces = true
      const message = `${pack ? file : 'This file'} was ${before ? 'edited' : 'deleted'} in place, and the new template would undo that.`
      const remedy = "Make the same change in the template's source, or use --force, which keeps a backup."
      if (!rules.isForced(pack ? TEMPLATE_PACK : path)) {
        plan.findings.push(stop('conflict', pack ? TEMPLATE_PACK : path, message, remedy))
      }
    }
    if (after) wanted.set(file, withModeOf(after, isSame && before ? before : after, before))
  }
  return wanted
}

function withModeOf(wanted: Entry, {bytes, link, mode}: Entry, before: Entry | undefined): Entry {
  if (link) return {bytes, link, mode}
  return {bytes, link, mode: withExecutable(before && !before.link ? before.mode : 0o644, isExecutable(wanted))}
}
