import {expect, test} from 'vitest'
import {check} from '../../src/index'
import {FILE, generated, NS_YML, SOURCE} from '../support/project'

const [LINES, LINES_SOURCE] = ['app/lines.txt', 'tpl/standard/lines.txt']
const lines = (words) => `${words.replaceAll(' ', '\n')}\n`

async function diverged(old, mine, next) {
  const project = await generated({'standard/lines.txt': old})
  project.write(LINES, mine)
  project.write(LINES_SOURCE, next)
  return project
}

test.each([
  ['changes to neighbouring lines', 'a B c d', 'a b C d', 'a B C d'],
  ['additions at one place', 'a b c d X', 'a b c d Y', 'a b c d X Y'],
  ['the same change on both sides', 'a B c d', 'a B c d', 'a B c d'],
  ['a change that the template makes too, among others', 'a B c d', 'a B C d', 'a B C d'],
  ['a deletion inside a larger one', 'a c d', 'a d', 'a d'],
  ['an addition beside a deletion', 'a X b c d', 'a c d', 'a X c d'],
])('%s merge', async (_name, mine, next, expected) => {
  const project = await diverged(lines('a b c d'), lines(mine), lines(next))
  await project.upgrade()
  expect(project.read(LINES)).toBe(lines(expected))
})

test.each([
  ['two changes to one line', 'a X c d', 'a Y c d'],
  ['a change and a deletion', 'a X c d', 'a c d'],
  ['a deletion and a change', 'a c d', 'a Y c d'],
  ['an addition inside deleted lines', 'a b X c d', 'a d'],
  ['an addition, and a rewrite that has it too', 'a b X c d', 'a B X c d'],
  ['a closing brace, and a block at its place', 'a b } c d', 'a b X{ } c d'],
])('%s conflict', async (_name, mine, next) => {
  const project = await diverged(lines('a b c d'), lines(mine), lines(next))
  expect(await project.obstacles()).toEqual(['conflict lines.txt'])
})

test('white space follows the side that changed it', async () => {
  const project = await diverged('a = 1\nb = 2\nc = 3\n', '\ta=1 \n\n\tb=2\n\tc=3', 'a = 1\n    b = 2\n\nc = 3\n')
  expect(await project.findings()).toEqual([])
  await project.upgrade()
  expect(project.read(LINES)).toBe('\ta=1 \n\n    b=2\n\n\tc=3')
})

test('lines that are only broken elsewhere are no edit and no conflict', async () => {
  const project = await diverged('f(a, b)\nx\nlet\nc\n', 'f(\n  a,\n  b\n)\nx\nlet c\n', 'f(a, B)\nx\nlet\nc\n')
  expect(await project.findings()).toEqual([])
  await project.upgrade()
  expect(project.read(LINES)).toBe('f(a, B)\nx\nlet c\n')
  project.edit(LINES, 'let c', 'letc')
  expect(await project.findings()).toEqual(['edited lines.txt'])
})

test('white space between two words is an edit', async () => {
  const project = await diverged('let a\n', 'leta\n', 'let a\n')
  expect(await project.findings()).toEqual(['edited lines.txt'])
})

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')
test.each([
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', (text) => Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16 LE', utf16],
  ['UTF-16 BE', (text) => utf16(text).swap16()],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
])('a file saved as %s stays so', async (_name, save) => {
  const project = await diverged('café\nb\n', save('café\nb\n'), 'café\nnaïve\nb\n')
  expect(await project.findings()).toEqual([])
  await project.upgrade()
  expect(project.bytes(LINES)).toEqual(save('café\nnaïve\nb\n'))
})

test('invalid bytes among UTF-8 survive, and so do mixed line ends', async () => {
  const mine = Buffer.concat([Buffer.from('é💩\r\n'), Buffer.from([0xff, 0xed, 0xa0, 0x80, 0x0a])])
  const project = await diverged('é💩\nb\n', Buffer.concat([mine, Buffer.from('b\n')]), 'é💩\nb\nü\n')
  await project.upgrade()
  expect(project.bytes(LINES)).toEqual(Buffer.concat([mine, Buffer.from('b\nü\n')]))
})

test('conflict markers block every command until resolved, and the conflict does not return', async () => {
  const project = await diverged(lines('a b c'), lines('a X c'), lines('a Y c'))
  expect(await project.tryGenerate({template: project.at('tpl'), conflicts: 'markers'})).toMatchObject({ok: false})
  expect(project.read(LINES)).toBe('a\n<<<<<<< yours\nX\n=======\nY\n>>>>>>> template\nc\n')
  expect(await project.findings('check')).toEqual(['conflict lines.txt'])
  expect(await project.obstacles()).toEqual(['conflict lines.txt'])
  project.write(LINES, lines('a XY c'))
  await project.upgrade()
  expect(project.read(LINES)).toBe(lines('a XY c'))
})

test('--force keeps the three safe changes, and --only confines it', async () => {
  const project = await generated()
  project.fill(FILE, 'body', 'mine()')
  project.replaceSection(FILE, 'inner', 'return mine')
  project.edit(FILE, 'import a', '// ns__remove_import a')
  const safe = project.read(FILE)
  project.edit(FILE, 'const one = 1', '\n  const one = 100')
  project.edit('app/pages/home.ts', 'page(', 'myPage(')
  const {notices} = await project.generate({force: true, only: ['*.ts']})
  expect(project.read(FILE)).toBe(safe)
  expect(await project.findings()).toEqual(['edited pages/home.ts'])
  expect(notices).toEqual([
    {path: 'main.ts', message: expect.stringContaining('discards your edits')},
    {message: expect.stringContaining('meta/.ns/backups/2/files')},
  ])
  expect(project.read('app/meta/.ns/backups/2/files/main.ts.bak')).toContain('one = 100')
})

test('a file on allowEdits is merged, and not reported', async () => {
  const project = await diverged(lines('a b c'), lines('X b c'), lines('a b Y'))
  project.edit(NS_YML, 'general:', "allowEdits: ['*.txt']\ngeneral:")
  expect((await project.upgrade()).findings).toEqual([])
  expect(project.read(LINES)).toBe(lines('X b Y'))
})

test('an edit is reported with its line, diff and remedy', async () => {
  const project = await generated()
  project.edit(FILE, "'inner'", "'mine'")
  const line = project.read(FILE).split('\n').indexOf("  return 'mine'") + 1
  expect((await check(project.at('app'))).results[0].findings).toMatchObject([
    {
      kind: 'edited',
      line,
      diff: "-  return 'inner'\n+  return 'mine'",
      remedy: expect.stringContaining('section "inner"'),
    },
  ])
})

test('a header that was deleted or changed is no edit and no conflict', async () => {
  const project = await generated()
  project.edit(FILE, /.*ns__file.*\n/, '')
  project.edit('app/pages/home.ts', 'comp: home.ts', 'comp: other')
  expect(await project.findings()).toEqual([])
  project.edit(SOURCE, '{{start imports}}', '#!/usr/bin/env node\n{{start imports}}')
  project.edit('tpl/static/page.hbs', 'page(', '#!/usr/bin/env node\npage(')
  await project.upgrade()
  expect(project.read(FILE)).toMatch(/^#!.*\n\/\* ns__start_section/)
  expect(project.read('app/pages/home.ts')).toMatch(/^#!.*\n\/\* ns__file/)
})

test('check --fix moves markers, makes replacements and fills the two lists, and undo reverses it', async () => {
  const project = await generated({'standard/notes.md.hbs': '{{custom intro}}\n\nText\n'})
  project.edit(FILE, '/* ns__custom_start body', 'above()\n/* ns__custom_start body')
  project.edit(FILE, 'const version', 'below()\nconst version')
  project.edit(FILE, "'inner'", "'mine'")
  project.edit('app/notes.md', 'Text', 'Mine\n\nText')
  project.edit('app/pages/home.ts', 'page(', 'myPage(')
  project.write('app/[id].txt', '')
  const before = project.snapshot()
  expect(await check(project.at('app'), {fix: true})).toMatchObject({ok: true})
  expect(project.read(FILE)).toContain('start body */\nabove()\nbyDefault()\nbelow()\n/* ns__custom_end body')
  expect(project.read(FILE)).toContain('ns__start_replacement inner')
  expect(project.read('app/notes.md')).toContain('Mine\n\n[//]: # ( ns__custom_end intro )\n\nText')
  expect(project.read(NS_YML)).toContain('allowEdits:\n  - pages/home.ts\nignore:\n  - "[id].txt"\n')
  expect(await project.findings()).toEqual([])
  await project.undo()
  expect(project.snapshot()).toEqual(before)
})
