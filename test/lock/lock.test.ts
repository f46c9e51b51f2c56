import {expect, test} from 'vitest'
import {generate} from '../../src/index'
import {packText, unpackText} from '../../src/lock/pack-text'
import {FILE, generated, messagesOf, NS_YML, SOURCE} from '../support/project'

const LOCK = 'app/meta/ns.lock'
const PLACED = {
  'standard/where.txt.hbs':
    'cd "{{general.codeDir}}/bin" old\n{{customStart r}}\n{{general.codeDir}} old\n{{customEnd r}}\n',
  'general/packageInfo.json.hbs': '{"config": {"home": "{{general.codeDir}}/old"}}',
}

function recordOf(project, path) {
  const records = project.read(LOCK).trim().split('\n').map(JSON.parse)
  return records.find((record) => record.path === path)
}

test('the lock is the same wherever it is made, and its texts hold no path', async () => {
  const [one, other] = [await generated(PLACED), await generated(PLACED)]
  expect(one.read(LOCK)).toBe(other.read(LOCK))
  expect(one.read(LOCK)).not.toContain(one.root)
  expect(unpackText(recordOf(one, 'main.ts').text)).toBe(one.read(FILE))
  expect(unpackText(recordOf(one, 'where.txt').text)).not.toContain(one.root)
})

test('a text is packed to the same bytes on every machine', () => {
  expect(packText('one two one two one\n')).toBe('U8rPS1UoKc9XQKJj8pQA')
})

test('of a file that git ignores the lock has only fingerprints, and it merges by key', async () => {
  const project = await generated({
    'standard/.env.hbs': 'A={{general.title}}\nB=1\n',
    'standard/.gitignore': '.env\n',
  })
  expect(recordOf(project, '.env')).not.toHaveProperty('text')
  project.write('app/.env', 'X=1\nA=mine\nB=1\n')
  project.write('tpl/standard/.env.hbs', 'A={{general.title}}\nB=2\nX=1\n')
  await project.upgrade()
  expect(project.read('app/.env')).toBe('X=1\nA=mine\nB=2\n')
})

test('a text leaves the lock once git ignores its file, by a rule above the code base too', async () => {
  const project = await generated()
  project.git('.', 'init')
  project.write('.gitignore', 'app/main.ts\n')
  await project.generate()
  expect(recordOf(project, 'main.ts')).not.toHaveProperty('text')
  project.edit(NS_YML, 'First', 'Second')
  project.edit(FILE, 'three = 3', 'three = 33')
  await project.generate()
  expect(project.read(FILE)).toMatch(/Second[^]*three = 33/)
})

test('a damaged text is an error only for a run that needs it', async () => {
  const project = await generated()
  project.edit(LOCK, recordOf(project, 'main.ts').text, packText('another text'))
  project.edit(FILE, 'one = 1', 'one = 100')
  await project.generate()
  project.edit(SOURCE, 'version = 1', 'version = 2')
  expect(await project.error()).toContain('The lock is damaged')
})

test('records and fields of a later release are carried along', async () => {
  const project = await generated()
  project.edit(LOCK, /\}\}\n(?=\{"templateFile")/, ',"later":1}}\n{"laterKind":"x"}\n')
  project.edit(SOURCE, 'version = 1', 'version = 2')
  await project.upgrade()
  expect(project.read(LOCK)).toContain('"later":1}}\n{"laterKind":"x"}\n')
})

test('a clone elsewhere passes, and takes changes to lines that name the old place', async () => {
  const project = await generated(PLACED)
  project.copy('app', 'my clone')
  expect(await project.findings('test', 'my clone')).toEqual([])
  for (const [file, text] of Object.entries(PLACED)) project.write(`tpl/${file}`, text.replaceAll('old', 'new'))
  await generate(project.at('my clone'), {template: project.at('tpl')})
  const here = project.at('my clone')
  expect(project.read('my clone/where.txt')).toContain(`cd "${here}/bin" new\n/* ns__custom_start r */\n${here} new\n`)
  expect(project.read('my clone/package.json')).toContain(`${here}/new`)
})

test('a checkout that git turned to CRLF passes, and is left as it is', async () => {
  const project = await generated({'general/packageInfo.json.hbs': '{"name": "x"}\n'})
  for (const [file, entry] of Object.entries(project.snapshot())) {
    if (!String(entry).startsWith('folder')) {
      project.write(`app/${file}`, project.read(`app/${file}`).replaceAll('\n', '\r\n'))
    }
  }
  const before = project.snapshot()
  expect(await project.findings()).toEqual([])
  await project.generate()
  await project.upgrade()
  expect(project.snapshot()).toEqual(before)
})

test.each(['merge', 'diff3'])('a lock that a git merge left in conflict (%s style) is settled', async (style) => {
  const project = await generated()
  project.write('app/meta/.gitattributes', '')
  project.git('app', 'init', '--initial-branch', 'main')
  project.commit('app')
  for (const [branch, from, to] of [
    ['left', 'one = 1', 'one = 11'],
    ['right', 'version = 1', 'version = 2'],
  ]) {
    project.git('app', 'checkout', '-b', branch, 'main')
    project.edit('app/meta/template/standard/main.ts.hbs', from, to)
    await project.generate()
    if (branch === 'left') project.fill(FILE, 'imports', 'mine()')
    project.commit('app')
  }
  project.git('app', '-c', `merge.conflictStyle=${style}`, 'merge', 'left')
  expect(project.read(LOCK)).toContain('<<<<<<<')
  expect(await project.findings('check')).toEqual(['conflict meta/ns.lock'])
  expect(messagesOf(await project.generate())).toContain('rewritten')
  expect(project.read(FILE)).toMatch(/mine\(\)[^]*one = 11[^]*version = 2/)
  expect(await project.findings()).toEqual([])
})

test.each([
  ['newer', '"lockVersion":2', '"lockVersion":3', 'A newer ns'],
  ['cut short', /.{9}\n$/, '', 'damaged'],
  ['pointing outside', '"path":"main.ts"', '"path":"../tpl/config.yml"', 'damaged'],
  ['empty', /[^]+/, '', 'damaged'],
])('a lock that is %s is an error', async (_name, from, to, said) => {
  const project = await generated()
  project.edit(LOCK, from, to)
  expect(await project.error()).toMatch(new RegExp(`^app/meta/ns.lock:\\d+: .*${said}`))
})

test('with no lock every difference is the user’s, until --force', async () => {
  const project = await generated()
  project.remove(LOCK)
  project.edit(NS_YML, 'First', 'Second')
  const result = await project.generate()
  expect(result.changes).toEqual([])
  expect(messagesOf(result)).toContain('--force applies the change')
  expect(await project.findings()).toEqual(['edited main.ts'])
  await project.generate({force: true})
  expect(project.read(FILE)).toContain('Second')
})

test('with no lock a file is rendered once, so one that differs each time is not stale', async () => {
  const project = await generated({
    'helpers/next.js': 'module.exports = () => (globalThis.renderings = (globalThis.renderings ?? 0) + 1)',
    'standard/count.txt.hbs': '{{next}}\n',
  })
  project.remove(LOCK)
  expect(project.ns(['test', 'app']).code).toBe(0)
})

test('with no lock an upgrade merges against the old template, and app.yml is read', async () => {
  const project = await generated()
  project.remove(LOCK)
  project.copy(NS_YML, 'app/meta/app.yml')
  project.remove(NS_YML)
  project.edit(FILE, 'one = 1', 'one = 100')
  project.edit(SOURCE, 'version = 1', 'version = 2')
  await project.upgrade()
  expect(project.read(FILE)).toMatch(/one = 100[^]*version = 2/)
  expect(project.exists(NS_YML)).toBe(false)
})
