import path from 'node:path'
import {entryOf} from '../../codebase/disk-view'
import {readGitIgnore} from '../../codebase/git-ignore'
import {listProjectFiles} from '../../codebase/list-project-files'
import {decode, isBinary} from '../../common/encoding'
import {baseName, isWithin, parentOf} from '../../common/paths'
import {languageOf} from '../../merge/syntax/languages'
import type {CodePlan} from './plan-code'

const LARGEST_FILE = 2 ** 18

/**
 * A starter that drops a file also drops its own uses of it, but not those in the project's files. Such a file stays.
 * One that the starter moves cannot, so those uses are named.
 */
export function keepNamedFiles({context: {plan, disk, rules}}: CodePlan, codeDir: string): void {
  const {changes} = plan.finish()
  const leaving = new Map(
    changes.flatMap(({action, path: file, from}) =>
      action === 'delete' || from !== undefined ? [[from ?? file, from && file] as const] : [],
    ),
  )
  if (leaving.size === 0 || !rules.allows('rewritten')) return
  const present = listProjectFiles(codeDir, readGitIgnore(codeDir), (file) => file === 'dist')
  const users = [...new Set([...present, ...changes.map((change) => change.path)])].filter((file) => !leaving.has(file))
  // A file that stays may name others in turn.
  for (const user of users) {
    const entry = plan.writeTo(user)?.after ?? entryOf(disk(user))
    const text = entry && entry.bytes.length <= LARGEST_FILE && !isBinary(entry.bytes) ? decode(entry.bytes).text : ''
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
        ? `This names ${file}, which the template moves to ${target}.`
        : `The template no longer makes this file. It was left, because ${user} names it.`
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
