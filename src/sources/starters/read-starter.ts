import path from 'node:path'
import {type GitIgnore, readGitIgnore} from '../../codebase/git-ignore'
import {repositoryOf} from '../../codebase/surroundings'
import type {Tree} from '../../common/entry'
import {InputError} from '../../common/errors'
import {ancestorsOf, isInToolFolder, OWN_FILES} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {isFolder, listFiles, readTree, statOf} from '../../disk/read-disk'
import {askGit} from '../../programs/git'
import {wrapStarter} from '../../template/plain-starter'
import {SAMPLE_FILE} from '../../template/template'
import type {Fetched} from '../fetched'
import {noConfigError, type Plainness} from '../find-template'
import {findGenerated} from './find-generated'

export interface Starter {
  /** As a template. */
  files: Tree
  /** Lock files, builds and the like, by their paths in a project. They are no part of the template. */
  generated: Tree
}

const OTHER_TOOLS: [tool: string, files: string[]][] = [
  ['Copier', ['copier.yml', 'copier.yaml']],
  ['Cookiecutter', ['cookiecutter.json']],
]

/** Reads a source that holds no template. `leaveOut` is a folder that is no part of it, should it lie inside. */
export async function readStarter(fetched: Fetched, source: Plainness, leaveOut?: string): Promise<Starter> {
  const {dir, label, name, gives} = fetched
  if (!source.isPlain && !source.wasPlain) refuseTemplates(fetched)
  const isIgnored = gives === undefined ? undefined : await ignoredIn(dir)
  const nested = leaveOut && relativeWithin(dir, leaveOut)
  const all = readTree(dir, (file, isFolder) => {
    const isForeign = isInToolFolder(file) || OWN_FILES.includes(file) || file === nested
    return isForeign || (gives === 'unignored' && isIgnored?.(file, isFolder) === true)
  })
  const generatedAt = findGenerated(all)
  const generated = new Map([...all].filter(([file]) => generatedAt(file) !== undefined || isIgnored?.(file)))
  const files = new Map([...all].filter(([file]) => !generated.has(file)))
  if (files.size === 0) throw new InputError(`${label} has no files to make a project of. Check the path.`)
  return {
    files: wrapStarter(name, files, [...new Set([...generated.keys()].flatMap((file) => generatedAt(file) ?? []))]),
    generated,
  }
}

/** Copied as it is, a template of any kind would give a project that is of no use. */
function refuseTemplates({dir, label}: Fetched): void {
  const has = (file: string): boolean => statOf(path.join(dir, file)) !== undefined
  const remedy = 'To copy its files as they are, put plain: before it.'
  const [tool] = OTHER_TOOLS.find(([, files]) => files.some(has)) ?? []
  if (tool) {
    throw new InputError(
      `${label} is a ${tool} template, and ns does not render Jinja. Make a project with ${tool}, and use that as the starter.`,
    )
  }
  const standard = path.join(dir, 'standard')
  if (has(SAMPLE_FILE) || (isFolder(standard) && listFiles(standard).some((file) => file.endsWith('.hbs')))) {
    throw new InputError(`${noConfigError(label).message} ${remedy}`)
  }
}

/** git also knows the user's own rules, and the files that were added in spite of a rule. */
async function ignoredIn(dir: string): Promise<GitIgnore> {
  const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory']
  const listed = repositoryOf(dir) === undefined ? undefined : await askGit(dir, ...args)
  const ignored = new Set(listed?.split('\0').map((file) => file.replace(/\/$/, '')))
  if (listed === undefined || ignored.has('.')) return readGitIgnore(dir)
  return (file) => [file, ...ancestorsOf(file)].some((step) => ignored.has(step))
}
