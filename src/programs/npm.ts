import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import {projectFoldersOf, readIfPresent} from '../codebase/surroundings'
import {runProgram} from './run-program'
import type {Runner} from './runner'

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

/** Asks the registry that npm is configured for. With its usual cache, npm would answer from that when it cannot. */
export function askRegistry(
  title: string,
  command: string,
  args: readonly string[],
  {host, makeScratch, codeDir}: {host: Runner; makeScratch: () => string; codeDir?: string},
): Promise<string> {
  return runProgram(
    {
      title,
      file: 'npm',
      // npm 12 takes no tarball's URL unless it is told to.
      env: {...npmrcVariables(codeDir, makeScratch), npm_config_allow_remote: 'all'},
      args: [
        command,
        '--cache',
        makeScratch(),
        '--fetch-retries=0',
        '--loglevel=error',
        '--no-update-notifier',
        ...args,
      ],
    },
    host,
  )
}
