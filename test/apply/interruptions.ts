import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {BIN, FILE, generated, NS_YML, SOURCE} from '../support/project'

/** A code base before an upgrade that creates, updates, moves and deletes; with its snapshots before and after. */
export async function beforeUpgrade() {
  const project = await generated({'standard/old/gone.txt': 'x', 'standard/thing': 'file'})
  project.fill(FILE, 'body', 'mine()')
  project.fill('app/pages/home.ts', 'body', 'mine()')
  project.edit(SOURCE, 'one = 1', 'one = 11')
  project.edit(NS_YML, 'slug: home', 'slug: deep/start')
  for (const file of ['old', 'thing']) project.remove(`tpl/standard/${file}`)
  project.write('tpl/standard/thing/inner.txt', 'x')
  fs.symlinkSync('main.ts', project.at('tpl/standard/link'))
  const old = project.snapshot()
  project.copy('app', 'saved')
  await project.upgrade()
  const fresh = project.snapshot()
  project.copy('app', 'upgraded')
  const restore = (from = 'saved') => [project.remove('app'), project.copy(from, 'app')]
  restore()
  return {project, old, fresh, restore}
}

/** Runs the executable, which does something to itself just before its nth rename inside the code base. */
export function runUntilRename(project, nth, deed, args = ['generate', 'app', '-t', 'tpl']) {
  project.write(
    'hook.js',
    `const fs = require('fs'), real = fs.renameSync; let count = 0
    fs.renameSync = (from, to) => { if (to.startsWith(${JSON.stringify(project.at('app'))}) && ++count === ${nth}) { ${deed} }; real(from, to) }`,
  )
  return spawnSync(process.execPath, ['--require', './hook.js', BIN, ...args], {cwd: project.root, encoding: 'utf8'})
}

export const KILL = "process.kill(process.pid, 'SIGKILL')"
