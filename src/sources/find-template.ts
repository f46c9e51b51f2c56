import fs from 'node:fs'
import path from 'node:path'
import {InputError} from '../common/errors'
import {nearMiss} from '../common/suggest'
import {resolvePath} from '../disk/native-paths'
import {isFolder, statOf} from '../disk/read-disk'
import {CONFIG_FILE} from '../template/template'

export type TemplateSource =
  | {kind: 'bundled'; name: string; dir: string}
  | {kind: 'directory'; dir: string}
  | {kind: 'git'; url: string; ref?: string; given: string}
  /** `spec` is for `npm pack`. */
  | {kind: 'npm'; spec: string; given: string}
  | {kind: 'tarball'; file: string}

const GIT_URL = /^(?:git\+[a-z]+:|(?:git|ssh|https?|file):\/\/|[\w.-]+@[\w.-]+:|github:)/
const TARBALL = /\.(?:tgz|tar\.gz)$/

function bundledDir(): string {
  let dir = __dirname
  while (!fs.existsSync(path.join(dir, 'templates-sample')) && dir !== path.dirname(dir)) dir = path.dirname(dir)
  return path.join(dir, 'templates-sample')
}

/** The directories of the bundled templates, by name. */
export function bundledTemplates(): Map<string, string> {
  const root = bundledDir()
  const names = fs.readdirSync(root).filter((name) => statOf(path.join(root, name, CONFIG_FILE)))
  return new Map(names.sort().map((name) => [name, path.join(root, name)]))
}

/** Where in a directory, a repository or a package its template lies. */
export function templateRootOf(dir: string): string | undefined {
  const candidates = ['.', 'template', 'src/template'].map((folder) => path.resolve(dir, folder))
  return candidates.find((candidate) => statOf(path.join(candidate, CONFIG_FILE)))
}

export function noConfigError(where: string): InputError {
  return new InputError(
    `${where} is not a template: it has no ${CONFIG_FILE} at its root, in template/ or in src/template/.`,
  )
}

/**
 * Reads the argument of `-t`; nothing is fetched yet. A source from a lock may not be local, as that would make it
 * trusted.
 */
export function findTemplate(given: string, {mayBeLocal = true} = {}): TemplateSource {
  if (given.startsWith('npm:')) return {kind: 'npm', spec: given.slice('npm:'.length), given}
  if (/^https?:/.test(given) && TARBALL.test(given)) return {kind: 'npm', spec: given, given}
  if (GIT_URL.test(given)) {
    const [, url = '', ref] = /^(?:git\+)?([^#]*)(?:#(.+))?/.exec(given) ?? []
    return {kind: 'git', url: url.replace(/^github:/, 'https://github.com/'), ref, given}
  }
  const local = resolvePath(given)
  const root = mayBeLocal && isFolder(local) ? templateRootOf(local) : undefined
  if (root) return {kind: 'directory', dir: root}
  if (TARBALL.test(given) && statOf(local)) return {kind: 'tarball', file: local}

  const bundled = bundledTemplates()
  const dir = bundled.get(given)
  if (dir) return {kind: 'bundled', name: given, dir}
  if (statOf(local)) throw noConfigError(given)
  const guess = nearMiss(given, [...bundled.keys()])
  throw new InputError(
    `No template "${given}" was found.${guess ? ` Did you mean "${guess}"?` : ''} Give a directory, a git URL, ` +
      `npm:name, a .tgz, or a bundled template: ${[...bundled.keys()].join(', ')}.`,
  )
}
