import fs from 'node:fs'
import {expect, test} from 'vitest'
import {CONFIG, FILE, generated, messagesOf, NS_YML, Project, SOURCE} from '../support/project'

const HOME = 'app/pages/home.ts'

test('two instances swap their slugs, and each keeps its code', async () => {
  const project = await generated({'sample.ns.yml': 'static:\n  page: {a: {slug: x}, b: {slug: y}}\n'})
  project.fill('app/pages/x.ts', 'body', 'ofA()')
  project.fill('app/pages/y.ts', 'body', 'ofB()')
  project.write(NS_YML, 'static:\n  page: {a: {slug: y}, b: {slug: x}}\n')
  expect((await project.generate()).changes).toHaveLength(2)
  expect(project.read('app/pages/y.ts')).toMatch(/comp: y.ts[^]*ofA/)
  expect(project.read('app/pages/x.ts')).toMatch(/comp: x.ts[^]*ofB/)
})

test("a move onto a file of the user's stops, and one that the user already made is accepted", async () => {
  const project = await generated()
  project.fill(HOME, 'body', 'mine()')
  project.edit(NS_YML, 'slug: home', 'slug: start')
  project.write('app/pages/start.ts', 'mine')
  expect(await project.obstacles()).toEqual(['conflict pages/start.ts'])
  fs.renameSync(project.at(HOME), project.at('app/pages/start.ts'))
  await project.generate()
  expect(project.read('app/pages/start.ts')).toMatch(/page\("start"\)[^]*mine\(\)/)
})

test('a file no longer generated goes with its folder, unless it has code of the user', async () => {
  const project = await generated()
  project.fill(FILE, 'body', 'mine()')
  project.remove(SOURCE)
  project.write(NS_YML, '')
  expect((await project.upgrade()).findings).toMatchObject([{kind: 'extra', path: 'main.ts'}])
  expect(project.exists('app/pages')).toBe(false)
  expect(await project.findings()).toEqual(['extra main.ts'])
})

test('a file of the user is adopted if it differs only in its regions', async () => {
  const project = await generated({'standard/a.txt': 'x\n'})
  const mine = 'x\n/* ns__custom_start r */\nmine\n/* ns__custom_end r */\n'
  project.write('app/b.txt', mine)
  project.write('tpl/standard/b.txt.hbs', 'y\n{{custom r}}\n')
  expect(await project.obstacles()).toEqual(['conflict b.txt'])
  project.write('tpl/standard/b.txt.hbs', 'x\n{{custom r}}\n')
  await project.upgrade()
  expect(project.read('app/b.txt')).toBe(mine)
})

test('a file becomes a folder, and back by undo', async () => {
  const project = await generated({'standard/thing': 'file\n'})
  const before = project.snapshot()
  project.remove('tpl/standard/thing')
  project.write('tpl/standard/thing/inner', 'inner\n')
  await project.upgrade()
  expect(project.read('app/thing/inner')).toBe('inner\n')
  await project.undo()
  expect(project.snapshot()).toEqual(before)
})

test('binary files are compared whole', async () => {
  const project = await generated({'standard/logo': Buffer.from([0, 1, 13, 10])})
  project.write('tpl/standard/logo', Buffer.from([0, 1, 10]))
  await project.upgrade()
  expect([...project.bytes('app/logo')]).toEqual([0, 1, 10])
  project.write('app/logo', Buffer.from([0, 2]))
  expect(await project.findings()).toEqual(['edited logo'])
  project.write('tpl/standard/logo', Buffer.from([0, 3]))
  expect(await project.obstacles()).toEqual(['conflict logo'])
})

test("the template's executable bit arrives, and the rest of the user's mode stays", async () => {
  const project = await generated()
  fs.chmodSync(project.at(FILE), 0o640)
  fs.chmodSync(project.at('app/meta/template/standard/main.ts.hbs'), 0o755)
  expect(await project.findings()).toEqual(['stale main.ts'])
  await project.generate()
  expect(fs.statSync(project.at(FILE)).mode & 0o777).toBe(0o750)
})

test('a link stays a link, and nothing is written through one', async () => {
  const project = new Project()
  project.write('outside/kept', 'kept')
  fs.symlinkSync('../outside', project.at('tpl/standard/link'))
  await project.upgrade()
  expect(fs.readlinkSync(project.at('app/link'))).toBe('../outside')

  fs.unlinkSync(project.at('tpl/standard/link'))
  project.write('tpl/standard/link/kept', 'generated')
  await project.upgrade()
  expect(project.read('app/link/kept')).toBe('generated')

  project.remove(FILE)
  fs.symlinkSync('../outside/kept', project.at(FILE))
  project.edit(SOURCE, 'one = 1', 'one = 2')
  expect(await project.obstacles()).toEqual(['conflict main.ts'])
  await project.upgrade({force: true})
  expect(project.read('outside/kept')).toBe('kept')
})

test("a user's link to a folder outside stops the run", async () => {
  const project = await generated()
  project.write('outside/kept', '')
  fs.symlinkSync('../outside', project.at('app/docs'))
  project.write('tpl/standard/docs/new.txt', '')
  expect(await project.obstacles({force: true})).toEqual(['conflict docs/new.txt'])
  expect(fs.readdirSync(project.at('outside'))).toEqual(['kept'])
})

test.each([
  ['../../out', 'inside the code directory'],
  ['..\\..\\out', 'inside the code directory'],
  ['../.GIT/config', 'not in .git'],
  ['../meta/template/x', 'ns manages itself'],
  ['../MAIN', 'differ only in case'],
  ['../main.ts/x', 'would be inside'],
])('the slug %s is refused', async (slug, said) => {
  const project = await generated()
  project.edit(NS_YML, 'slug: home', `slug: '${slug}'`)
  expect(await project.error()).toMatch(new RegExp(`^app/meta/ns.yml:6: .*${said}`))
})

test("files in meta, the custom directory and the config's ignore are written once", async () => {
  const once = ['meta/notes.txt', 'custom/start.txt', 'lib/a.txt']
  const files = (text) => Object.fromEntries(once.map((file) => [`standard/${file}`, text]))
  const project = await generated({...files('first'), 'config.yml': `${CONFIG}ignore: [lib]\n`})
  project.remove('app/lib/a.txt')
  project.writeAll('tpl', files('second'))
  expect((await project.upgrade({force: true})).changes).toEqual([])
  expect(project.read('app/custom/start.txt')).toBe('first')
  expect(await project.findings()).toEqual([])
})

test('a path on the ignore list is left alone, and merges again once taken off it', async () => {
  const project = await generated()
  project.edit(NS_YML, 'general:', 'ignore: [main.ts, new/]\ngeneral:')
  project.edit(FILE, 'one = 1', 'one = 100')
  project.edit(SOURCE, 'version = 1', 'version = 2')
  project.write('tpl/standard/new/a.txt', '')
  const result = await project.upgrade({force: true})
  expect(result.changes).toEqual([])
  expect(messagesOf(result)).toContain('new/a.txt: Not written')
  project.edit(NS_YML, 'main.ts, ', '')
  await project.generate()
  expect(project.read(FILE)).toMatch(/one = 100[^]*version = 2/)
})

test('.gitignore files work as in git, and a generated file that they exclude never fails a check', async () => {
  const project = await generated({
    'standard/.gitignore.hbs': '*.log\n*.env\nbuild/\n',
    'standard/dev.env.hbs': 'A=1\n',
  })
  project.writeAll('app', {
    'dev.env': 'A=2\n',
    'a.log': '',
    'build/x': '',
    'pages/.gitignore': '!*.log\n.gitignore\n',
    'pages/b.log': '',
  })
  expect(await project.findings()).toEqual(['extra pages/b.log'])
})

test('a .gitignore that hides part of meta gets a warning', async () => {
  const project = new Project({'standard/.gitignore.hbs': '*.lock\n'})
  expect(messagesOf(await project.upgrade())).toContain('meta/ns.lock: A .gitignore keeps this out of a commit')
})

test('an edit in meta/template is applied, and protected from the next upgrade', async () => {
  const project = await generated()
  project.edit('app/meta/template/standard/main.ts.hbs', 'one = 1', 'one = 11')
  await project.generate()
  await project.upgrade({template: project.at('app/meta/template')})
  expect(project.read(FILE)).toContain('one = 11')
  expect(await project.obstacles()).toEqual(['conflict meta/template/standard/main.ts.hbs'])
  project.edit(SOURCE, 'one = 1', 'one = 11')
  await project.upgrade()
})

test('another category needs --switch, and custom code follows paths and names', async () => {
  const project = await generated()
  project.fill(HOME, 'body', 'mine()')
  project.writeAll('other', {
    'config.yml': 'category: other\n',
    'standard/pages/home.ts.hbs': 'other\n{{custom body}}\n',
  })
  project.write(NS_YML, '')
  expect(await project.obstacles({template: project.at('other')})).toEqual(['conflict meta/template/config.yml'])
  await project.upgrade({template: project.at('other'), switch: true})
  expect(project.read(HOME)).toBe('other\n/* ns__custom_start body */\nmine()\n/* ns__custom_end body */\n')
})
