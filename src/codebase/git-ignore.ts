import path from 'node:path'
import ignore, {type Ignore} from 'ignore'
import {decode} from '../common/encoding'
import type {Entry, Write} from '../common/entry'
import {ancestorsOf, parentOf} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {readEntry, statOf} from '../disk/read-disk'

export type GitIgnore = (path: string, isFolder?: boolean) => boolean

/**
 * Applies the `.gitignore` files as git does, without needing git: those below `root`, and those above it in its
 * repository unless they exclude all of it. `planned` tells of a write that is yet to be made.
 */
export function readGitIgnore(root: string, planned?: (path: string) => Write | undefined): GitIgnore {
  const top = repositoryAbove(root)
  const prefix = top === undefined ? '' : `${relativeWithin(top, root)}/`
  const readRules = (file: string): Entry | undefined => {
    const write = file.startsWith(prefix) ? planned?.(file.slice(prefix.length)) : undefined
    return write ? write.after : readEntry(path.join(top ?? root, file))
  }
  const fromTop = applyRules(readRules)
  if (prefix === '') return fromTop
  if (fromTop(prefix.slice(0, -1), true)) return applyRules((file) => readRules(prefix + file))
  return (file, isFolder) => fromTop(prefix + file, isFolder)
}

function repositoryAbove(root: string): string | undefined {
  for (let dir = root; ; dir = path.dirname(dir)) {
    if (statOf(path.join(dir, '.git'))) return dir === root ? undefined : dir
    if (dir === path.dirname(dir)) return undefined
  }
}

function applyRules(readRules: (file: string) => Entry | undefined): GitIgnore {
  const rulesByFolder = new Map<string, Ignore | undefined>()
  const rulesOf = (folder: string): Ignore | undefined => {
    if (!rulesByFolder.has(folder)) {
      const entry = readRules(folder === '' ? '.gitignore' : `${folder}/.gitignore`)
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
