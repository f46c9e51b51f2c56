import {spawn} from 'node:child_process'
import {once} from 'node:events'
import fs from 'node:fs'
import {expect, test} from 'vitest'
import {userEnv} from '../../support/programs'
import {planner} from './planner'

const LISTS = '{ planner { lists { value } } }'

test('a migration that is killed during its backup leaves nothing under a backup’s name', async () => {
  const {project, dir, change, script, migrate} = await planner()
  await script("database.exec('CREATE TABLE ballast AS SELECT zeroblob(1e6) FROM instances a, instances b')")
  await change(['dataType: string', 'dataType: number'])
  const copies = () => fs.readdirSync(project.at('app/data')).filter((file) => /backup|partial$/.test(file))

  const migration = spawn('node', ['--import', 'tsx', 'src/scripts/migrate.ts'], {cwd: dir, env: userEnv()})
  const watcher = fs.watch(project.at('app/data'), () => copies().length > 0 && migration.kill('SIGKILL'))
  await once(migration, 'close')
  watcher.close()
  expect(copies()).toEqual(['app.db.partial'])

  await migrate()
  expect(copies()).toEqual([expect.stringMatching(/\.backup$/)])
})

test('a backup is checked before it replaces anything, and what it replaces is kept', async () => {
  const {project, inApp, failure, read, script, start} = await planner()
  await script(`database.exec("VACUUM INTO 'data/good'; DELETE FROM instances WHERE type = 'list'")`)
  const good = project.bytes('app/data/good')
  project.writeAll('app/data', {cut: good.subarray(0, good.length / 2), empty: '', text: 'no database'})
  const stored = project.bytes('app/data/app.db')
  for (const name of ['cut', 'empty', 'text', 'absent']) {
    expect(failure('restore', `data/${name}`)).toMatch(/(not a whole backup|no file).*\nNothing was restored/)
  }
  expect(project.bytes('app/data/app.db').equals(stored)).toBe(true)
  const server = await start()
  expect(failure('restore', 'data/good')).toContain('is in use')
  await server.stop()

  const [, replaced] = /as it was is in (.*)/.exec(await inApp('npm', 'run', 'restore', '--', 'data/good'))
  expect(await read(LISTS)).toEqual(['Home', 'Work'])
  project.write('app/data/app.db', 'damaged')
  await inApp('npm', 'run', 'restore', '--', replaced)
  expect(await read(LISTS)).toEqual(['', ''])
})
