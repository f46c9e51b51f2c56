import fs from 'node:fs'
import path from 'node:path'
import {afterAll, beforeAll, expect, test} from 'vitest'
import {Box} from '../support/box'
import {run} from '../support/programs'
import {ROOT} from '../support/project'

const box = new Box()
const sources = {tarball: box.at('ns.tgz'), 'git URL': `git+file://${box.at('repository')}`}

beforeAll(async () => {
  const files = await run(ROOT, ['git', 'ls-files', '--cached', '--others', '--exclude-standard'])
  for (const file of files.split('\n')) fs.cpSync(path.join(ROOT, file), box.at(`repository/${file}`))
  const git = (...args) =>
    run(box.at('repository'), ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args])
  for (const args of [['init'], ['add', '--all'], ['commit', '--message', 'A release']]) await git(...args)
  fs.symlinkSync(path.join(ROOT, 'node_modules'), box.at('repository/node_modules'))
  const name = (await run(box.at('repository'), ['npm', 'pack', '--pack-destination', box.root])).split('\n').at(-1)
  fs.renameSync(box.at(name), sources.tarball)
  fs.unlinkSync(box.at('repository/node_modules'))
})
afterAll(() => box.remove('.'))

test.each(
  Object.keys(sources).flatMap((source) => [
    [source, 'globally'],
    [source, 'as a dev dependency'],
  ]),
)('ns works from the %s, installed %s', async (source, how) => {
  const home = `${source} ${how}`
  const isGlobal = how === 'globally'
  box.write(`${home}/package.json`, '{}')
  await run(box.at(home), [
    'npm',
    'install',
    ...(isGlobal ? ['--global', '--prefix', box.at(`${home}/prefix`)] : ['--save-dev']),
    sources[source],
  ])
  const bin = box.at(`${home}/${isGlobal ? 'prefix/bin' : 'node_modules/.bin'}/ns`)
  const ns = (...args) => run(box.at(home), [bin, ...args], {env: {NS_CACHE_DIR: box.at(`${home}/cache`)}})

  expect(await ns('--help')).toContain('newtemplate')
  for (const template of ['ts-package', 'oclif-cli', 'stack']) {
    await ns('new', template, '-t', template, '--yes', '--noSetup')
    await ns('test', template)
    expect(box.read(`${home}/${template}/.gitignore`)).toContain('node_modules')
  }
  expect(box.exists(`${home}/ts-package/.github/workflows/ci.yml`)).toBe(true)
  expect(box.read(`${home}/ts-package/src/modules/greet.ts`)).toContain('/** Says hello. */')
  expect(fs.statSync(box.at(`${home}/oclif-cli/bin/run.js`)).mode & 0o100).not.toBe(0)
  if (isGlobal) return

  box.write(
    `${home}/use.mts`,
    "import {test, type Report} from 'ns-regen'\nexport const report: Report = await test('stack')",
  )
  await run(box.at(home), [
    'npx',
    '--no',
    '--',
    'tsc',
    '--noEmit',
    '--strict',
    '--module',
    'nodenext',
    '--types',
    'ns-regen',
    'use.mts',
  ])
  expect(box.exists(`${home}/node_modules/ns-regen/dist/schemas/config.schema.json`)).toBe(true)
})
