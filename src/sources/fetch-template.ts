import fs from 'node:fs'
import path from 'node:path'
import {InputError, messageOf} from '../common/errors'
import {shownPath} from '../disk/native-paths'
import {isFolder} from '../disk/read-disk'
import {askRegistry, runProgram} from '../setup/run-program'
import type {Runner} from '../setup/runner'
import {loadTemplate, readTemplateFiles} from '../template/load-template'
import {type Template} from '../template/template'
import {noConfigError, templateRootOf, type TemplateSource} from './find-template'

export interface FetchedTemplate {
  template: Template
  isTrusted: boolean
  /** For `--upgrade`: a source that works on any machine, and one that works only on this. */
  source?: string
  localSource?: string
}

export interface FetchContext {
  host: Runner
  /** Makes a directory that is removed when the run ends. */
  makeScratch: () => string
  codeDir?: string
}

/** Brings a template into memory. None of its code runs. */
export async function fetchTemplate(source: TemplateSource, context: FetchContext): Promise<FetchedTemplate> {
  const load = (dir: string, label: string): Template => {
    const root = templateRootOf(dir)
    if (!root) throw noConfigError(label)
    if (root === context.codeDir) {
      throw new InputError(`${root} is the template. The code base needs a directory of its own.`)
    }
    return {...loadTemplate(root, readTemplateFiles(root, context.codeDir), label), codeDir: context.codeDir}
  }
  switch (source.kind) {
    case 'bundled':
      return {template: load(source.dir, source.name), isTrusted: true, source: source.name}
    case 'directory':
      return {template: load(source.dir, shownPath(source.dir)), isTrusted: true, localSource: source.dir}
    case 'tarball':
      return {
        template: load(await unpack(source.file, context), shownPath(source.file)),
        isTrusted: false,
        localSource: source.file,
      }
    default: {
      const label = withoutCredentials(source.given)
      try {
        const dir =
          source.kind === 'git' ? await clone(source, label, context) : await download(source.spec, label, context)
        return {template: load(dir, label), isTrusted: false, source: label}
      } catch (error) {
        if (error instanceof InputError) error.message = withoutCredentials(error.message)
        throw error
      }
    }
  }
}

/** The lock is committed and errors end up in logs, so a token in a URL goes into neither. */
function withoutCredentials(text: string): string {
  return text.replace(/(https?:\/\/)[^/@\s]*@/g, '$1')
}

function refuseFlag(text: string, what: string): void {
  if (text === '' || text.startsWith('-')) throw new InputError(`"${text}" is not ${what}.`)
}

async function clone(
  {url, ref}: {url: string; ref?: string},
  label: string,
  {host, makeScratch}: FetchContext,
): Promise<string> {
  const dir = makeScratch()
  const git = (title: string, ...args: string[]): Promise<string> =>
    runProgram(
      {
        title,
        file: 'git',
        args: ['-c', 'core.autocrlf=false', ...args],
        cwd: dir,
        env: {GIT_TERMINAL_PROMPT: '0'},
      },
      host,
    )
  if (ref) refuseFlag(ref, 'a branch, tag or commit')
  await git(`fetch ${label}`, 'clone', '--quiet', ...(ref ? [] : ['--depth', '1']), '--', url, '.')
  if (ref) await git(`check out ${ref}`, 'checkout', '--quiet', ref, '--')
  return dir
}

async function download(spec: string, label: string, context: FetchContext): Promise<string> {
  refuseFlag(spec, 'the name of a package')
  if (!(await isPublished(spec))) throw new InputError(`"${label}" is not npm:name[@range], or the URL of a tarball.`)
  const dir = context.makeScratch()
  await askRegistry(`fetch ${label}`, 'pack', ['--ignore-scripts', '--pack-destination', dir, spec], context)
  return unpack(path.join(dir, fs.readdirSync(dir)[0] ?? ''), context)
}

/**
 * npm also takes a directory or a git repository, and npm 10 runs its `prepare` script in spite of `--ignore-scripts`.
 */
async function isPublished(spec: string): Promise<boolean> {
  const {default: readSpec} = await import('npm-package-arg')
  try {
    const {type, name} = readSpec(spec)
    // Versions of npm differ in which other URLs they take for a repository.
    if (type === 'remote') return !name && /^[^#]*\.(?:tgz|tar\.gz)(?:\?[^#]*)?$/.test(spec)
    return Boolean(name) && ['range', 'tag', 'version'].includes(type)
  } catch {
    return false
  }
}

async function unpack(file: string, {makeScratch}: FetchContext): Promise<string> {
  const {extract} = await import('tar')
  const dir = makeScratch()
  try {
    await extract({file, cwd: dir, strict: true, preserveOwner: false})
  } catch (error) {
    throw new InputError(`Cannot unpack the tarball: ${messageOf(error)}`, {file: shownPath(file)})
  }
  // npm wraps a package in one folder, and so do most other tools.
  const [only, ...others] = fs.readdirSync(dir).map((name) => path.join(dir, name))
  return only && others.length === 0 && isFolder(only) && !templateRootOf(dir) ? only : dir
}
