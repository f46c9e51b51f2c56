import {expect, test} from 'vitest'
import {substitute} from '../../src/index'
import {CONFIG, generated, NS_YML, Project} from '../support/project'

async function rendered(source, files = {}, name = 'out.txt') {
  return (await generated({[`standard/${name}.hbs`]: source, ...files})).read(`app/${name}`)
}

test.each([
  ['{{camelCase "user_ID list"}} {{pascalCase "my-app"}} {{kebabCase "XMLParser"}}', 'userIdList MyApp xml-parser'],
  [
    '{{snakeCase "inStock"}} {{constantCase "inStock"}} {{plural "person"}} {{singular "beds"}}',
    'in_stock IN_STOCK people bed',
  ],
  ['{{curly true}}{{curly false}}{{curly}}{{openCurly}}{{closeCurly}}', '{}}{}'],
  ['{{concat "<" "&"}} {{safe "<"}} {{json "<\\""}}', '&lt;&amp; < "<\\""'],
  ['{{sprintf "%03d" 7}} {{formatDate "YYYY" "2020-05-05"}} {{formatCurrency 5 code="USD"}}', '007 2020 $5.00'],
  ['{{#with names}}{{singular}} {{plural}}{{/with}} {{fileInfo}}', 'Out.txt Out.txts unit: standard, comp: out.txt'],
  ['{{start general}}{{end (lowercase general.title)}}', '/* ns__start_section general *//* ns__end_section first */'],
])('%s', async (source, expected) => {
  expect(await rendered(source)).toBe(expected)
})

test.each([
  ['a.py', '# ns__start_section s'],
  ['Dockerfile', '# ns__start_section s'],
  ['a.html', '<!-- ns__start_section s -->'],
  ['a.sql', '-- ns__start_section s'],
  ['a.unknown', '/* ns__start_section s */'],
])('%s gets the comment of its language', async (name, expected) => {
  expect(await rendered('{{start s}}', {}, name)).toBe(expected)
})

test.each([
  ['a.xml', '<?xml version="1.0"?>\n'],
  ['a.php', '#!/usr/bin/php\n<?php\n'],
  ['a.md', '---\ntitle: x\n---\n'],
])('the header of %s goes below what must come first', async (name, prelude) => {
  const text = await rendered(`${prelude}rest\n`, {'config.yml': CONFIG.replace('*.{ts,md}', '*')}, name)
  expect(text.slice(0, prelude.length)).toBe(prelude)
  expect(text.slice(prelude.length)).toMatch(/^\n?.*ns__file unit: standard.*\nrest\n$/)
})

test('a value is never read as Handlebars', async () => {
  expect(await rendered('{{general.title}}', {'sample.ns.yml': "general: {title: '{{custom x}}'}"})).toBe(
    '{{custom x}}',
  )
})

test('helpers may be of any module style, import each other, and replace built-in ones', async () => {
  const text = await rendered('{{a}} {{b}} {{c}} {{d}} {{plural "x"}} {{skipped}}.', {
    'helpers/a.ts': "import {word} from '../lib/word.js'\nexport const a = (): number => word",
    'helpers/deep/b.js': "module.exports = () => require('../a').a() + require('../../lib/data.json').mark",
    'helpers/c.js':
      "import H from 'handlebars'\nexport default () => new H.SafeString(`<${import.meta.url.slice(-4)}>`)",
    'helpers/d.ts': "import {basename} from 'node:path'\nexport function d() { return basename(__dirname) }",
    'helpers/plural.ts': "export const plural = () => 'own'",
    'helpers/skipped.ts': 'export const other = 1',
    'lib/word.ts': "export const word: string = 'w'",
    'lib/data.json': '{"mark": "!"}',
  })
  expect(text).toBe('w w! <c.js> helpers own .')
})

test("the template's packages are installed outside the code base, and only when needed", async () => {
  const project = await generated({
    'package.json': '{"dependencies": {"absent": "file:./nowhere"}}',
    'helpers/a.ts': 'export const a = () => 1',
  })
  project.writeAll('tpl', {
    'package.json': '{"dependencies": {"shout": "file:./vendor/shout"}}',
    'vendor/shout/package.json': '{"name": "shout", "version": "1.0.0"}',
    'vendor/shout/index.js': 'module.exports = (text) => text.toUpperCase()',
    'helpers/a.ts': "export const a = () => require('shout')('hi')",
    'standard/out.txt.hbs': '{{a}}',
  })
  await project.upgrade()
  expect(project.read('app/out.txt')).toBe('HI')
  expect(Object.keys(project.snapshot('.')).filter((file) => file.includes('node_modules'))).toEqual([])
})

const loop = (depth, body) => '{{#each @root.general.many}}'.repeat(depth) + body + '{{/each}}'.repeat(depth)
const MANY = `general: {many: [${Array(1000).fill(1)}]}`

test.each([
  [
    'a missing helper',
    {'static/page.hbs': '\n{{shuot slug}}'},
    /^tpl\/static\/page.hbs:2: Unknown helper "shuot"[^]*the page "home"/,
  ],
  [
    'a missing partial in a partial',
    {'static/page.hbs': '{{> A}}', 'partials/A.hbs': '\n\n{{#if slug}}{{> B}}{{/if}}'},
    /^tpl\/partials\/A.hbs:3: Unknown partial "B"/,
  ],
  [
    'a helper that throws',
    {'static/page.hbs': '{{boom 1}}', 'helpers/boom.js': "exports.boom = () => { throw new Error('no') }"},
    /page.hbs:1: \{\{boom\}\} failed: no/,
  ],
  ['a syntax error in a helper', {'helpers/a.ts': '\nexport const a = (('}, /^tpl\/helpers\/a.ts:2: Syntax error/],
  ['an unclosed block', {'static/page.hbs': '\n{{#if a}}\n{{/each}}'}, /page.hbs:2: Handlebars syntax error/],
  [
    'a region that never ends',
    {'static/page.hbs': '\n{{customStart open}}'},
    /page.hbs:2: The custom region "open" never ends/,
  ],
  [
    'two partials of one name',
    {'partials/a/P.hbs': '', 'partials/b/P.handlebars': ''},
    /partials\/a\/P.hbs and .*partials\/b\/P.handlebars/,
  ],
  [
    'two helpers of one name',
    {'helpers/h.js': 'exports.h = () => 1', 'helpers/x/h.ts': 'export default () => 1'},
    /helpers\/h.js and .*helpers\/x\/h.ts/,
  ],
  ['an endless partial', {'static/page.hbs': '{{> P}}', 'partials/P.hbs': '{{> P}}{{> P}}'}, /P.hbs:1: .*without end/],
  ['a huge file', {'standard/big.hbs': loop(3, 'x'.repeat(50)), 'sample.ns.yml': MANY}, /limit of 64 MiB/],
  [
    'a config of the wrong shape',
    {'config.yml': 'dirs:\n  custom: [a]\n'},
    /^tpl\/config.yml:2: dirs.custom should be text, but is a list/,
  ],
])('%s is named', async (_name, files, expected) => {
  expect(await new Project(files).error()).toMatch(expected)
})

test('too many files are refused', async () => {
  const files = Array.from({length: 500}, (_, index) => `f${index}: {name: __slug__${index}}`)
  const instances = Array.from({length: 401}, (_, index) => `i${index}: {}`)
  const project = new Project({
    'config.yml': `static: {page: {files: {${files}}}}`,
    'sample.ns.yml': `static: {page: {${instances}}}`,
  })
  expect(await project.error()).toContain('limit of 200,000')
})

const CLEAN = 'base: &base {title: Café}\ngeneral:\n  <<: *base\n'
test.each([
  ['a mark and CRLF', Buffer.from(`\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\uFEFF${CLEAN}`, 'utf16le')],
  ['document markers', `---\n${CLEAN}---\n`],
])('settings with %s are read', async (_name, settings) => {
  expect(await rendered('{{general.title}}', {'sample.ns.yml': settings})).toBe('Café')
})

test.each([
  ['Latin-1', Buffer.from(CLEAN, 'latin1'), ':1: This line is not valid UTF-8'],
  ['UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le'), 'UTF-16 with no byte-order mark'],
  ['a tab', 'general:\n\ttitle: x\n', ':2: The line is indented with a tab'],
  ['no-break spaces', 'general:\n\u00A0\u00A0title: x\n', ':2: The indentation has a no-break space'],
  ['conflict markers', 'a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> x\n', ':2: The file has git conflict markers'],
  ['a repeated key', 'a: 1\na: 2\n', ':2: Invalid YAML: duplicated'],
  ['a list for a mapping', 'static:\n  page:\n    - home\n', ':2: static.page should be'],
  ['an alias inside itself', 'a: &a [*a]\n', '5 million nodes'],
  ['too much text', `a: ${'x'.repeat(2 ** 25)}`, '32 MiB'],
])('settings with %s get a message that names the cause', async (_name, settings, said) => {
  const project = await generated()
  project.write(NS_YML, settings)
  expect(await project.error()).toContain(said)
})

test('substitute types a whole placeholder, and only where nothing is lost', () => {
  const values = {
    session: {on: 'true', count: '3', version: '1.10', data: '{"a":1}', my_key: '$&'},
    answers: {loop: '__session.on__'},
  }
  const given = [
    '__session.on__',
    '__session.count__',
    '__session.version__',
    {deep: '__session.data__'},
    '__session.count__-__session.my_key__',
    '__answers.loop__',
    '__answers.none__',
  ]
  expect(substitute(given, values)).toEqual([true, 3, '1.10', {deep: {a: 1}}, '3-$&', '__session.on__'])
})

test('an indented region has both markers indented, once its file changes', async () => {
  const region = '  /* ns__custom_start inner */\n  /* ns__custom_end inner */\n'
  const project = await generated({'standard/run.js.hbs': `{\n${region.replace('\n  ', '\n')}}\n`})
  // The text is what an earlier release made of this source.
  project.write('tpl/standard/run.js.hbs', '{\n  {{custom inner}}\n}\n')
  expect((await project.upgrade()).changes).toEqual([])
  expect(await project.findings()).toEqual([])
  project.edit('tpl/standard/run.js.hbs', /$/, 'more()\n')
  await project.upgrade()
  expect(project.read('app/run.js')).toBe(`{\n${region}}\nmore()\n`)
})
