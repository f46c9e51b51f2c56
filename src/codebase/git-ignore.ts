import path from 'node:path'
import ignore, {type Ignore} from 'ignore'
import {decode} from '../common/encoding'
import {ancestorsOf, parentOf} from '../common/paths'
import {readEntry} from '../disk/read-disk'

export type GitIgnore = (path: string, isFolder?: boolean) => boolean

/** Applies the `.gitignore` files below `root` as git does, without needing git. */
export function readGitIgnore(root: string): GitIgnore {
  const rulesByFolder = new Map<string, Ignore | undefined>()
  const rulesOf = (folder: string): Ignore | undefined => {
    if (!rulesByFolder.has(folder)) {
      const entry = readEntry(path.join(root, folder, '.gitignore'))
      const rules = entry && !entry.link ? ignore({allowRelativePaths: true, ignorecase: false}) : undefined
      rulesByFolder.set(folder, entry && rules?.add(decode(entry.bytes).text))
    }
    return rulesByFolder.get(folder)
  }

  const ignoredFolders = new Map([['', false]])
  const isIgnoredFolder = (folder: string): boolean => {
    if (!ignoredFolders.has(folder)) ignoredFolders.set(folder, decide(folder, '/'))
    return ignoredFolders.get(folder) ?? false
  }
  const decide = (file: string, suffix: string): boolean => {
    if (isIgnoredFolder(parentOf(file))) return true
    // The nearest file that says anything decides.
    for (const folder of [...ancestorsOf(file), '']) {
      const verdict = rulesOf(folder)?.test(file.slice(folder === '' ? 0 : folder.length + 1) + suffix)
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored
    }
    return false
  }
  return (file, isFolder) => (isFolder ? isIgnoredFolder(file) : decide(file, ''))
}
