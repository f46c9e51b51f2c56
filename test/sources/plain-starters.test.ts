import fs from 'node:fs'
import {describe, expect, test} from 'vitest'
import {messagesOf, NS_YML} from '../support/project'
import {json, lines, started, Starter} from '../support/starter'

const UPGRADE = {upgrade: true}

test('the files arrive byte for byte, and ns adds only its own folder', async () => {
  const starter = new Starter({
    'view.hbs': '{{title}} {{#unclosed\r\n',
    'logo.png': Buffer.from([0, 255, 1]),
    'standard/notes.txt': '/* ns__custom_start never closed */\n',
    'run.sh': '#!/bin/sh\n',
  })
  fs.chmodSync(starter.at('tpl/run.sh'), 0o755)
  starter.link('README.md', 'tpl/READ')
  starter.commitOn('2023-01-11')
  await starter.generate({template: starter.url()})
  const outsideMeta = Object.entries(starter.snapshot()).filter(([file]) => !/^meta\b/.test(file))
  expect(Object.fromEntries(outsideMeta)).toEqual(starter.snapshot('tpl'))
  expect(starter.read(NS_YML)).toMatch(/extra, edited, missing, rewritten[^]*packTemplate: true/)
  expect(await starter.findings()).toEqual([])
})

test('a directory gives only what git would not ignore', async () => {
  const starter = new Starter({'.gitignore': '*.log\n'})
  starter.writeAll('tpl', {'debug.log': '', 'node_modules/a/index.js': '', 'uncommitted.txt': ''})
  await starter.upgrade()
  expect(['debug.log', 'node_modules', 'uncommitted.txt'].map((file) => starter.exists(`app/${file}`))).toEqual([
    false,
    false,
    true,
  ])
})

test('lock files, dist and linguist-generated files are written once, and an adopted project gets none', async () => {
  const made = (text) => ({'pnpm-lock.yaml': text, 'dist/index.js': text, 'api/client.ts': text})
  const starter = await started({...made('one\n'), '.gitattributes': 'api/** linguist-generated\n'})
  starter.writeAll('other', {'ci.txt': lines('step')})
  await starter.adopt({}, 'other')
  starter.commitOn('2023-02-01', {...made('two\n'), 'dist/new.js': ''})
  await starter.generate(UPGRADE)
  expect(starter.ns(['upgrade', 'other']).code).toBe(0)
  for (const file of Object.keys(made(''))) {
    expect([starter.read(`app/${file}`), starter.exists(`other/${file}`)]).toEqual(['one\n', false])
  }
  expect(starter.exists('app/dist/new.js')).toBe(false)
})

test('outdated counts commits and time', async () => {
  const starter = await started()
  starter.commitOn('2023-02-01', {'a.txt': ''})
  starter.commitOn('2023-07-10', {'b.txt': ''})
  const {code, stdout} = starter.ns(['outdated', 'app'])
  expect([code, stdout]).toEqual([1, expect.stringContaining('behind by 2 commits and 6 months')])
})

test('a dependency that moves to a new major version is named, and a newer one of the project stays', async () => {
  const manifest = (a, b, c) => ({'package.json': json({name: 'app', dependencies: {a, b, c}})})
  const starter = await started(manifest('^1.0.0', '^1.0.0', '^1.0.0'))
  starter.edit('app/package.json', '"c": "^1.0.0"', '"c": "^5.0.0"')
  starter.commitOn('2023-02-01', manifest('^2.0.0', '^1.4.0', '^3.0.0'))
  expect(messagesOf(await starter.generate(UPGRADE))).toMatch(/break your code: a \^1.0.0 to \^2.0.0\.$/m)
  expect(JSON.parse(starter.read('app/package.json')).dependencies).toEqual({a: '^2.0.0', b: '^1.4.0', c: '^5.0.0'})
})

describe('the name', () => {
  const FILES = {'package.json': json({name: 'pkg-placeholder'}), 'bin/pkg-placeholder.js': "log('pkg-placeholder')\n"}

  test('is replaced in text and paths, now and in an upgrade', async () => {
    const starter = new Starter(FILES)
    expect(messagesOf(await starter.generate({template: starter.url()}))).toContain('"pkg-placeholder" becomes "app"')
    starter.commitOn('2023-02-01', {'INSTALL.md': 'npm i pkg-placeholder pkg-placeholder-types\n'})
    await starter.generate(UPGRADE)
    expect(starter.read('app/bin/app.js')).toBe("log('app')\n")
    expect(starter.read('app/INSTALL.md')).toBe('npm i app pkg-placeholder-types\n')
  })

  test("stays the project's when the starter is renamed", async () => {
    const starter = await started(FILES)
    starter.commitOn('2023-02-01', {'package.json': json({name: 'new-starter', type: 'module'})})
    await starter.generate(UPGRADE)
    expect(JSON.parse(starter.read('app/package.json'))).toEqual({name: 'app', type: 'module'})
  })

  test('a value under replace stays text in code and data', async () => {
    const starter = await started({'a.js': "log('AUTHOR')\n", 'a.json': '{"by": "AUTHOR"}\n'})
    starter.write(NS_YML, `${starter.read(NS_YML)}replace: {AUTHOR: 'O''Neil "& co"'}\n`)
    await starter.generate()
    expect(JSON.parse(starter.read('app/a.json')).by).toBe(`O'Neil "& co"`)
    expect(starter.read('app/a.js')).toBe(`log('O\\'Neil \\"& co\\"')\n`)
  })
})

describe('a file that the starter', () => {
  test('renames takes the edits along', async () => {
    const starter = await started()
    starter.edit('app/ci.txt', 'step 2', 'my step')
    starter.remove('tpl/ci.txt')
    starter.commitOn('2023-02-01', {'checks/ci.txt': lines('step').replace('step 9', 'new step')})
    await starter.generate(UPGRADE)
    expect(starter.read('app/checks/ci.txt')).toMatch(/my step[^]*new step/)
    expect(starter.exists('app/ci.txt')).toBe(false)
  })

  test("drops stays while the project's own files name it", async () => {
    const starter = await started({'src/wait.ts': 'export const wait = 1\n', 'src/unused.ts': 'export {}\n'})
    starter.write('app/src/mine.ts', "import {wait} from './wait'\n")
    starter.remove('tpl/src')
    starter.commitOn('2023-02-01')
    expect(messagesOf(await starter.generate(UPGRADE))).toMatch(/src\/wait.ts: .* because src\/mine.ts refers to it/)
    expect([starter.exists('app/src/wait.ts'), starter.exists('app/src/unused.ts')]).toEqual([true, false])
    expect(await starter.findings()).toEqual([])
  })
})

test("a house template takes its plain parent's upgrades, whatever style its sample has", async () => {
  const starter = new Starter({'tsconfig.json': json({target: 'es2020'})})
  starter.writeAll('house', {
    'config.yml': json({name: 'house', extends: [starter.url()]}),
    'sample.ns.yml': '{"general": {"team": "ours"}}',
    'standard/tsconfig.json': json({strict: true}),
    'standard/TEAM.hbs': '{{general.team}}',
  })
  await starter.generate({template: starter.at('house')})
  starter.commitOn('2023-02-01', {'tsconfig.json': json({target: 'es2024'})})
  await starter.generate(UPGRADE)
  expect(JSON.parse(starter.read('app/tsconfig.json'))).toEqual({target: 'es2024', strict: true})
  expect(starter.read('app/TEAM')).toBe('ours')
})

describe('what is no plain starter', () => {
  test.each([
    ['cookiecutter.json', 'Cookiecutter'],
    ['copier.yaml', 'Copier'],
    ['standard/a.ts.hbs', 'plain:'],
  ])('a source with %s is refused', async (file, words) => {
    expect(await new Starter({[file]: '{}'}).error()).toContain(words)
  })

  test('a config.yml makes a template of it, which mentions plain:, and an upgrade remembers that prefix', async () => {
    const starter = new Starter({'config.yml': 'port: 80\n'})
    expect(messagesOf(await starter.generate({template: starter.url()}))).toContain('plain:')
    starter.remove('app')
    await starter.generate({template: `plain:${starter.url()}`})
    starter.commitOn('2023-02-01', {'config.yml': 'port: 81\n'})
    await starter.generate(UPGRADE)
    expect(starter.read('app/config.yml')).toBe('port: 81\n')
  })

  test('a starter that gains a config.yml of its own stays plain', async () => {
    const starter = await started()
    starter.commitOn('2023-02-01', {'config.yml': 'port: 80\n'})
    await starter.generate(UPGRADE)
    expect([starter.read('app/config.yml'), starter.read('app/ci.txt')]).toEqual(['port: 80\n', lines('step')])
  })
})

test("a project's scope stands only where the package is meant, and a common name stays in a path", async () => {
  const text = (name, short) => `import a from '${name}'\n// npm install ${name}\nrun('${short} --help')\n`
  const scoped = await started({
    'package.json': json({name: 'lib-starter'}),
    'a.js': text('lib-starter', 'lib-starter'),
  })
  scoped.edit('app/meta/ns.yml', 'lib-starter: app', "lib-starter: '@me/shop'")
  await scoped.generate({template: undefined})
  expect(scoped.read('app/a.js')).toBe(text('@me/shop', 'shop'))

  const common = await started({'package.json': json({name: 'site'}), Dockerfile: 'WORKDIR /site\n'})
  expect(common.read('app/Dockerfile')).toBe('WORKDIR /site\n')
})
