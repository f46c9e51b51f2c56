import {parse} from 'jsonc-parser'
import {describe, expect, test} from 'vitest'
import {outdated} from '../../src/index'
import {combineData} from '../../src/merge/data/combine-data'
import {addSetting, messagesOf, NS_YML, ROOT} from '../support/project'
import {Publisher} from '../support/publishing'

/** Templates by their folders. The one in `tpl` is the last. */
function layered(templates) {
  const project = new Publisher()
  project.remove('tpl')
  for (const [folder, files] of Object.entries(templates)) project.writeAll(folder, {'config.yml': '', ...files})
  return project
}

const EXTENDS = {'config.yml': 'extends: [../base]\n'}

test('a house template builds on ts-package, and a code base follows a change to either', async () => {
  const house = {
    'config.yml':
      'name: house\nversion: 1\nextends: [ts-package]\ngeneral:\n  team: {type: string, default: platform}\n',
    'standard/.github/CODEOWNERS.hbs': '* @acme/{{general.team}}\n',
    'standard/tsconfig.json':
      '{\n  "compilerOptions": {\n    "target": "es2023",\n    "noImplicitOverride": true\n  }\n}\n',
  }
  const project = layered({tpl: house})
  // A copy of the package, whose bundled template can then change.
  for (const part of ['bin', 'dist', 'templates-sample', 'package.json', 'oclif.manifest.json']) {
    project.copyIn(`${ROOT}/${part}`, `ns/${part}`)
  }
  project.link(`${ROOT}/node_modules`, 'ns/node_modules')
  const ns = (...args) => project.ns(args, {bin: project.at('ns/bin/run.js')})
  const options = () => parse(project.read('app/tsconfig.json')).compilerOptions

  expect(ns('check', 'tpl', '--strict').code).toBe(0)
  expect(ns('new', 'app', '-t', 'tpl', '--noSetup', '--set', 'team=payments').code).toBe(0)
  expect(project.read('app/.github/CODEOWNERS')).toBe('* @acme/payments\n')
  expect(options()).toMatchObject({target: 'es2023', strict: true, noImplicitOverride: true})
  project.fill('app/tsconfig.json', 'compilerOptions', '    "allowJs": true,')
  expect(ns('outdated', 'app').code).toBe(0)

  project.edit('tpl/standard/tsconfig.json', 'es2023', 'es2024')
  expect(ns('generate', 'app', '--upgrade', '--noSetup').code).toBe(0)
  project.edit(
    'ns/templates-sample/ts-package/standard/tsconfig.json.hbs',
    '"skipLibCheck": true',
    '"skipLibCheck": false',
  )
  expect(ns('outdated', 'app')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/up to date\n.*ts-package.*behind/),
  })
  expect(ns('generate', 'app', '--upgrade', '--noSetup').code).toBe(0)
  expect(options()).toMatchObject({target: 'es2024', skipLibCheck: false, allowJs: true})
  expect(ns('test', 'app').code).toBe(0)
  expect(JSON.parse(ns('context', 'app', 'tsconfig.json').stdout).layers).toEqual([
    {name: 'ts-package', file: 'layers/ts-package/standard/tsconfig.json.hbs'},
    {name: 'house', file: 'standard/tsconfig.json'},
  ])
})

test('of one name the later wins, a shared parent comes once, and each layer has its own code', async () => {
  const code = (name) => ({
    'helpers/who.js': "exports.who = () => require('../lib')",
    'lib.js': `module.exports = '${name}'`,
  })
  const project = layered({
    base: {
      ...code('base'),
      'helpers/first.js': "exports.first = () => require('../lib')",
      'general/init.js': "exports.init = () => ({a: 'base', b: 'base'})",
      'partials/deep/P.hbs': 'base',
      'standard/a.txt.hbs': '{{> P}} {{who}} {{first}} {{general.q}}',
      'fileTemplates/b.txt.hbs': 'base',
      'standard/c.txt': 'base',
    },
    left: {...EXTENDS, ...code('left'), 'partials/P.handlebars': 'left', 'standard/b.txt': 'left'},
    right: {...EXTENDS, 'standard/c.txt.hbs': 'right', 'general/init.js': "exports.init = () => ({b: 'right'})"},
    tpl: {'config.yml': 'extends: [../left, ../right]\ngeneral: {q: {default: __session.a__-__session.b__}}'},
  })
  await project.upgrade()
  const texts = () => ['a', 'b', 'c'].map((name) => project.read(`app/${name}.txt`))
  expect(texts()).toEqual(['left left base base-right', 'left', 'right'])

  for (const folder of ['base', 'left', 'right', 'tpl']) project.remove(folder)
  project.copy('app/meta/template', 'tpl')
  addSetting(project, 'packTemplate: true')
  await project.generate()
  expect([project.exists('app/meta/template'), await project.findings()]).toEqual([false, []])
  project.remove('app')
  await project.upgrade()
  expect(texts()).toEqual(['left left base base-right', 'left', 'right'])
  expect(project.snapshot('app/meta/template')).toEqual(project.snapshot('tpl'))
})

test('a partial of a parent may test a key that its caller lacks, like one of the template itself', async () => {
  const project = layered({
    base: {'partials/P.hbs': '{{#badge}}badge {{/badge}}', 'standard/a.txt.hbs': '{{> P}}text'},
    tpl: EXTENDS,
  })
  await project.upgrade()
  expect(project.read('app/a.txt')).toBe('text')
})

test('when: false drops the files of earlier layers, and not of a later one', async () => {
  const project = layered({
    base: {'standard/a.json': '{"base": 1}', 'standard/ci/b.txt': 'base', 'standard/ci/c.txt': 'base'},
    middle: {'config.yml': 'extends: [../base]\nfiles: {a.json: {when: false}, ci: {when: false}}'},
    tpl: {'config.yml': 'extends: [../middle]', 'standard/a.json': '{"own": 1}', 'standard/ci/b.txt': 'own'},
  })
  const {changes} = await project.upgrade()
  expect(changes.map(({path}) => path).sort()).toEqual(['a.json', 'ci/b.txt'])
  expect(project.read('app/a.json')).toBe('{"own": 1}')
})

test('configs, samples and package.json combine by key, and setup runs parents first', async () => {
  const step = (word) =>
    `{file: node, arguments: [-e, "fs.appendFileSync(process.argv[1], ' ' + process.argv[2])", LOG, ${word}]}`
  const project = layered({})
  const withLog = (text) => text.replaceAll('LOG', project.at('log'))
  project.writeAll('base', {
    'config.yml':
      withLog(`category: c\nignore: [a]\ngeneral: {one: {default: x, choices: [x, y, z]}, two: {type: string, default: 1.10}}
placeholderAppCreation: {preCommands: [${step('1.10')}, ${step('both')}], postCommands: [${step('after')}]}`),
    'sample.ns.yml': '# From the base\nallow: [extra]\nown: {a: 1, b: 1}\n',
    'general/packageInfo.json.hbs': '{"files": ["a"], "exports": "./a.js", "scripts": {"a": "1", "b": "1"}}',
    'standard/c.hbs': '{{json config.ignore}} {{json config.general.one.choices}} {{config.category}}',
  })
  project.writeAll('tpl', {
    'config.yml':
      withLog(`extends: [../base]\nignore: [b]\ngeneral: {three: {default: __answers.two__x}, one: {default: y, choices: [y]}}
setupSequence: {preCommands: [${step('both')}, ${step('child')}], postCommands: [${step('last')}]}`),
    'sample.ns.yml': 'own: {b: 2}\n# From the child\nmore: true\n',
    'standard/package.json': '{"files": ["b"], "exports": {".": "./b.js"}, "scripts": {"b": "2"}}',
  })
  await project.upgrade()
  expect(project.read('log')).toBe(' 1.10 both child after last')
  expect(project.read('app/c')).toBe('["a","b"] ["y"] c')
  expect(project.read(NS_YML)).toMatch(
    /^# From the base\nallow: \[extra]\nown: {a: 1, b: 2}\n# From the child\nmore: true\ngeneral:\n {2}one: "?y"?\n {2}two: "1.10"\n {2}three: 1.10x\n$/,
  )
  expect(JSON.parse(project.read('app/package.json'))).toEqual({
    files: ['b'],
    exports: {'.': './b.js'},
    scripts: {a: '1', b: '2'},
  })
})

test.each([
  [
    'json',
    '{"a": 1, "l": ["x"], "b": 1}',
    '{"c": 2, "l": ["y", "x"], "a": 2}',
    '{"c": 2, "a": 2, "l": ["y", "x"], "b": 1}',
  ],
  [
    'json',
    '{"r": ["error", "single"], "n": [1, 2], "c": [2, "never"]}',
    '{"r": ["error", "double"], "n": [3], "c": [1, "always"]}',
    '{"r": ["error", "double"], "n": [1, 2, 3], "c": [1, "always"]}',
  ],
  ['json', '{"import": "a", "default": "b"}', '{"require": "c"}', '{"import": "a", "require": "c", "default": "b"}'],
  [
    'yaml',
    's:\n  - name: a\n  - name: b # B',
    's:\n- name: c\n- name: b\n  if: x',
    's:\n  - name: a\n  - name: c\n  - name: b # B\n    if: x',
  ],
  ['yaml', 'args: [a, b]\nk: 1', '# Why\nj: 2\nargs: [c]', '# Why\nj: 2\nargs: [c]\nk: 1'],
  ['toml', '[a]\nx = 1\ny = 1', '[a]\ny = 2\n\n[b]\nz = 2', '[a]\nx = 1\ny = 2\n\n[b]\nz = 2'],
  ['toml', 'd = ["flask>=2", "requests"]', 'd = ["flask>=3", "redis"]', 'd = ["flask>=3", "requests", "redis"]'],
  ['yaml', 'e: [A=1, B=2, n:18, n:20]', 'e: [A=3, n:22]', 'e: [A=3, B=2, n:18, n:20, n:22]'],
  ['yaml', '- uses: a@v4\n- run: ci', '- uses: a@v5\n- run: lint', '- uses: a@v5\n- run: ci\n- run: lint'],
  [
    'yaml',
    'ports: [web:80, 3000, "80:80"]',
    'ports: [web:81, "80:81"]',
    'ports: [web:80, 3000, "80:80", web:81, "80:81"]',
  ],
  ['yaml', 'to: [a@one.org, db:5432]', 'to: [a@two.org, db:5433]', 'to: [a@one.org, db:5432, a@two.org, db:5433]'],
  ['yaml', 'images: [node:18, py:3.9]', 'images: [node:20]', 'images: [node:20, py:3.9]'],
  [
    'yaml',
    '- {os: linux, node: 18}\n- [1, 2]',
    '- {os: mac, node: 18}\n- [1, 3]',
    '- {os: linux, node: 18}\n- [1, 2]\n- {os: mac, node: 18}\n- [1, 3]',
  ],
  [
    'yaml',
    '- {package-ecosystem: npm, directory: /a}\n- {package-ecosystem: npm, directory: /b}',
    '- {package-ecosystem: npm, directory: /b, limit: 1}\n- {package-ecosystem: npm, directory: /c}',
    '- {package-ecosystem: npm, directory: /a}\n- {package-ecosystem: npm, directory: /b, limit: 1}\n- {package-ecosystem: npm, directory: /c}',
  ],
  [
    'yaml',
    'kind: A\nmetadata: {name: a}',
    'kind: B\nmetadata: {name: a}',
    'kind: A\nmetadata: {name: a}\n---\nkind: B\nmetadata: {name: a}',
  ],
  ['yaml', 'kind: A\nmetadata: {name: a}', 'spec: 1', 'kind: A\nmetadata: {name: a}\nspec: 1'],
  ['yaml', 'a: 1\n---\nb: 1', '# Why\na: 2', 'a: 1\n---\nb: 1\n---\n# Why\na: 2'],
  [
    'toml',
    '[[o]]\nmodule = "a"\nx = 1',
    '[[o]]\nmodule = "b"\ny = 1',
    '[[o]]\nmodule = "a"\nx = 1\n[[o]]\nmodule = "b"\ny = 1',
  ],
  ['env', 'A=1\nB=1', 'C=2\nA=2', 'C=2\nA=2\nB=1'],
  ['ignore', '!keep\n*.log\ndist', 'dist\n!a.log\n!keep', '*.log\ndist\n!a.log\n!keep'],
  ['ignore', '.env\n!.env', '.env', '!.env\n.env'],
])('%s: %j under %j', (format, earlier, later, combined) => {
  expect(combineData(earlier, later, format)).toBe(`${combined}\n`)
})

describe('an error names the layer', () => {
  test.each([
    [{'standard/a.hbs': '\n{{#if}}'}, {}, /^base\/standard\/a.hbs:2: /],
    [{'config.yml': 'name: a\nfiles:\n  a: {when: (eq}', 'standard/a': ''}, {}, /^base\/config.yml:3: /],
    [{'config.yml': 'name: a\nignore: 1'}, {}, /^base\/config.yml:2: /],
    [{'sample.ns.yml': 'a: 1\nstatic: 1'}, {'sample.ns.yml': 'b: 1'}, /^base\/sample.ns.yml:2: /],
    [{'standard/a.json': '{'}, {'standard/a.json': '{}'}, /^base\/standard\/a.json:.*does not parse/],
    [{'config.yml': '\nextends: [../tpl]'}, {}, /^base\/config.yml:2: .*circle: .*tpl extends .*base extends .*tpl\./],
    [{'config.yml': '\nextends:\n  - ../none'}, {}, /^base\/config.yml:3: The layer "..\/none": No template/],
  ])('%j', async (base, own, error) => {
    expect(await layered({base, tpl: {...EXTENDS, ...own}}).error()).toMatch(error)
  })

  test('in the copy, and in a check', async () => {
    const project = layered({base: {'config.yml': '\nnmae: x', 'standard/a.hbs': 'a'}, tpl: EXTENDS})
    expect(project.ns(['check', 'tpl']).stdout).toContain('base/config.yml:2: Unknown key "nmae"')
    await project.upgrade()
    project.write('app/meta/template/layers/base/standard/a.hbs', '{{#if}}')
    expect(await project.error({template: undefined})).toMatch(/^app\/meta\/template\/layers\/base\/standard\/a.hbs:1/)
    project.remove('app/meta/template/layers')
    expect(await project.error({template: undefined})).toContain('does not hold the layer')
  })
})

test("a file that is no data in any layer is the later one's", async () => {
  const project = layered({base: {'standard/a.yml': '{{ a }}: ['}, tpl: {...EXTENDS, 'standard/a.yml': '{{ b }}: ['}})
  await project.upgrade()
  expect(project.read('app/a.yml')).toBe('{{ b }}: [')
})

test("an extends of another shape, or in a copy that has no layers, is the author's own", async () => {
  const project = layered({tpl: {'config.yml': 'extends: Base', 'standard/a.hbs': '{{config.extends}}'}})
  expect((await project.upgrade()).notices).toEqual([])
  project.write('tpl/config.yml', 'extends: ts-package')
  expect(messagesOf(await project.upgrade())).toContain('extends is not a list')
  project.write('app/meta/template/config.yml', 'extends: [eslint:recommended, ./base.json]')
  const result = await project.generate()
  expect(project.read('app/a')).toBe('eslint:recommended,./base.json')
  expect(messagesOf(result)).toContain('ns ignores extends in the copy')
})

describe('fetched layers', () => {
  test('are each upgraded, told of, and migrated by their own versions', async () => {
    const project = layered({})
    const release = (tag, config = '') =>
      project.release(
        tag,
        {'config.yml': `name: ci\n${config}`, 'standard/ci.txt': tag},
        {repository: 'ci', subject: `Up to ${tag}`},
      )
    release('v1.0.0')
    project.write('tpl/config.yml', `name: own\nversion: 7\nextends: ['${project.url('ci')}#semver:^1']`)
    await project.upgrade()
    release('v1.1.0', 'setupSequence: {postCommands: [{title: migrate, file: git, since: 1.1.0}]}')
    release('v2.0.0')
    const {ok, results} = await outdated(project.at('app'))
    expect([ok, results[0].versions]).toMatchObject([
      false,
      [
        {name: 'ci', isParent: true, current: 'v1.0.0', wanted: 'v1.1.0', latest: 'v2.0.0'},
        {name: 'own', isBehind: false},
      ],
    ])
    const result = await project.generate({upgrade: true, noSetup: true, summary: project.at('summary.md')})
    expect(messagesOf(result)).toMatch(/layer ci goes from v1.0.0 to v1.1.0[^]*v2.0.0[^]*"migrate", for version 1.1.0/)
    expect([project.read('app/ci.txt'), project.read('summary.md')]).toEqual([
      'v1.1.0',
      expect.stringContaining('- Up to v1.1.0'),
    ])
  })

  test('need trust for their own code alone, in a check too', async () => {
    const project = layered({base: {'helpers/local.js': ''}})
    project.release(
      'v1.0.0',
      {'config.yml': 'setupSequence: {preCommands: [{file: git, arguments: [--version]}]}'},
      {repository: 'ci'},
    )
    project.write('tpl/config.yml', `extends: [../base, '${project.url('ci')}']`)
    expect(await project.error()).toMatch(/ci would run this code on your machine:\n {2}git --version\nIf/)
    await project.upgrade({noSetup: true})
    project.release('v1.1.0', {'helpers/fetched.js': ''}, {repository: 'ci'})
    expect(project.ns(['test', 'tpl'])).toMatchObject({code: 2, output: expect.stringContaining('fetched.js')})
    expect(project.ns(['test', 'tpl', '--trust']).code).toBe(0)
  })

  test('find a relative parent in their repository, even around them, and nothing outside it', async () => {
    const project = layered({secret: {}})
    const release = (parents) => project.release(undefined, {'t/api/config.yml': `extends: ${JSON.stringify(parents)}`})
    project.writeAll('tpl', {
      'config.yml': 'name: root',
      'standard/a': '',
      't/base/config.yml': '',
      't/base/standard/b': '',
    })
    release(['../base', '../..'])
    const template = `${project.url()}#path:t/api`
    expect((await project.generate({template})).changes.map(({path}) => path).sort()).toEqual(['a', 'b'])
    expect(await project.findings()).toEqual([])
    project.link(project.at('secret'), 'tpl/t/link')
    for (const parent of [project.at('secret'), '../../../secret', '~/secret', '../link']) {
      release([parent])
      expect(await project.error({template})).toMatch(/outside its repository|leads out of its repository/)
    }
  })
})
