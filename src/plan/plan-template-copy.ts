import {contentHash, type Entry, isExecutable, type Tree, withExecutable} from '../common/entry'
import {type PathTest, TEMPLATE_COPY} from '../common/paths'
import {stop} from './findings'
import type {PlanContext} from './plan-context'

export function hashTree(files: Tree): Map<string, string> {
  return new Map([...files].map(([file, entry]) => [file, contentHash(entry)]))
}

/** Replaces `meta/template` by the incoming template, unless that would undo an edit made in it. */
export function planTemplateCopy(
  {incoming, installed, isGitIgnored}: {incoming: Tree; installed: Tree; isGitIgnored: PathTest},
  {plan, rules, lock}: PlanContext,
): Map<string, string> {
  const [wanted, present] = [hashTree(incoming), hashTree(installed)]
  for (const file of new Set([...wanted.keys(), ...present.keys()])) {
    const path = `${TEMPLATE_COPY}/${file}`
    const [before, after] = [installed.get(file), incoming.get(file)]
    const isSame = present.get(file) === wanted.get(file) && before?.link === after?.link
    // A clone lacks what git ignores, and nobody deleted that.
    const isLost = !before && (installed.size === 0 || isGitIgnored(path))
    if (!isSame && !isLost && present.get(file) !== lock.templateFiles.get(file)) {
      plan.displaces = true
      if (!rules.isForced(path)) {
        const message = `This file was ${before ? 'edited' : 'deleted'} in place, and the incoming template would undo that.`
        plan.findings.push(
          stop(
            'conflict',
            path,
            message,
            "Make the same change in the template's source, or use --force, which keeps a backup.",
          ),
        )
      }
    }
    const content = isSame ? before : after
    plan.writeQuietly({path, before, after: content && after && withModeOf(after, content, before)})
  }
  return wanted
}

function withModeOf(incoming: Entry, content: Entry, before: Entry | undefined): Entry {
  if (content.link) return content
  return {...content, mode: withExecutable(before && !before.link ? before.mode : 0o644, isExecutable(incoming))}
}
