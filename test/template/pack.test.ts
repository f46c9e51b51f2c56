import fs from 'node:fs'
import fc from 'fast-check'
import {expect, test} from 'vitest'
import {readPack, writePack} from '../../src/template/template-pack'
import {addSetting, FILE, generated, messagesOf, NS_YML, SETTINGS, SOURCE} from '../support/project'

const PACK = 'app/meta/template.pack'
const packed = (files = {}) => generated({'sample.ns.yml': `packTemplate: true\n${SETTINGS}`, ...files})

test('any files come back from a pack as they were, also after a checkout with other line ends', () => {
  const parts = ['a', 'é', '\n', '\r\n', '\r', '\\', '#### ns: "x"', '<<<<<<< ', ' ', '\uFEFF', '\0']
  const text = fc.array(fc.constantFrom(...parts)).map((list) => Buffer.from(list.join('')))
  const entry = fc.record({
    bytes: fc.oneof(
      text,
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    ),
    mode: fc.constantFrom(0o644, 0o755),
    link: fc.constant(false),
  })
  const files = fc.dictionary(fc.constantFrom('a', 'b/c "d"', 'é'), entry).map((all) => new Map(Object.entries(all)))
  fc.assert(
    fc.property(files, (tree) => {
      const pack = writePack(tree)
      expect(readPack(pack, 'pack')).toEqual(tree)
      expect(readPack(Buffer.from(pack.toString().replaceAll('\n', '\r\n')), 'pack')).toEqual(tree)
    }),
    {seed: 1, numRuns: 500},
  )
})

test('converting keeps edits, links and modes, and an upgrade still protects the edits', async () => {
  const project = await generated()
  fs.symlinkSync('main.ts', project.at('tpl/standard/link'))
  project.write('tpl/standard/run.sh', 'echo\n')
  fs.chmodSync(project.at('tpl/standard/run.sh'), 0o755)
  await project.upgrade()
  project.edit('app/meta/template/standard/main.ts.hbs', 'one = 1', 'one = 11')
  const copy = project.snapshot('app/meta/template')
  addSetting(project, 'packTemplate: true')
  await project.generate()
  expect(project.exists('app/meta/template')).toBe(false)
  expect(await project.findings()).toEqual([])
  expect(await project.obstacles()).toEqual(['conflict meta/template.pack'])
  project.edit(NS_YML, 'packTemplate: true', 'packTemplate: false')
  await project.generate()
  expect(project.snapshot('app/meta/template')).toEqual(copy)
})

test('a pack is upgraded, edited in place, and undone', async () => {
  const project = await packed()
  project.edit(SOURCE, 'one = 1', 'one = 11')
  await project.upgrade()
  project.edit(PACK, 'two = 2', 'two = 22')
  expect(messagesOf(await project.generate())).toContain('meta/template.pack: standard/main.ts.hbs: Edited')
  expect(project.read(FILE)).toMatch(/one = 11\nconst two = 22/)
  await project.undo()
  expect(project.read(FILE)).toMatch(/one = 11\nconst two = 2\n/)
})

test("a packed helper reads its template's files, and finds the code base's packages", async () => {
  const project = await packed()
  project.write('app/node_modules/own/index.js', "module.exports = 'own'")
  project.writeAll('tpl', {
    'data.txt': 'data',
    'helpers/both.js':
      "exports.both = () => require('fs').readFileSync(__dirname + '/../data.txt') + require('../lib')",
    'lib.js': "module.exports = '!'",
    'standard/a.txt.hbs': '{{both}}',
  })
  await project.upgrade()
  project.edit(PACK, "= '!'", "= require('own')")
  await project.generate()
  expect(project.read('app/a.txt')).toBe('dataown')
})

test.each([
  ['a path that leaves it', '"config.yml"', '"../config.yml"', ':2: This is not the heading'],
  ['conflict markers', 'category: test', '<<<<<<< HEAD', ':3: A git merge left'],
  ['a later format', 'pack 1', 'pack 2', ':1: A newer ns'],
])('a pack with %s is an error', async (_name, from, to, said) => {
  const project = await packed()
  project.edit(PACK, from, to)
  expect(await project.error()).toContain(`template.pack${said}`)
})

test('a file that a git merge left twice in the pack counts once, unless the two differ', async () => {
  const project = await packed()
  const pack = project.read(PACK)
  const [config] = /^#### ns: "config.yml"[^]*?(?=^#### ns)/m.exec(pack)
  project.write(PACK, `${pack}${config}# another\n`)
  expect(await project.error()).toContain('has config.yml twice')
  project.write(PACK, pack + config)
  await project.upgrade()
})
