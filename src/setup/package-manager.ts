import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import {projectFoldersOf, readIfPresent} from '../codebase/surroundings'

const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const
export type PackageManager = (typeof PACKAGE_MANAGERS)[number]

/** The one that the code base or its workspace uses; failing that the one that started ns, or else npm. */
export async function packageManagerOf(codeDir: string): Promise<PackageManager> {
  const {detect, getUserAgent} = await import('package-manager-detector/detect')
  const found = await detect({cwd: codeDir, stopDir: projectFoldersOf(codeDir).at(-1)})
  const name = (found?.name ?? getUserAgent())?.split('@')[0]
  return PACKAGE_MANAGERS.find((known) => known === name) ?? 'npm'
}

/** The same, where it is installed. npm gives the same package.json. */
export async function installerFor(codeDir: string): Promise<PackageManager> {
  const manager = await packageManagerOf(codeDir)
  if (manager === 'npm') return manager
  const {execa} = await import('execa')
  return (await execa(manager, ['--version'], {cwd: os.tmpdir(), stdin: 'ignore', reject: false})).failed
    ? 'npm'
    : manager
}

/**
 * Installs run outside the code base, where its `.npmrc` files do not apply. This lays them over the user's own in a
 * scratch file, and gives the variables that point to that.
 */
export function npmrcVariables(codeDir: string | undefined, makeScratch: () => string): Record<string, string> {
  const texts = (codeDir === undefined ? [] : projectFoldersOf(codeDir)).reverse().flatMap((folder) => {
    const text = readIfPresent(path.join(folder, '.npmrc'))?.toString()
    const anchored = (_line: string, key: string, file: string): string => key + path.resolve(folder, file)
    return text?.replace(/^(\S*(?:ca|cert|key)file\s*=\s*)([\w.].*)/gm, anchored) ?? []
  })
  if (texts.length === 0) return {}
  const {npm_config_userconfig: lower, NPM_CONFIG_USERCONFIG: upper} = process.env
  const users = readIfPresent(lower ?? upper ?? path.join(os.homedir(), '.npmrc'))?.toString() ?? ''
  const file = path.join(makeScratch(), 'ns.npmrc')
  fs.writeFileSync(file, [users, ...texts].join('\n'), {mode: 0o600})
  return {npm_config_userconfig: file, NPM_CONFIG_USERCONFIG: file}
}
