import {spawn} from 'node:child_process'
import {once} from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import {load} from 'js-yaml'
import {expect, onTestFinished, test} from 'vitest'
import {adopt, check} from '../../src/index'
import {BIN, CONFIG, FILE, generated, messagesOf, NS_YML, Project, ROOT, SOURCE} from '../support/project'

const MODEL = {
  '.gitignore': 'dist/\n',
  'ci.yml': 'title: of acme ${{ secrets.A }} \\{{b}} {acme} {{{c}}}\n',
  'crlf.txt': 'acme\r\n',
  'mixed.txt': 'acme\r\nacme\n',
  'utf16.txt': Buffer.from('\uFEFFacme é', 'utf16le'),
  'latin1.txt': Buffer.from('acme é', 'latin1'),
  'logo.png': Buffer.from([0, 0x7b, 0x7b]),
  'view.hbs': '{{> theirs}}',
  'marked.ts':
    '// ns__start_section s\n// ns__custom_start r\n// ns__custom_end r\n// ns__end_section s\n/* ns__start_section odd */\n',
  'unbalanced.ts': 'acme // ns__custom_start r\n',
}
const MANIFEST = {
  name: 'acme',
  bin: {acme: 'run'},
  config: {deep: {}},
  dependencies: {acme: '^1.0.0', local: 'workspace:*'},
}

function modelled() {
  const project = new Project()
  project.remove('tpl')
  project.writeAll('model', {...MODEL, run: 'acme', 'package.json': JSON.stringify(MANIFEST)})
  fs.chmodSync(project.at('model/run'), 0o755)
  fs.symlinkSync('run', project.at('model/link'))
  const wanted = project.snapshot('model')
  project.writeAll('model', {
    'dist/a': '',
    'node_modules/a': '',
    'package-lock.json': '',
    'meta/a': '',
    'src/custom/a': '',
  })
  expect(project.ns(['newtemplate', '-m', 'model', '-t', 'tpl']).code).toBe(0)
  return {project, wanted}
}

test('a template made from a model gives the same bytes and modes, and nothing else', async () => {
  const {project, wanted} = modelled()
  await project.upgrade({noSetup: true, set: {name: 'acme'}})
  const made = Object.entries(project.snapshot()).filter(([file]) => !/^(meta|src)\b/.test(file))
  expect(Object.fromEntries(made)).toEqual({...wanted, 'package.json': expect.any(String)})
  expect(JSON.parse(project.read('app/package.json'))).toEqual(MANIFEST)
  expect(project.ns(['filediffs', 'tpl', '-s', 'model']).code).toBe(0)
  expect(project.ns(['newtemplate', '-m', 'model', '-t', 'tpl']).output).toContain('not empty')
})

test('the name becomes a question, markers become helpers, and it asks for the install', async () => {
  const {project} = modelled()
  expect(project.read('tpl/standard/marked.ts.hbs')).toBe(
    '{{start s}}\n{{custom r}}\n{{end s}}\n/* ns__start_section odd */\n',
  )
  expect(load(project.read('tpl/config.yml')).setupSequence).toEqual({preCommands: expect.any(Array), install: true})
  await project.upgrade({noSetup: true, set: {name: '@a/b'}})
  expect(project.read('app/ci.yml')).toBe(MODEL['ci.yml'].replaceAll('acme', '@a/b'))
  expect(JSON.parse(project.read('app/package.json'))).toMatchObject({
    name: '@a/b',
    dependencies: MANIFEST.dependencies,
  })
})

test('filediffs lists three groups, and overlooks what is no edit', () => {
  const {project} = modelled()
  project.writeAll('model', {
    'later.ts': '',
    'view.hbs': 'other',
    'crlf.txt': '\n  acme\n',
    'package.json': JSON.stringify(MANIFEST, undefined, 8),
  })
  project.remove('model/logo.png')
  const {code, stdout} = project.ns(['filediffs', 'tpl', '-m', 'model', '--json'])
  expect([code, JSON.parse(stdout)]).toMatchObject([
    1,
    {onlyInModel: ['later.ts'], onlyInOutput: ['logo.png'], differing: [{path: 'view.hbs'}]},
  ])
})

test("filediffs renders with a code base's settings when given one", async () => {
  const project = await generated()
  project.edit(NS_YML, 'First', 'Second')
  await project.generate()
  expect([[], ['-c', 'app']].map((flags) => project.ns(['filediffs', 'tpl', '-m', 'app', ...flags]).code)).toEqual([
    1, 0,
  ])
})

test('check on a template warns of what will trouble somebody', async () => {
  const project = new Project({
    'config.yml': CONFIG.replace('format: {', "format: {defaultOpenComment: '/*', opencomment: {}, "),
    'standard/a.py.hbs': '{{start open}}{{custom twice}}{{custom twice}}',
  })
  const {ok, results} = await check(project.at('tpl'))
  expect(ok).toBe(true)
  expect(messagesOf(results[0])).toMatch(
    /config.yml:3: .*"openComment"[^]*"open" is unclosed[^]*"twice" is repeated[^]*not make a comment in a.py/,
  )
})

test('check on a template lists errors in branches and static types that the sample does not use', async () => {
  const project = new Project({
    'sample.ns.yml': '',
    'standard/a.hbs': '{{#if no}}{{> GONE}}\n{{gone 1}}{{/if}}',
    'static/page.hbs': '{{customStart r}}',
  })
  const {error} = await check(project.at('tpl'))
  expect(error.message).toMatch(/partial "GONE"[^]*a.hbs:2: Unknown helper "gone"[^]*"r" never ends/)
})

test.each(fs.readdirSync(path.join(ROOT, 'templates-sample')))(
  'the bundled %s needs no answers, checks its name, and says what to run next',
  async (name) => {
    const project = new Project()
    expect(await project.error({template: name, set: {packageName: 'No Good'}})).toContain('lower-case letters')
    const {notices} = await project.generate({template: name, noSetup: true})
    expect(notices.filter(({path}) => path !== 'package.json')).toEqual([
      {message: expect.stringMatching(/^Next, in app:\n +npm /)},
    ])
    expect(await project.findings()).toEqual([])
  },
)

test('--watch regenerates on each change, and goes on after an error', async () => {
  const project = new Project({'helpers/word.js': "exports.word = () => 'first word'"})
  const watcher = spawn(process.execPath, [BIN, 'generate', 'app', '-t', 'tpl', '--watch'], {cwd: project.root})
  const exit = once(watcher, 'exit')
  // The folder can be removed only once nothing writes in it.
  onTestFinished(async () => {
    watcher.kill('SIGKILL')
    await exit
  })
  let output = ''
  for (const stream of [watcher.stdout, watcher.stderr]) stream.on('data', (chunk) => (output += chunk))
  const until = (read) => expect.poll(read, {timeout: 20_000})
  await until(() => output).toContain('Watching')
  project.edit(SOURCE, 'const one', '{{word')
  await until(() => output).toContain('syntax error')
  project.edit(SOURCE, '{{word', '{{word}}')
  await until(() => project.read(FILE)).toContain('first word')
  project.edit('tpl/helpers/word.js', 'first', 'second')
  await until(() => project.read(FILE)).toContain('second word')
  project.edit(NS_YML, 'First', 'Watched')
  await until(() => project.read(FILE)).toContain('Watched')
})

test('a project is named after its directory, and an adopted one after its package', async () => {
  const {project} = modelled()
  await project.upgrade({noSetup: true})
  expect(project.read('app/run')).toBe('app')
  expect(project.read(NS_YML)).not.toContain('acme')
  project.remove('model/meta')
  const {results} = await adopt(project.at('model'), {template: project.at('tpl')})
  expect(results[0].adoption.differing).toEqual([])
  expect(load(project.read('model/meta/ns.yml')).general).toEqual({name: 'acme'})
})

test('the name is found in a path that is no file of the model', () => {
  const project = new Project()
  project.remove('tpl')
  const paths =
    'logs: /var/log/§/out\ndata: ./data/§.db\nconfig: /etc/§.conf\nmain: /usr/src/app/bin/¤.js\nroute: /api/¤\n'
  project.writeAll('model', {
    'package.json': '{"name": "shop"}',
    'run.txt': paths.replace(/[§¤]/g, 'shop'),
    'bin/shop.js': '',
  })
  project.ns(['newtemplate', '-m', 'model', '-t', 'tpl'])
  expect(project.read('tpl/standard/run.txt.hbs')).toBe(
    paths.replaceAll('§', '{{safe general.name}}').replaceAll('¤', 'shop'),
  )
})

test("filediffs leaves out the author's markers, and shows a long diff on request", () => {
  const {project} = modelled()
  project.write('model/long.ts', 'one()\ntwo()\n')
  project.write('tpl/standard/long.ts.hbs', '  one()\n{{custom more}}\n\ntwo( )\n')
  expect(project.ns(['filediffs', 'tpl', '-m', 'model']).code).toBe(0)
  project.write('model/long.ts', `one()\ntwo()\n${Array.from({length: 60}, (_, line) => `line${line}()\n`).join('')}`)
  const [short, full] = [[], ['--full']].map(
    (flags) => project.ns(['filediffs', 'tpl', '-m', 'model', ...flags]).output,
  )
  expect(short).not.toContain('line59')
  expect(full).toContain('+line59')
  expect(full).not.toMatch(/ns__|-\s*one/)
})
