import fs from 'node:fs'
import {afterEach, describe, expect, test, vi} from 'vitest'
import {FILE, generated, SOURCE} from '../support/project'
import {beforeUpgrade, KILL, runUntilRename} from './interruptions'

afterEach(() => vi.restoreAllMocks())

test('a claim from another container holds until it has been silent for a minute', async () => {
  const project = await generated()
  const claim = 'app/meta/.ns/claim-999999-1-x@elsewhere'
  project.write(claim, '')
  expect((await project.tryGenerate()).findings[0].message).toContain('another container or host')
  const earlier = new Date(Date.now() - 61_000)
  fs.utimesSync(project.at(claim), earlier, earlier)
  await project.generate()
  expect(project.exists(claim)).toBe(false)
})

test('a run that wakes to find its claim gone stops, and leaves the mending to the next', async () => {
  const {project, fresh} = await beforeUpgrade()
  const sleep = `for (const name of fs.readdirSync('app/meta/.ns')) if (/^claim/.test(name)) fs.rmSync('app/meta/.ns/' + name)
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100)`
  expect(runUntilRename(project, 6, sleep)).toMatchObject({status: 1, stdout: expect.stringContaining('took over')})
  expect(project.exists('app/meta/.ns/run/journal.json')).toBe(true)
  await project.upgrade()
  expect(project.snapshot()).toEqual(fresh)
})

test('every new file is flushed before any is moved into place', async () => {
  const {project} = await beforeUpgrade()
  const [flushed, placed] = [new Set(), []]
  const [fsync, rename] = [fs.fsync, fs.renameSync]
  vi.spyOn(fs, 'fsync').mockImplementation((descriptor, done) => {
    flushed.add(fs.fstatSync(descriptor).ino)
    fsync(descriptor, done)
  })
  vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
    const stats = fs.lstatSync(from)
    if (from.includes('/run/new/') && stats.isFile()) placed.push(flushed.has(stats.ino))
    rename(from, to)
  })
  await project.upgrade()
  expect(new Set(placed)).toEqual(new Set([true]))
})

test('files that a power cut left empty are put right', async () => {
  const {project, old} = await beforeUpgrade()
  const isLast = "if (to.includes('backups'))"
  for (let nth = 10; runUntilRename(project, nth, `${isLast} ${KILL}`).signal === null; nth++) await project.undo()
  for (const file of [FILE, 'app/meta/ns.lock', 'app/pages/deep/start.ts']) project.write(file, '')
  await project.undo()
  expect(project.snapshot()).toEqual(old)
})

test.runIf(process.getuid?.() === 0)('a rewritten file keeps its owner and its mode', async () => {
  const project = await generated()
  fs.chownSync(project.at(FILE), 1234, 5678)
  fs.chmodSync(project.at(FILE), 0o660)
  project.edit(SOURCE, 'one = 1', 'one = 11')
  await project.upgrade()
  expect(fs.statSync(project.at(FILE))).toMatchObject({uid: 1234, gid: 5678, mode: 0o100660})
})

describe('where the code is on another mount than meta', () => {
  /** As the system does, it refuses a rename between the two. The nth removal of a file fails, and all after it. */
  function mount(failingRemoval = Infinity) {
    const [rename, remove] = [fs.renameSync, fs.rmSync]
    const failure = (code) => Object.assign(new Error(code), {code, syscall: 'test'})
    let removals = 0
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (from.includes('/meta/') !== to.includes('/meta/')) throw failure('EXDEV')
      rename(from, to)
    })
    vi.spyOn(fs, 'rmSync').mockImplementation((file, options) => {
      if (!file.includes('claim') && file.includes('/app/') && ++removals >= failingRemoval) throw failure('EIO')
      remove(file, options)
    })
  }

  test('an upgrade and its undo work', async () => {
    const {project, old, fresh} = await beforeUpgrade()
    mount()
    await project.upgrade()
    expect(project.snapshot()).toEqual(fresh)
    await project.undo()
    expect(project.snapshot()).toEqual(old)
  })

  test('a run that ends while a file is in both places is reversed', async () => {
    const {project, old, restore} = await beforeUpgrade()
    let nth = 1
    for (; ; nth++) {
      mount(nth)
      const {ok} = await project.tryGenerate({template: project.at('tpl')})
      vi.restoreAllMocks()
      if (ok) break
      mount()
      await project.undo()
      vi.restoreAllMocks()
      expect(project.snapshot(), `removal ${nth}`).toEqual(old)
      restore()
    }
    expect(nth).toBeGreaterThan(10)
  })
})
