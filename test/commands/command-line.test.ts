import {execFileSync} from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {CONFIG, FILE, generated, NS_YML, Project, ROOT, SETTINGS} from '../support/project'

test('exit codes tell success, findings and bad input apart, and the highest wins', async () => {
  const project = await generated()
  project.copy('app', 'edited')
  project.edit('edited/main.ts', 'one = 1', 'one = 100')
  expect([['app'], ['app', 'edited'], ['nowhere', 'edited']].map((dirs) => project.ns(['test', ...dirs]).code)).toEqual(
    [0, 1, 2],
  )
  const report = JSON.parse(project.ns(['test', 'nowhere', 'edited', '--json']).stdout)
  expect(report).toMatchObject({
    ok: false,
    error: {message: expect.any(String)},
    results: [{}, {findings: [{kind: 'edited'}]}],
  })
})

test.each([
  [['generate', '--nonsense'], 'nonsense'],
  [['nonsense'], 'ns help'],
  [['test'], 'not in a code base'],
  [['new', 'app'], 'ts-package'],
  [['new', 'tpl', '-t', 'tpl'], 'a directory of its own'],
  [['new', 'app', '-t', 'ts-pakage'], 'Did you mean "ts-package"?'],
  [['new', 'app', '-t', 'tpl', '--only', 'x'], '--force'],
  [['new', 'app', '-t', 'tpl', '--set', 'title'], 'KEY=VALUE'],
])('ns %j is bad usage', (args, said) => {
  expect(new Project().ns(args)).toMatchObject({code: 2, output: expect.stringContaining(said)})
})

test('--json prints one document, whatever a helper prints or the usage is', () => {
  const project = new Project({'helpers/a.js': "console.log('noise')", 'standard/x.hbs': '{{log "more"}}'})
  expect(JSON.parse(project.ns(['new', 'app', '-t', 'tpl', '--json']).stdout).results[0].dir).toBe(project.at('app'))
  expect(JSON.parse(project.ns(['test', '--json', '--nonsense']).stdout).ok).toBe(false)
  project.write(NS_YML, 'a: 1\n b: 2\n')
  expect(JSON.parse(project.ns(['test', 'app', '--json']).stdout)).toEqual({
    ok: false,
    error: {file: NS_YML, line: 2, message: expect.any(String)},
  })
})

test('older and kebab-case spellings work, and help hides them', () => {
  const project = new Project()
  project.env.HOME = project.root
  expect(project.ns(['newapp', '-a', '~/app', '--template-dir', '~/tpl', '--no-setup']).code).toBe(0)
  expect(project.ns(['regenerate', '--code-dir', 'app']).output).toContain('up to date')
  expect(project.ns(['makecode'], {cwd: 'app/pages', input: 'not a path'}).code).toBe(0)
  expect(project.ns(['-h']).output + project.ns(['help', 'generate']).output).not.toMatch(/makecode|newapp|appDir/)
  expect(project.ns(['-v']).output).toMatch(/^ns-regen\/\d/)
})

test('--ns starts a code base from other settings, and --diff shows a change without making it', () => {
  const project = new Project()
  project.write('mine.yml', SETTINGS.replace('First', 'Mine'))
  project.ns(['new', 'app', '-t', 'tpl', '--ns', 'mine.yml'])
  project.edit(NS_YML, 'Mine', 'Next')
  expect(project.ns(['generate', 'app', '--diff']).output).toContain("-const title = 'Mine'\n+const title = 'Next'")
  expect(project.read(FILE)).toContain('Mine')
})

test('under GitHub Actions a finding is also an annotation', async () => {
  const project = await generated()
  project.write('app/a,b.txt', '')
  Object.assign(project.env, {GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project.root})
  expect(project.ns(['test'], {cwd: 'app'}).stdout).toContain(
    '::error file=app/a%2Cb.txt,line=1,title=ns%3A extra::The template',
  )
})

test('context prints the context of a file', async () => {
  const project = await generated()
  expect(JSON.parse(project.ns(['context', 'app', 'pages/home.ts']).stdout)).toMatchObject({
    slug: 'home',
    names: {singular: 'Home', plural: 'Homes', staticType: 'page'},
    general: {title: 'First', codeDir: project.at('app')},
    fileInfo: {unitName: 'static-page', component: 'home.ts'},
  })
  expect(project.ns(['context', 'app', 'pages/hme.ts'])).toMatchObject({
    code: 2,
    output: expect.stringContaining('pages/home.ts'),
  })
})

test('settings --set and --unset check their values, and change all or nothing', async () => {
  const specs = '    specs: {size: {type: number}, links: {type: list, contents: {to: {type: string}}}}\n'
  const project = await generated({'config.yml': CONFIG + specs})
  const settings = (...args) => project.ns(['settings', 'app', ...args])
  expect(settings('--set', 'general.title=x', '--set', 'static.page.home.specs.size=big').output).toContain(
    'not a number',
  )
  expect(settings('--set', 'static.pgae.a.slug=a').output).toContain('Did you mean "page"?')
  expect(project.read(NS_YML)).toBe(SETTINGS)
  settings('--set', 'general.title=true', '--set', 'static.page.faq.specs.links.0.to=7', '--unset', 'static.page.home')
  expect(project.read(NS_YML)).toBe(
    SETTINGS.replace('First', '"true"').replace(
      'home: {slug: home}',
      'faq:\n      specs:\n        links:\n          - to: "7"',
    ),
  )
})

test('settings on a code base with no lock does not make the change look like an edit', async () => {
  const project = await generated()
  project.remove('app/meta/ns.lock')
  project.ns(['settings', 'app', '--set', 'general.title=Next'])
  expect(await project.findings()).toEqual(['stale main.ts'])
})

test('the built library works from both module systems, and prints nothing', () => {
  const project = new Project()
  fs.mkdirSync(project.at('node_modules'))
  fs.symlinkSync(ROOT, project.at('node_modules/ns-regen'))
  project.write('use.cjs', "require('ns-regen').generate('app', {template: 'tpl'}).then(({ok}) => console.log(ok))")
  project.write(
    'use.mjs',
    "import {check, test} from 'ns-regen'\nconsole.log((await test('app')).ok, (await check('nowhere')).ok)",
  )
  const run = (file) => execFileSync(process.execPath, [file], {cwd: project.root, encoding: 'utf8'})
  expect(run('use.cjs') + run('use.mjs')).toBe('true\ntrue false\n')
})

test('the JSON Schemas accept the bundled templates, and refuse a wrong shape', async () => {
  const [{default: Ajv}, {load}] = [await import('ajv'), await import('js-yaml')]
  const read = (file) => load(fs.readFileSync(path.join(ROOT, file), 'utf8'))
  const [config, settings] = ['config', 'ns'].map((name) =>
    new Ajv({strict: false}).compile(read(`dist/schemas/${name}.schema.json`)),
  )
  for (const name of fs.readdirSync(path.join(ROOT, 'templates-sample'))) {
    expect(config(read(`templates-sample/${name}/config.yml`)), name).toBe(true)
    expect(settings(read(`templates-sample/${name}/sample.ns.yml`)), name).toBe(true)
  }
  const described = JSON.stringify(read('dist/schemas/config.schema.json'))
  for (const key of 'to when pattern hint min max postCommands on since messages upgrade answers'.split(' ')) {
    expect(described).toContain(`"${key}":{`)
  }
  expect([config({general: {a: {contents: {b: {required: 'yes'}}}}}), settings({ignore: 'one'})]).toEqual([
    false,
    false,
  ])
})
