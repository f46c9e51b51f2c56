import {describe, expect, test} from 'vitest'
import {bareProject, messagesOf} from '../support/project'

const SETTINGS = `general:
  list: [3, 1, 2]
  items: [{name: b, default: x, count: 2, length: 7, year: 1999}, {name: a}]
  map: {a: {b: 1}}
  odd: '[object Object]'
`
const withSource = (source, files = {}) =>
  bareProject('', {'sample.ns.yml': SETTINGS, 'standard/out.hbs': source, ...files})

async function rendered(source, files) {
  const project = withSource(source, files)
  await project.upgrade()
  return project.read('app/out')
}

describe("the helpers of geenee's last engine", () => {
  test.each([
    ['{{#eq 1 1}}a{{else}}b{{/eq}}{{#eq 1 2}}a{{else gt 2 1}}c{{/eq}} {{eq 1 2}}', 'ac false'],
    ['{{#or 0 1}}a{{/or}}{{^and 1 0}}b{{/and}}{{#not 0}}c{{/not}}{{#compare 1 "<" 2}}d{{/compare}}', 'abcd'],
    ['{{#neq 1 2}}a{{/neq}}{{#includes general.list 9}}b{{else}}c{{/includes}}', 'ac'],
    [
      '{{dashcase "a b"}} {{times 2 3}} {{url_encode "a b"}} {{before general.list 1}} {{typeOf general.list}}',
      'a-b 6 a%20b 3,1 array',
    ],
    ['{{date "2020-03-04T12:00" "YYYY/MM"}} {{#markdown}}*a*{{/markdown}}', '2020/03 <p><em>a</em></p>\n'],
    ['{{#uppercase}}a{{/uppercase}}{{#noop}}b{{/noop}} {{uppercase "c"}}', 'Ab C'],
    ['{{first general.list}} {{join general.list "-"}}', '3 3-1-2'],
    ['{{sort general.list}} {{reverse general.list}} {{general.list}}', '1,2,3 2,1,3 3,1,2'],
    [
      '{{#each general.items}}{{default}}{{count}}{{length}}{{year}}|{{default default "none"}};{{/each}}',
      'x271999|x;|none;',
    ],
    ['{{> P}}{{warn "not printed"}}', 'a-b'],
  ])('%s', async (source, text) => {
    expect(await rendered(source, {'partials/P.hbs': '{{dashcase "a b"}}'})).toBe(text)
  })

  test("a template's own helper wins, also as a block", async () => {
    const files = {
      'helpers/eq.js': 'module.exports = (a, options) => `own ${options.fn(a)}`',
      'helpers/dashcase.js': 'module.exports = () => "own"',
    }
    expect(await rendered('{{#eq 1}}{{this}}{{/eq}} {{dashcase "a b"}}', files)).toBe('own 1 own')
  })

  test('they are loaded only for a template that names one', () => {
    const loads = (source) => {
      const project = withSource(source)
      project.write('probe.js', "process.on('exit', () => console.log(Object.keys(require.cache).join()))")
      project.env.NODE_OPTIONS = `--require ${project.at('probe.js')}`
      return project.ns(['new', 'app', '-t', 'tpl']).stdout.includes('@budibase')
    }
    expect([loads('{{eq 1 2}} {{general.list}} {{default}}'), loads('{{dashcase "a"}}')]).toEqual([false, true])
  })

  test.each([
    ['standard/out.hbs', '{{#if general.no}}{{"read" "x"}}{{/if}}', '{{read}} in standard/out.hbs:1'],
    ['partials/P.handlebars', '\n{{#each (readdir ".")}}{{/each}}', '{{readdir}} in partials/P.handlebars:2'],
    ['config.yml', 'files: {out: {when: (embed "x")}}', '{{embed}} in config.yml'],
  ])('one that reads files needs trust, in %s', async (file, text, listed) => {
    const project = withSource('{{dashcase "a"}} read md', {})
    const template = `git+file://${project.at('tpl')}`
    project.git('tpl', 'init')
    project.commit('tpl')
    await project.generate({template})
    project.write(`tpl/${file}`, text)
    project.commit('tpl')
    expect(await project.error({template})).toContain(listed)
  })

  test.each(['{{get "constructor.constructor" general}}', '{{pluck general.items "constructor"}}'])(
    '%s reaches no prototype',
    async (source) => {
      expect(await withSource(source).error()).toContain('is not a key of the data')
    },
  )
})

describe('blocks', () => {
  test('a raw block prints its body as it is, whatever the context holds', async () => {
    const body = '{{#if a}} ${{ b.c }} \\{{d}} <&>'
    expect(await rendered(`{{#with general.map}}{{{{raw}}}}${body}{{{{/raw}}}}{{/with}}`)).toBe(body)
  })

  test('a block parameter hides a helper of its name, but only inside its block', async () => {
    const source =
      '{{#each general.list as |start end|}}{{end}}:{{start}} {{/each}}{{#with general.map.a as |json|}}{{json.b}}{{/with}}{{#each general.list as |json|}}{{json}}{{/each}}{{json 1}}'
    expect(await rendered(source)).toBe('0:3 1:1 2:2 13121')
  })

  test.each([
    ['{{#shout}}a{{/shout}}', '"shout" is neither a helper nor a value'],
    ['{{#list}}a{{/list}}', '"list" is neither a helper nor a value'],
    ['{{{{verbatim}}}}a{{{{/verbatim}}}}', 'Unknown helper "verbatim"'],
    ['{{#shout 1}}a{{/shout}}', 'Unknown helper "shout"'],
    ['{{#camelCase "a"}}b{{/camelCase}}', 'takes no block'],
    ['{{#dashcase "a"}}b{{/dashcase}}', 'takes no block'],
    ['{{#custom a}}b{{/custom}}', 'takes no block'],
  ])('the body of %s is not dropped in silence', async (source, message) => {
    expect(await withSource(`\n${source}`).error()).toMatch(new RegExp(`out.hbs:2: .*${message}`))
  })

  test('where the name may be a key, the run goes on, and says so only if no settings have it', async () => {
    const project = withSource(
      '{{#each general.items}}{{#count}}a{{/count}}{{#shout}}b{{/shout}}{{^other}}c{{/other}}{{/each}}{{#own 1}}d{{/own}}',
      {'helpers/own.js': 'module.exports = () => ""'},
    )
    const {notices} = await project.upgrade()
    expect([project.read('app/out'), notices.length]).toEqual(['acc', 2])
    expect(messagesOf({notices})).toMatch(/out.hbs:1: "shout" is neither[^]*"own" takes no block/)
  })
})

describe('what cannot be text', () => {
  test.each([
    ['{{general.map}}', 'This is a mapping'],
    ['{{{general.items}}}', 'This is a mapping'],
    ['{{lookup general "map"}}', 'This is a mapping'],
    ['{{safe general.map}}', 'it needs text, but got a mapping'],
    ['{{multiplication general.nothing 2}}', 'not a number'],
    ['{{later}}', 'it is async'],
  ])('%s is an error at its line', async (source, message) => {
    const project = withSource(`{{general.odd}}\n${source}`, {'helpers/later.js': 'module.exports = async () => 1'})
    expect(await project.error()).toMatch(new RegExp(`out.hbs:2: .*${message}`))
  })

  test("the same words in somebody's text are text", async () => {
    expect(await rendered('{{general.odd}} {{safe general.odd}} [object Object]')).toBe(
      Array(3).fill('[object Object]').join(' '),
    )
  })
})

describe("a helper's code", () => {
  test('keeps its strings, and has import.meta', async () => {
    const helper =
      'export default () => `import.meta.env ${"import.meta"} ${import.meta.url.endsWith("/env.ts")}` // import.meta'
    expect(await rendered('{{env}}', {'helpers/env.ts': helper})).toBe('import.meta.env import.meta true')
  })

  test.each([
    ['plain', {main: 'index.js'}, ''],
    ['only for import', {exports: {'.': {import: './index.js'}}}, ''],
    ['with a top-level await', {exports: {'.': {import: './index.js'}}}, 'await null;'],
  ])('may import an ES module package: %s', async (_kind, manifest, first) => {
    const files = {
      'node_modules/esm/package.json': JSON.stringify({name: 'esm', type: 'module', ...manifest}),
      'node_modules/esm/index.js': `${first} export default 'a'; export const b = 'b'`,
      'lib/inner.ts': "export {b} from 'esm'",
      'helpers/both.ts': "import {b} from '../lib/inner'\nimport a from 'esm'\nexport const both = () => a + b",
    }
    const project = withSource('{{both}}', files)
    expect(project.ns(['new', 'app', '-t', 'tpl']).output).toBe('created out\napp: 1 file changed.\n')
    expect(project.read('app/out')).toBe('ab')
  })
})

test.each([
  ['Dockerfile', '# syntax=docker/dockerfile:1\n# escape=`\n', '# other\nFROM a\n'],
  ['a.py', '#!/usr/bin/env python\n# -*- coding: latin-1 -*-\n', 'a = 1\n'],
  ['b.py', '# A module\n# vim: set fileencoding=latin-1 :\n', 'a = 1\n'],
  ['c.py', '', '# A module\na = 1\n# coding: is fun\n'],
  ['a.css', '@charset "utf-8";\n', 'a {}\n'],
  ['a.yml', '#cloud-config\n', 'a: 1\n'],
  ['b.yml', '', '---\na: 1\n---\nb: 2\n'],
  ['a.astro', '---\nconst a = 1\n---\n', '<p></p>\n'],
  ['a.test.js', `/**\n * @jest-${'environment'} jsdom\n */\n`, 'test()\n'],
])('the header of %s goes below what must come first', async (file, first, rest) => {
  const project = bareProject("format: {customFileFilter: '*'}", {[`standard/${file}.hbs`]: first + rest})
  await project.upgrade()
  expect(project.read(`app/${file}`).split(/.*ns__file.*\n/)).toEqual([first, rest])
})

test.each([
  ['{a: {{general.a}}}', 2, '{{curly}}'],
  ['${{{general.a}}', 2, '{{curly true}}'],
  ['{{#if a}}\n{{#each b}}{{/each}}\n', 2, 'Add {{/if}}'],
  ['{{#if a}}{{/each}}', 2, 'under its own name'],
  ['a{{/if}}', 2, 'not open'],
  ['{{#if a == 1}}{{/if}}', 2, 'no operators'],
  ["${{ hashFiles('a') }}", 2, '$\\{{ ... }}'],
  ['{{json (concat a}}', 2, 'parenthesis'],
  ['<a style={{a: 1}} />', 2, 'put a backslash before it'],
])('the syntax error in %j gets its own hint', async (source, line, hint) => {
  const error = await withSource(`\n${source}`).error()
  expect([error.split(': ')[0], error]).toEqual([`tpl/standard/out.hbs:${line}`, expect.stringContaining(hint)])
})
