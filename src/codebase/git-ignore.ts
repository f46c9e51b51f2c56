import path from 'node:path'
import ignore, {type Ignore} from 'ignore'
import {decode} from '../common/encoding'
import type {Entry, Write} from '../common/entry'
import {ancestorsOf, parentOf} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {readEntry} from '../disk/read-disk'
import {repositoryOf} from './surroundings'

const OPTIONS = {allowRelativePaths: true, ignorecase: false}

export type GitIgnore = (path: string, isFolder?: boolean) => boolean

/**
 * Applies the `.gitignore` files as git does, without needing git: those below `root`, and those above it in its
 * repository unless they exclude all of it. `planned` tells of a write that is yet to be made, and `excludes` holds
 * rules that any of those files overrides.
 */
export function readGitIgnore(
  root: string,
  {planned, excludes}: {planned?: (path: string) => Write | undefined; excludes?: string} = {},
): GitIgnore {
  const top = repositoryOf(root) ?? root
  const prefix = top === root ? '' : `${relativeWithin(top, root)}/`
  const readRules = (file: string): Entry | undefined => {
    const write = file.startsWith(prefix) ? planned?.(file.slice(prefix.length)) : undefined
    return write ? write.after : readEntry(path.join(top, file))
  }
  const fromTop = applyIgnoreRules(readRules, excludes)
  if (prefix === '') return fromTop
  if (fromTop(prefix.slice(0, -1), true)) return applyIgnoreRules((file) => readRules(prefix + file))
  return (file, isFolder) => fromTop(prefix + file, isFolder)
}

export function applyIgnoreRules(readRules: (file: string) => Entry | undefined, excludes = ''): GitIgnore {
  const rulesByFolder = new Map<string, Ignore | undefined>()
  const rulesOf = (folder: string): Ignore | undefined => {
    if (!rulesByFolder.has(folder)) {
      const entry = readRules(folder === '' ? '.gitignore' : `${folder}/.gitignore`)
      const text =
        (folder === '' && excludes ? `${excludes}\n` : '') + (entry && !entry.link ? decode(entry.bytes).text : '')
      rulesByFolder.set(folder, text ? ignore(OPTIONS).add(text) : undefined)
    }
    return rulesByFolder.get(folder)
  }

  const ignoredFolders = new Map([['', false]])
  const isIgnoredFolder = (folder: string): boolean => {
    if (!ignoredFolders.has(folder)) ignoredFolders.set(folder, decide(folder, '/'))
    return ignoredFolders.get(folder) ?? false
  }
  const decide = (file: string, suffix: string): boolean => {
    let folder = parentOf(file)
    if (isIgnoredFolder(folder)) return true
    // The nearest file that says anything decides.
    for (; ; folder = parentOf(folder)) {
      const rules = rulesOf(folder)
      const verdict = rules && testItself(rules, file.slice(folder === '' ? 0 : folder.length + 1), suffix)
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored
      if (folder === '') return false
    }
  }
  return (file, isFolder) => (isFolder ? isIgnoredFolder(file) : decide(file, ''))
}

/** A rule that matches a folder above the file says nothing here: a nested `.gitignore` has taken it back. */
function testItself(rules: Ignore, file: string, suffix: string): ReturnType<Ignore['test']> {
  const verdict = rules.test(file + suffix)
  if (!verdict.ignored || !file.includes('/') || !rules.ignores(`${parentOf(file)}/`)) return verdict
  const takenBack = ancestorsOf(file).map((folder) => `!/${folder.replace(/[*?[\]\\]/g, '\\$&')}/`)
  return ignore(OPTIONS)
    .add(rules)
    .add(takenBack)
    .test(file + suffix)
}
