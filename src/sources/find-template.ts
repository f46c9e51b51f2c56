import fs from 'node:fs'
import path from 'node:path'
import {InputError} from '../common/errors'
import {nearMiss} from '../common/suggest'
import {resolveFrom} from '../disk/native-paths'
import {isFolder, statOf} from '../disk/read-disk'
import {CONFIG_FILE} from '../template/template'
import {type GitSource, isGitUrl, namesHost, readGitSource} from './git/git-source'

export interface PackageSource {
  kind: 'npm'
  /** For `npm pack`. */
  spec: string
  given: string
}

export interface GeneratorSource {
  kind: 'npx'
  /** The package, with its range. */
  spec: string
  /** The arguments, as they were given. */
  rest: string
}

export interface Plainness {
  /** It is a plain starter, even if it has a config.yml. */
  isPlain?: boolean
  /** It was one so far, and stays one unless it has become a template that gives files. */
  wasPlain?: boolean
}

export type TemplateSource = Plainness &
  (
    | {kind: 'bundled'; name: string; dir: string}
    | {kind: 'directory'; dir: string}
    | {kind: 'tarball'; file: string}
    | GitSource
    | PackageSource
    | GeneratorSource
  )

const TARBALL = /\.(?:tgz|tar\.gz)$/
// npm takes `owner/name` for GitHub. Here a mistyped path would then apply a stranger's template.
const ON_GITHUB = /^\w[\w-]*\/[\w.-]+(?:#.*)?$/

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

/** Where the template lies in what a source gave. Nothing for a plain starter. */
export function templateIn(dir: string, {isPlain, wasPlain}: Plainness): string | undefined {
  const root = isPlain ? undefined : templateRootOf(dir)
  return root && wasPlain && !isFolder(path.join(root, 'standard')) ? undefined : root
}

/** What follows `plain:` or `npx:`. A path that ends in `.git` makes either an SSH alias, as it is to git. */
export function after(prefix: 'npx:' | 'plain:', given: string): string | undefined {
  const rest = given.slice(prefix.length)
  return given.startsWith(prefix) && !/^[^\s:#]+\.git\/?(?:#.*)?$/.test(rest) ? rest : undefined
}

export function noConfigError(where: string): InputError {
  return new InputError(
    `${where} is not a template: it has no ${CONFIG_FILE} at its root, in template/ or in src/template/.`,
  )
}

/**
 * Reads the argument of `-t`, or an entry of `extends`; nothing is fetched yet. A source from a lock or from a fetched
 * template may not be local, as that would make it trusted. A relative path starts at `from`.
 */
export function findTemplate(given: string, {mayBeLocal = true, from = '.'} = {}): TemplateSource {
  const [plain, command] = [after('plain:', given), after('npx:', given)]
  if (plain === '') throw new InputError('Give a source after plain:, as in plain:github:acme/starter.')
  if (plain !== undefined) return {...findSource(plain, {mayBeLocal, from, isPlain: true}), isPlain: true}
  if (command === undefined) return findSource(given, {mayBeLocal, from, isPlain: false})
  const [, spec = '', rest = ''] = /^\s*(\S*)\s*(.*)$/s.exec(command) ?? []
  return {kind: 'npx', spec, rest: rest.trim()}
}

function findSource(
  given: string,
  {mayBeLocal, from, isPlain}: {mayBeLocal: boolean; from: string; isPlain: boolean},
): TemplateSource {
  if (after('npx:', given) !== undefined) return findTemplate(given)
  if (given.startsWith('npm:')) return {kind: 'npm', spec: given.slice('npm:'.length), given}
  if (/^https?:/.test(given) && TARBALL.test(given.replace(/\?.*/, ''))) return {kind: 'npm', spec: given, given}
  if (isGitUrl(given)) return readGitSource(given)
  const local = resolveFrom(from, given)
  const root = mayBeLocal && isFolder(local) ? templateIn(local, {isPlain}) : undefined
  if (root) return {kind: 'directory', dir: root}
  if (TARBALL.test(given) && statOf(local)) return {kind: 'tarball', file: local}
  const repository = mayBeLocal ? localRepositoryOf(given, from) : undefined
  if (repository) return repository

  const bundled = bundledTemplates()
  const dir = bundled.get(given)
  if (dir && !isPlain) return {kind: 'bundled', name: given, dir}
  if (mayBeLocal && given !== '' && isFolder(local)) return {kind: 'directory', dir: local}
  if (statOf(local)) throw noConfigError(given)
  if (namesHost(given)) return readGitSource(given)
  const guess = nearMiss(given, [...bundled.keys()]) ?? (ON_GITHUB.test(given) ? `github:${given}` : undefined)
  throw new InputError(
    `No template "${given}" was found.${guess ? ` Did you mean "${guess}"?` : ''} Give a directory, a git URL, ` +
      `npm:name, npx:command, a .tgz, or a bundled template: ${[...bundled.keys()].join(', ')}.`,
  )
}

/** A bare repository, or any with a `#` after its path. */
function localRepositoryOf(given: string, from: string): GitSource | undefined {
  const [, written = '', fragment = ''] = /^([^#]*)(.*)$/s.exec(given) ?? []
  const dir = resolveFrom(from, written)
  const has = (name: string): boolean => statOf(path.join(dir, name)) !== undefined
  const isRepository = (has('HEAD') && has('objects')) || (fragment !== '' && has('.git'))
  return isRepository ? {...readGitSource(fragment), address: dir, url: dir, isLocal: true} : undefined
}
