import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import {afterAll, beforeAll, expect} from 'vitest'
import {Box} from '../../support/box'
import {run, userEnv} from '../../support/programs'
import {NS_YML, Project, ROOT} from '../../support/project'

export const GARDEN = fs.readFileSync(path.join(ROOT, 'templates-sample/stack/garden.flow'), 'utf8')

// The real setup runs once, since it compiles SQLite.
export const shared = new Box()
beforeAll(() => run(shared.root, ['ns', 'new', 'first', '-t', 'stack', '-y']))
afterAll(() => shared.remove('.'))

/** Lends a project's app the packages of the first one. */
export function installed(project) {
  const dir = project.at('app')
  fs.symlinkSync(shared.at('first/node_modules'), path.join(dir, 'node_modules'))
  const inApp = (...command) => run(dir, command)
  return {
    project,
    dir,
    inApp,
    /** Runs a script of the app that must fail, and returns what it said. */
    failure(script, ...args) {
      const env = userEnv({HOST: '127.0.0.1', PORT: '0'})
      const {status, stderr} = spawnSync('npm', ['run', '--ignore-scripts', script, '--', ...args], {
        cwd: dir,
        env,
        encoding: 'utf8',
        timeout: 60_000,
      })
      expect(status).toBe(1)
      expect(stderr).not.toMatch(/^\s+at /m)
      return stderr
    },
    /** Runs a module, which has `database`, and returns the JSON that it prints. */
    async script(code) {
      const opening = "import {openDatabase} from '../src/server/database'\nconst database = openDatabase()\n"
      project.write('app/data/script.ts', opening + code)
      return JSON.parse((await inApp('node', '--import', 'tsx', 'data/script.ts')) || 'null')
    },
    /** Edits ns.yml by pairs of old and new text, and generates. */
    async change(...pairs) {
      for (const [from, to] of pairs) project.edit(NS_YML, from, to)
      await inApp('ns', 'generate')
    },
  }
}

async function appOf(flag, text) {
  const project = new Project()
  const file = flag === '--flow' ? 'app.flow' : 'ns.yml'
  project.write(file, text)
  const said = await run(project.root, ['ns', 'new', 'app', '-t', 'stack', flag, file, '-y', '--noSetup'])
  return {...installed(project), said}
}

export const appFrom = (flow) => appOf('--flow', flow)
export const appWith = (settings) => appOf('--ns', settings)
