import {execa} from 'execa'
import {expect} from 'vitest'
import {BIN} from './project'

/** The environment of a user's shell, without what `npm test` and the test runner add to it. */
export function userEnv(more = {}) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cafile|cache))|VITEST|NODE_ENV$|INIT_CWD)/.test(name),
  )
  return {...Object.fromEntries(own), ...more}
}

/** Runs a program that must succeed, and returns its standard output. */
export async function run(cwd, [file, ...args], {env = {}, input = ''} = {}) {
  const command = file === 'ns' ? [process.execPath, [BIN, ...args]] : [file, args]
  const result = await execa(...command, {cwd, input, env: userEnv(env), extendEnv: false, all: true, reject: false})
  expect(result.exitCode, `${file} ${args.join(' ')}\n${result.all}`).toBe(0)
  return result.stdout
}
