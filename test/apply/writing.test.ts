import {spawn, spawnSync} from 'node:child_process'
import {once} from 'node:events'
import fs from 'node:fs'
import {describe, expect, test, vi} from 'vitest'
import {BIN, CONFIG, FILE, generated, messagesOf, NS_YML, SOURCE} from '../support/project'
import {beforeUpgrade, KILL, runUntilRename} from './interruptions'

const WRITING = [
  'chmodSync',
  'fchmodSync',
  'mkdirSync',
  'openSync',
  'renameSync',
  'rmdirSync',
  'rmSync',
  'symlinkSync',
  'writeFileSync',
]

/**
 * Runs an action in which one writing call fails, or with `persists` all from then on. Tells whether it got that far.
 */
async function failingAt(step, persists, action) {
  let count = 0
  for (const name of WRITING) {
    const real = fs[name]
    vi.spyOn(fs, name).mockImplementation((...args) => {
      const writes = name !== 'openSync' || String(args[1]).startsWith('w')
      if (writes && (++count === step || (persists && count > step))) {
        throw Object.assign(new Error('ENOSPC: no space left on device'), {code: 'ENOSPC', syscall: name})
      }
      return real(...args)
    })
  }
  try {
    await action()
  } finally {
    vi.restoreAllMocks()
  }
  return count >= step
}

describe('a failure at each file-system step', () => {
  test('leaves the code base wholly old or wholly new', async () => {
    const {project, old, fresh, restore} = await beforeUpgrade()
    let step = 1
    for (; await failingAt(step, false, () => project.tryGenerate({template: project.at('tpl')})); step++) {
      expect([old, fresh], `step ${step}`).toContainEqual(project.snapshot())
      restore()
    }
    expect(step).toBeGreaterThan(40)
  })

  test('of an undo does the same', async () => {
    const {project, old, fresh, restore} = await beforeUpgrade()
    restore('upgraded')
    let step = 1
    for (; await failingAt(step, false, () => project.undo()); step++) {
      expect([old, fresh], `step ${step}`).toContainEqual(project.snapshot())
      restore('upgraded')
    }
    expect(step).toBeGreaterThan(30)
  })

  test('that also breaks the rollback is mended by the next run', async () => {
    const {project, fresh, restore} = await beforeUpgrade()
    for (let step = 1; await failingAt(step, true, () => project.tryGenerate({template: project.at('tpl')})); step++) {
      // This process lives on, and could not withdraw its claim.
      for (const name of fs.readdirSync(project.at('app/meta/.ns'))) {
        if (name.startsWith('claim')) project.remove(`app/meta/.ns/${name}`)
      }
      await project.upgrade()
      expect(project.snapshot(), `step ${step}`).toEqual(fresh)
      restore()
    }
  })
})

test('after SIGKILL at each rename, test says that a run is pending, undo reverses it, and generate finishes it', async () => {
  const {project, old, fresh, restore} = await beforeUpgrade()
  let nth = 2
  for (; runUntilRename(project, nth, KILL).signal === 'SIGKILL'; nth++) {
    expect(await project.findings()).toEqual(['conflict meta/.ns'])
    expect(project.exists('app/pages/home.ts') || project.exists('app/pages/deep/start.ts')).toBe(true)
    if (nth % 2 === 0) await project.undo()
    else expect(messagesOf(await project.upgrade())).toContain('interrupted run was reversed')
    expect(project.snapshot(), `rename ${nth}`).toEqual(nth % 2 === 0 ? old : fresh)
    restore()
  }
  expect(nth).toBeGreaterThan(12)
})

test('a kill during the recovery, or during an undo, is mended too', async () => {
  const {project, old, fresh} = await beforeUpgrade()
  runUntilRename(project, 14, KILL)
  expect(runUntilRename(project, 5, KILL).signal).toBe('SIGKILL')
  await project.upgrade()
  expect(runUntilRename(project, 12, KILL, ['undo', 'app']).signal).toBe('SIGKILL')
  await project.undo()
  expect(project.snapshot()).toEqual(fresh)
  await project.undo()
  expect(project.snapshot()).toEqual(old)
})

test('what is written after a kill survives the recovery', async () => {
  const {project} = await beforeUpgrade()
  project.write(
    'hook.js',
    `const fs = require('fs'), real = fs.renameSync
    fs.renameSync = (from, to) => { if (to.includes('backups')) ${KILL}; real(from, to) }`,
  )
  spawnSync(process.execPath, ['--require', './hook.js', BIN, 'generate', 'app', '-t', 'tpl'], {cwd: project.root})
  project.fill(FILE, 'imports', 'later()')
  expect(messagesOf(await project.upgrade())).toContain('main.ts: You edited this file after the interruption')
  expect(project.read(FILE)).toMatch(/later\(\)[^]*one = 11[^]*mine\(\)/)
})

test('Ctrl-C while writing puts everything back', async () => {
  const {project, old} = await beforeUpgrade()
  expect(runUntilRename(project, 10, "process.kill(process.pid, 'SIGINT')").status).toBe(130)
  expect(project.snapshot()).toEqual(old)
  expect(project.exists('app/meta/.ns/run')).toBe(false)
})

test('a file saved after the plan was made stops the run, and is kept', async () => {
  const {project, old} = await beforeUpgrade()
  const {status, stdout} = runUntilRename(project, 1, "fs.appendFileSync('app/main.ts', 'saved()')")
  expect([status, stdout]).toEqual([1, expect.stringContaining('changed on disk')])
  expect(project.read(FILE)).toMatch(/one = 1\n[^]*saved\(\)$/)
  expect({...project.snapshot(), 'main.ts': old['main.ts']}).toEqual(old)
})

test('a second run refuses while the first lives, and not once it is dead', async () => {
  const project = await generated()
  const wait = {
    file: process.execPath,
    arguments: ['--eval', "fs.writeFileSync(process.argv[1], ''); setTimeout(() => {}, 9000)", project.at('started')],
  }
  project.write('tpl/config.yml', `${CONFIG}setupSequence: ${JSON.stringify({preCommands: [wait]})}`)
  const first = spawn(process.execPath, [BIN, 'generate', 'app', '-t', 'tpl'], {
    cwd: project.root,
    env: {...project.env, TMPDIR: project.root},
  })
  await expect.poll(() => project.exists('started'), {timeout: 20_000}).toBe(true)
  expect((await project.tryGenerate()).findings[0].message).toContain(`process ${first.pid}`)
  first.kill('SIGKILL')
  await once(first, 'exit')
  await project.generate()
})

test('undo goes back run by run, and stops at a later edit', async () => {
  const project = await generated()
  const snapshots = []
  for (const title of ['Second', 'Third']) {
    project.edit(NS_YML, /title: \w+/, `title: ${title}`)
    snapshots.push(project.read(FILE))
    await project.generate()
  }
  const latest = project.read(FILE)
  project.fill(FILE, 'body', 'later()')
  expect(await project.undo()).toMatchObject({exitCode: 1, findings: [{kind: 'conflict', path: 'main.ts'}]})
  project.write(FILE, latest)
  for (const expected of snapshots.reverse()) {
    await project.undo()
    expect(project.read(FILE)).toBe(expected)
  }
})

test('ten backups are kept, and every one that holds displaced text', async () => {
  const project = await generated()
  project.edit(FILE, 'one = 1', 'one = 100')
  await project.generate({force: true})
  for (let run = 0; run < 12; run++) {
    project.edit(NS_YML, /title: \w+/, `title: t${run}`)
    await project.generate()
  }
  expect(fs.readdirSync(project.at('app/meta/.ns/backups'))).toHaveLength(11)
  expect(project.read('app/meta/.ns/backups/2/files/main.ts.bak')).toContain('one = 100')
})

test('a stopped run on a fresh clone leaves no trace', async () => {
  const project = await generated()
  project.remove('app/meta/.ns')
  project.edit(FILE, 'one = 1', 'one = 100')
  project.edit(SOURCE, 'one = 1', 'one = 11')
  expect(await project.obstacles()).toEqual(['conflict main.ts'])
  expect(project.exists('app/meta/.ns')).toBe(false)
})
