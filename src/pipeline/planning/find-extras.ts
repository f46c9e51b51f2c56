import os from 'node:os'
import path from 'node:path'
import {readGitIgnore} from '../../codebase/git-ignore'
import {isEditorFile, listProjectFiles} from '../../codebase/list-project-files'
import {readIfPresent, repositoryOf} from '../../codebase/surroundings'
import {PACKAGE_FILE} from '../../common/paths'
import {askGit} from '../../programs/git'
import type {CodePlan} from './plan-code'

/** The files that neither the template nor its setup makes, and that no list excuses. */
export async function findExtras(codeDir: string, {context: {lock, rules}, generated}: CodePlan): Promise<string[]> {
  const known = new Set([PACKAGE_FILE, ...lock.setupFiles.keys()])
  for (const file of [...lock.files, ...generated]) known.add(file.path)
  const extras = listProjectFiles(
    codeDir,
    readGitIgnore(codeDir),
    (file, isFolder) =>
      (!isFolder && known.has(file)) || isEditorFile(file) || rules.isIgnored(file) || rules.isWriteOnce(file),
  )
  if (extras.length === 0 || repositoryOf(codeDir) === undefined) return extras
  const isExcluded = readGitIgnore(codeDir, {excludes: await localExcludesOf(codeDir)})
  return extras.filter((file) => !isExcluded(file))
}

/** git's rules that differ between machines. */
async function localExcludesOf(codeDir: string): Promise<string> {
  const configHome = process.env.XDG_CONFIG_HOME || path.join(os.homedir(), '.config')
  const [users = path.join(configHome, 'git/ignore'), repositorys = ''] = await Promise.all([
    askGit(codeDir, 'config', '--path', '--get', 'core.excludesFile'),
    askGit(codeDir, 'rev-parse', '--git-path', 'info/exclude'),
  ])
  const files = [path.resolve(repositoryOf(codeDir) ?? codeDir, users), path.resolve(codeDir, repositorys)]
  return files.map((file) => readIfPresent(file)?.toString() ?? '').join('\n')
}
