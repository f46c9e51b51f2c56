import fs from 'node:fs'
import {expect, test} from 'vitest'
import {check} from '../../src/index'
import {addSetting, CONFIG, generated, messagesOf, NS_YML, Project} from '../support/project'

const lines = (word) => Array.from({length: 10}, (_, index) => `${word} ${index}\n`).join('')
const LENIENT = 'allow: [extra, edited, missing]'
const TESTS = {'standard/test/a.txt': lines('a'), 'standard/test/deep/b.txt': lines('b')}
const renaming = (files) => `${CONFIG}renames: ${JSON.stringify({files})}\n`

function move(project, from, to) {
  project.copy(from, to)
  project.remove(from)
}

test.each(['', LENIENT])(
  'with "%s", an upgrade follows a moved folder, with its rewritten and its new files',
  async (setting) => {
    const project = await generated(TESTS)
    addSetting(project, setting)
    move(project, 'app/test', 'app/e2e')
    project.write('app/e2e/deep/b.txt', `b 0\n${lines('mine')}b 8\nb 9\n`)
    project.writeAll('tpl/standard/test', {
      'a.txt': `${lines('a')}new\n`,
      'deep/b.txt': `${lines('b')}new\n`,
      'c.txt': 'c\n',
    })
    await project.upgrade()
    expect(['a.txt', 'deep/b.txt', 'c.txt'].map((file) => project.read(`app/e2e/${file}`).split('\n').at(-2))).toEqual([
      'new',
      'new',
      'c',
    ])
    expect([project.exists('app/test'), project.read(NS_YML)]).toEqual([
      false,
      expect.stringMatching(/moved:\n +test: e2e\n$/),
    ])

    move(project, 'app/e2e/a.txt', 'app/a.txt')
    move(project, 'tpl/standard/test', 'tpl/standard/spec')
    project.writeAll('tpl', {'config.yml': renaming({test: 'spec'}), 'standard/spec/a.txt': `${lines('a')}newer\n`})
    await project.upgrade()
    expect([project.read('app/a.txt'), project.exists('app/e2e/c.txt'), project.exists('app/spec')]).toEqual([
      expect.stringContaining('newer'),
      true,
      false,
    ])
  },
)

test('a change of the settings follows a moved file too, and until then test calls it stale', async () => {
  const project = await generated()
  addSetting(project, LENIENT)
  move(project, 'app/main.ts', 'app/src/start.ts')
  expect(await project.findings()).toEqual([])
  project.edit(NS_YML, 'First', 'Second')
  expect(await project.findings()).toEqual(['stale src/start.ts'])
  await project.generate()
  expect([project.read('app/src/start.ts'), await project.findings()]).toEqual([expect.stringContaining('Second'), []])
})

test('where it is unsure, it says so once, and the change arrives when the move is recorded', async () => {
  const project = await generated(TESTS)
  addSetting(project, LENIENT)
  project.copy('app/test/a.txt', 'app/one.txt')
  move(project, 'app/test/a.txt', 'app/two.txt')
  project.edit('tpl/standard/test/a.txt', 'a 9', 'new')
  expect(messagesOf(await project.upgrade())).toMatch(/^test\/a.txt: .*If you moved it/)
  expect(messagesOf(await project.upgrade())).toBe('')
  addSetting(project, 'moved: {test/a.txt: two.txt}')
  await project.generate()
  expect(['one', 'two'].map((name) => project.read(`app/${name}.txt`).includes('new'))).toEqual([false, true])
})

test('renames take folders, also into themselves, and move write-once files as they are', async () => {
  const project = await generated({...TESTS, 'standard/custom/old.txt': 'given\n'})
  project.writeAll('app', {'custom/old.txt': 'mine\n', 'test/a.txt': `mine\n${lines('a')}`})
  project.remove('tpl/standard/test')
  project.remove('tpl/standard/custom')
  project.writeAll('tpl', {
    'config.yml': renaming({'test/': 'test/unit', 'custom/old.txt': 'custom/new.txt'}),
    'standard/test/unit/a.txt': lines('a'),
    'standard/custom/new.txt': 'given\n',
  })
  await project.upgrade()
  expect(['test/unit/a.txt', 'custom/new.txt'].map((file) => project.read(`app/${file}`).slice(0, 4))).toEqual([
    'mine',
    'mine',
  ])
  expect([project.exists('app/custom/old.txt'), (await project.upgrade()).changes]).toEqual([false, []])
})

test('a check of the template warns of a rename that can have no effect', async () => {
  const files = {
    'old.ts': 'middle.ts',
    'middle.ts': 'main.ts',
    'a.ts': 'pages/any.ts',
    spec: 'test',
    'b.ts': 'standard/main.ts.hbs',
    'test/a.txt': 'main.ts',
  }
  const project = new Project({...TESTS, 'config.yml': renaming(files)})
  const said = messagesOf((await check(project.at('tpl'))).results[0])
  expect(said.match(/(?<=rename of ")[^"]+/g)).toEqual(['b.ts', 'test/a.txt'])
})

test("a new file that differs from one of the user's only in letter case is a conflict", async () => {
  const project = await generated()
  project.write('app/Docs/readme.md', 'mine')
  project.write('tpl/standard/docs/README.md', 'new')
  expect(await project.obstacles()).toEqual(['conflict docs/README.md'])
  expect(messagesOf(await project.upgrade({force: true, only: ['docs/README.md']}))).toContain(
    'Docs/readme.md: --force discards',
  )
})

test('a path is the same however Unicode composes its letters', async () => {
  const [apart, composed] = ['cafe\u0301', 'caf\u00e9']
  const project = await generated({[`standard/${apart}/a.txt`]: lines('a')})
  for (const folder of ['app', 'app/meta/template/standard']) {
    move(project, `${folder}/${apart}`, `${folder}/${composed}`)
  }
  expect(await project.findings()).toEqual([])
  project.writeAll(`tpl/standard/${apart}`, {'a.txt': 'new\n', 'b.txt': 'new\n'})
  await project.upgrade()
  expect([
    fs.readdirSync(project.at(`app/${composed}`)),
    project.exists(`app/${apart}`),
    project.read(`app/${composed}/a.txt`),
  ]).toEqual([['a.txt', 'b.txt'], false, 'new\n'])
})
