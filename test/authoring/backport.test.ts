import fs from 'node:fs'
import {expect, test} from 'vitest'
import {adopt, backport} from '../../src/index'
import {addSetting, CONFIG, FILE, generated, MAIN, messagesOf, NS_YML, SOURCE, withPrettier} from '../support/project'

async function carry(project, options = {}, dir = 'tpl') {
  const {error, results} = await backport(project.at('app'), project.at(dir), options)
  expect(error).toBeUndefined()
  return {...results[0], listed: results[0].findings.map(({path, line, message}) => `${path}:${line} ${message}`)}
}

test('edits are carried, and regions, replacements, removed imports and white space are not', async () => {
  const project = await generated()
  project.fill(FILE, 'body', 'mine()')
  project.replaceSection(FILE, 'inner', 'return 0')
  project.edit(FILE, 'import a', '// ns__remove_import a')
  project.edit(FILE, 'const one = 1', '\n\t const one=1')
  project.edit(FILE, 'three = 3', 'three = `{{3}}`')
  expect((await carry(project)).listed).toEqual([])
  expect(project.read(SOURCE)).toBe(MAIN.replace('three = 3', 'three = `\\{{3}}`'))
  await project.upgrade()
  expect(await project.findings()).toEqual([])
})

test('a line changes around its expression, and a change to the value is listed at its line', async () => {
  const project = await generated({'standard/two.ts.hbs': 'a()\nb({{json general.title}})\nc()\n'})
  project.edit(FILE, 'const title =', 'export const heading =')
  project.edit('app/two.ts', '"First")\nc()', '"Other")\nd()')
  expect((await carry(project)).listed).toEqual([
    expect.stringMatching(/^standard\/two.ts.hbs:2 .*Handlebars expression/),
  ])
  expect(project.read(SOURCE)).toContain("export const heading = '{{general.title}}'")
  expect(project.read('tpl/standard/two.ts.hbs')).toBe('a()\nb({{json general.title}})\nd()\n')
})

test('a new line goes outside a condition that ends above it, and inside one that goes on', async () => {
  const source = '{{#if general.title}}\na\nb\n{{else}}\na\n{{/if}}\nc\n'
  const project = await generated({'standard/if.txt.hbs': source})
  project.write('app/if.txt', 'a\ninside\nb\noutside\nc\n')
  await carry(project)
  expect(project.read('tpl/standard/if.txt.hbs')).toBe(
    source.replace('b\n', 'inside\nb\n').replace('c\n', 'outside\nc\n'),
  )
})

test('lines that an edit wraps keep their new indentation', async () => {
  const project = await generated({'standard/run.js': 'a()\nb()\nc()\n'})
  project.write('app/run.js', 'if (x) {\n  a()\n  b()\n}\nc()\n')
  await carry(project)
  expect(project.read('tpl/standard/run.js')).toBe(project.read('app/run.js'))
})

test("the project's formatter does not restyle the template", async () => {
  const source = "const a = 'a'\nconst b = {c: 'c',\n  d: 'd'}\nconst e = '{{general.title}}'\nconst f = 'f'\n"
  const project = await generated({'standard/styled.js.hbs': source})
  withPrettier(project)('--write', 'styled.js')
  project.edit('app/styled.js', 'const f = "f"', 'const f = "g"')
  expect((await carry(project)).listed).toEqual([])
  expect(project.read('tpl/standard/styled.js.hbs')).toBe(source.replace("'f'", '"g";'))
})

test('an edit of one instance goes to its type, and names the answers in it', async () => {
  const project = await generated()
  project.edit('app/pages/home.ts', 'page(', 'log("First", "home")\npage(')
  const result = await carry(project)
  expect(project.read('tpl/static/page.hbs')).toMatch(/^log\("First", "home"\)\npage\(\{\{json slug/)
  expect(messagesOf(result)).toMatch(/general.title \("First"\)[^]*static.page.home.slug/)
})

test('new and deleted files are carried only when they are named', async () => {
  const project = await generated({'standard/old.txt': 'old\n', 'standard/logo.png': Buffer.from([0, 1])})
  project.remove('app/old.txt')
  project.writeAll('app', {
    'bin/run': '{{run}}\n',
    'logo.png': Buffer.from([0, 2]),
    '.gitignore': '.env\n',
    '.env': 'A=1',
  })
  fs.chmodSync(project.at('app/bin/run'), 0o755)
  expect((await carry(project)).changes).toEqual([{action: 'update', path: 'standard/logo.png'}])
  expect((await carry(project, {only: ['bin', 'old.txt', '.*']})).changes).toEqual([
    {action: 'create', path: 'standard/.gitignore.hbs'},
    {action: 'create', path: 'standard/bin/run'},
    {action: 'delete', path: 'standard/old.txt'},
  ])
  expect(fs.statSync(project.at('tpl/standard/bin/run')).mode & 0o100).not.toBe(0)
  expect((await backport(project.at('app'), project.at('tpl'), {only: ['nothing']})).error.message).toContain(
    'matches no file',
  )
  await project.upgrade()
  expect(await project.findings()).toEqual([])
})

test("keys of package.json are carried one by one, but not the project's own", async () => {
  const source =
    '{\n  "name": "{{general.title}}",\n  "version": "1.0.0",\n  "dependencies": {\n    "a": "^1.0.0",\n    "c": "^1.0.0",\n    "d": "^1.0.0"\n  }\n}\n'
  const project = await generated({'general/packageInfo.json.hbs': source})
  const dependencies = {a: '^2.0.0', b: '^1.0.0', d: '^2.0.0'}
  project.write(
    'app/package.json',
    JSON.stringify({name: 'x', version: '2.0.0', dependencies, scripts: {go: 'go {{x}}'}}),
  )
  project.edit('tpl/general/packageInfo.json.hbs', '"d": "^1', '"d": "^3')
  const result = await carry(project)
  expect(result.listed).toEqual([expect.stringMatching(/packageInfo.json.hbs:\d+ The change to dependencies.d /)])
  expect(JSON.parse(project.read('tpl/general/packageInfo.json.hbs').replace('\\{{', '{{'))).toEqual({
    name: '{{general.title}}',
    version: '1.0.0',
    dependencies: {...dependencies, d: '^3.0.0'},
    scripts: {go: 'go {{x}}'},
  })
  expect(messagesOf(result)).toContain("version in package.json is the project's own")
})

test('a change goes to the layer that gave it, if that lies in the checkout', async () => {
  const project = await generated({
    'config.yml': `${CONFIG}extends: [../base]\n`,
    '../base/config.yml': 'name: base\n',
    '../base/standard/base.txt': 'base\n',
    '../base/standard/ci.yml': 'a: 1\nb: 1\n',
    'standard/ci.yml': 'c: 1\n',
  })
  project.write('app/base.txt', 'mended\n')
  project.write('app/ci.yml', 'a: 2\nb: 1\nc: 2\n')
  const base = project.snapshot('base')
  expect((await carry(project)).listed).toEqual([
    expect.stringContaining('another template'),
    expect.stringContaining('another template'),
  ])
  expect([project.read('tpl/standard/ci.yml'), project.snapshot('base')]).toEqual(['c: 2\n', base])
  await carry(project, {}, 'base')
  expect([project.read('base/standard/ci.yml'), project.read('base/standard/base.txt')]).toEqual([
    'a: 2\nb: 1\n',
    'mended\n',
  ])
  await project.upgrade()
  expect(await project.findings()).toEqual([])
})

test('an added template and a plain starter take their edits too', async () => {
  const project = await generated()
  project.writeAll('ci', {'config.yml': 'name: ci\n', 'standard/ci.txt': 'one\n'})
  await project.generate({add: [project.at('ci')]})
  project.write('app/ci.txt', 'two\n')
  await carry(project, {}, 'ci')
  expect(project.read('ci/standard/ci.txt')).toBe('two\n')

  project.remove('app')
  project.writeAll('starter', {
    'package.json': '{"name": "the-starter"}\n',
    'index.js': '// the-starter\n\nrun({{}})\n',
  })
  await project.generate({template: project.at('starter')})
  project.edit('app/index.js', 'run(', 'start(')
  project.write('app/new.js', 'fresh()\n')
  await carry(project, {only: ['*.js']}, 'starter')
  expect([project.read('starter/index.js'), project.read('starter/new.js')]).toEqual([
    '// the-starter\n\nstart({{}})\n',
    'fresh()\n',
  ])
})

test('a checkout that is ahead keeps its changes, and one of the same line is listed', async () => {
  const project = await generated()
  addSetting(project, 'moved: {main.ts: src/main.ts}')
  await project.generate()
  project.write('tpl/config.yml', `${CONFIG}renames: {files: {main.ts: index.ts}}\ngeneral: {port: {default: 80}}\n`)
  project.remove(SOURCE)
  project.write('tpl/standard/index.ts.hbs', MAIN.replace('one = 1', 'one = {{general.port}}'))
  project.edit('app/src/main.ts', 'one = 1', 'one = 10')
  project.edit('app/src/main.ts', 'version = 1', 'version = 2')
  expect((await carry(project)).listed).toEqual([expect.stringMatching(/index.ts.hbs:8 .*changed these lines too/)])
  expect(project.read('tpl/standard/index.ts.hbs')).toMatch(/one = \{\{general.port[^]*version = 2/)
})

test('settings that were not applied yet are not mistaken for an edit', async () => {
  const project = await generated()
  project.edit(NS_YML, 'First', 'Second')
  expect((await carry(project)).listed).toEqual([expect.stringContaining('other settings')])
  expect(project.read(SOURCE)).toBe(MAIN)
})

test('a dry run shows the diff, and nothing is written through a link or into the copy', async () => {
  const project = await generated()
  project.edit(FILE, 'two = 2', 'two = 20')
  const {code, output} = project.ns(['backport', '-t', '../tpl', '--dry-run'], {cwd: 'app'})
  expect([code, output]).toEqual([0, expect.stringContaining('+const two = 20')])
  expect(project.ns(['backport', 'app', '-t', 'app/meta/template']).code).toBe(2)
  project.writeAll('.', {'app/lib/new.txt': 'new\n', 'elsewhere/kept': ''})
  project.link('../../elsewhere', 'tpl/standard/lib')
  expect(project.ns(['backport', 'app', '-t', 'tpl', '--only', 'lib']).code).not.toBe(0)
  expect([project.read(SOURCE), project.exists('elsewhere/new.txt')]).toEqual([MAIN, false])
})

test("an edited line takes the template's indentation, where the formatter gave it another", async () => {
  const source = 'server:\n    tls:\n        cert: a\n        verify: false\n'
  const project = await generated({'standard/c.yml': source})
  withPrettier(project)('--write', 'c.yml')
  project.edit('app/c.yml', 'false\n', 'true\n    more:\n      deep: 1\n')
  await carry(project)
  expect(project.read('tpl/standard/c.yml')).toBe(
    source.replace('false\n', 'true\n        more:\n            deep: 1\n'),
  )
  await project.upgrade()
})

test('a line stays with the optional block that it is indented under', async () => {
  const source = 'services:\n  web: {}\n{{#if general.title}}\n  db:\n    image: pg\n{{/if}}\n'
  const project = await generated({'standard/c.yml.hbs': source})
  project.edit('app/c.yml', /$/, '    restart: always\n')
  await carry(project)
  expect(project.read('tpl/standard/c.yml.hbs')).toBe(source.replace('pg\n', 'pg\n    restart: always\n'))
})

test('a change that strands or breaks the text for other answers is listed', async () => {
  const project = await generated({
    'config.yml': `${CONFIG}general: {lint: {type: boolean, default: true}}\n`,
    'standard/a.js.hbs': 'function old() {\n{{#unless general.lint}}\n  bare()\n{{/unless}}\n}\nkeep()\n',
    'standard/b.js.hbs': '{{#unless general.lint}}\nconst c = 1\n{{/unless}}\nrun()\n',
  })
  project.writeAll('app', {'a.js': 'keep()\n', 'b.js': 'run()\nconst c = 2\n'})
  expect((await carry(project)).listed).toEqual([
    expect.stringMatching(/a.js.hbs:1 .*Handlebars expression/),
    expect.stringMatching(/b.js does not parse for the answers .*"lint":false/),
  ])
})

test('an adopted file that never had the markers has not deleted them', async () => {
  const project = await generated()
  project.remove('app/meta')
  project.edit(FILE, /^.*ns__.*\n/gm, '')
  await adopt(project.at('app'), {template: project.at('tpl')})
  project.edit(FILE, 'three = 3', 'three = 30')
  expect((await carry(project)).listed).toEqual([])
  expect(project.read(SOURCE)).toBe(MAIN.replace('three = 3', 'three = 30'))
})

test('a file that a project made its own is carried only when it is named', async () => {
  const project = await generated({
    'standard/README.md': Array.from({length: 9}, (_, line) => `About part ${line}\n`).join(''),
  })
  addSetting(project, 'allow: [rewritten]')
  project.write('app/README.md', 'Our orders service.\n')
  expect(await carry(project)).toMatchObject({changes: [], notices: [{message: expect.stringContaining('rewrote')}]})
  expect((await carry(project, {only: ['README.md']})).changes).toHaveLength(1)
})
