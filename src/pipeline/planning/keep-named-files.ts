import path from 'node:path'
import {baseName, isWithin, parentOf} from '../../common/paths'
import {languageOf} from '../../merge/syntax/languages'
import type {CodePlan} from './plan-code'
import {listUsers, textAfter} from './read-project'

/**
 * A starter that drops a file also drops its own uses of it, but not those in the project's files. Such a file stays.
 * One that the starter moves cannot, so those uses are named.
 */
export function keepNamedFiles({context}: CodePlan, codeDir: string): void {
  const {plan, rules} = context
  const {changes} = plan.finish()
  const leaving = new Map(
    changes.flatMap(({action, path: file, from}) =>
      action === 'delete' || from !== undefined ? [[from ?? file, from && file] as const] : [],
    ),
  )
  if (leaving.size === 0 || !rules.allows('rewritten')) return
  const users = listUsers(context, codeDir).filter((file) => !leaving.has(file))
  // A file that stays may name others in turn.
  for (const user of users) {
    const text = textAfter(user, context)
    // Prose and lists of patterns do not need the files that they name.
    if (languageOf(user, text).blocks === 'none') continue
    for (const [file, target] of leaving) {
      if (
        !names(text, user, file) ||
        plan.writeTo(file)?.after ||
        changes.some((other) => isWithin(other.path, file) && other.path !== file)
      ) {
        continue
      }
      const message = target
        ? `This file refers to ${file}, which the template moves to ${target}.`
        : `The template no longer makes this file. It was kept, because ${user} refers to it.`
      plan.notices.push({path: target ? user : file, message})
      if (target) continue
      plan.cancel(file)
      leaving.delete(file)
      users.push(file)
    }
  }
}

/** By its path from the root or from the text's own folder; as an import does, also without its extension. */
function names(text: string, user: string, file: string): boolean {
  const stem = file.replace(/(?<=[^/.])\.[cm]?[jt]sx?$/, '')
  if (!text.includes(baseName(stem))) return false
  return [...text.matchAll(/[\w@.+/-]+/g)].some(([word]) => {
    const [beside, fromRoot] = [path.posix.join(parentOf(user), word), word.replace(/^\.?\//, '')]
    const isImport = /^\.\.?\//.test(word) && stem !== file && beside.replace(/\.[cm]?jsx?$/, '') === stem
    return isImport || (/[./]/.test(word) && [beside, fromRoot].includes(file))
  })
}
