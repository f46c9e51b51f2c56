import micromatch from 'micromatch'

export const META = 'meta'
export const SETTINGS_FILE = 'meta/ns.yml'
export const LEGACY_SETTINGS_FILE = 'meta/app.yml'
export const LOCK_FILE = 'meta/ns.lock'
export const TEMPLATE_COPY = 'meta/template'
export const TEMPLATE_PACK = 'meta/template.pack'
export const ATTRIBUTES_FILE = 'meta/.gitattributes'
export const STATE_DIR = 'meta/.ns'
export const PACKAGE_FILE = 'package.json'

/** What ns keeps in `meta` for itself. */
export const OWN_FILES = [
  SETTINGS_FILE,
  LEGACY_SETTINGS_FILE,
  LOCK_FILE,
  TEMPLATE_COPY,
  TEMPLATE_PACK,
  ATTRIBUTES_FILE,
  STATE_DIR,
]

const PACKAGE_LOCKS = new Set([
  ...['package-lock.json', 'npm-shrinkwrap.json', 'yarn.lock', 'pnpm-lock.yaml', 'bun.lock', 'bun.lockb', 'deno.lock'],
  ...['Cargo.lock', 'Gemfile.lock', 'composer.lock', 'poetry.lock', 'Pipfile.lock', 'uv.lock'],
])

export type PathTest = (path: string) => boolean

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1)
}

/** The folder of a path, or '' at the root. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0))
}

/** The folders above a path, nearest first, without the root. */
export function ancestorsOf(path: string): string[] {
  const ancestors: string[] = []
  for (let folder = parentOf(path); folder !== ''; folder = parentOf(folder)) ancestors.push(folder)
  return ancestors
}

export function isWithin(path: string, folder: string): boolean {
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/')
}

export function isInToolFolder(path: string): boolean {
  return /(?:^|\/)(?:\.git|node_modules)(?:\/|$)/.test(path)
}

export function isPackageLock(path: string): boolean {
  return PACKAGE_LOCKS.has(baseName(path))
}

/** Whether a path stays below its root and out of `.git`, on every platform. */
export function isContained(path: string): boolean {
  return !/^$|^[A-Za-z]:|^[\\/]|\0|(?:^|[\\/])(?:\.\.?|\.git[. ]*|git~1)(?:[\\/]|$)/i.test(path)
}

/** As `isWithin`, where '' is the root and holds everything. */
export function isBelow(file: string, folder: string): boolean {
  return folder === '' || isWithin(file, folder)
}

/** Tests paths against a list of paths from the root or globs. A folder stands for all that is in it. */
export function matchPaths(patterns: readonly string[], isNoGlob: PathTest = () => false): PathTest {
  const literals = new Set(
    patterns.map((pattern) => pattern.normalize().replace(/^(?:\.?\/)+|\/+$/g, '')).filter(Boolean),
  )
  if (literals.size === 0) return () => false
  const globs = [...literals]
    .filter((pattern) => /[*?[{(\\]/.test(pattern) && !isNoGlob(pattern))
    .map((pattern) => micromatch.matcher(pattern, {dot: true, nonegate: true}))
  const matches = (path: string): boolean => literals.has(path) || globs.some((glob) => glob(path))
  const folders = new Map([['', false]])
  const matchesFolder = (folder: string): boolean => {
    if (!folders.has(folder)) folders.set(folder, matches(folder) || matchesFolder(parentOf(folder)))
    return folders.get(folder) ?? false
  }
  return (path) => matches(path.normalize()) || matchesFolder(parentOf(path.normalize()))
}
