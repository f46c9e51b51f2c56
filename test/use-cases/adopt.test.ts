import {describe, expect, test} from 'vitest'
import {adopt} from '../../src/index'
import {CONFIG, FILE, messagesOf, NS_YML, SOURCE, withPrettier} from '../support/project'
import {Publisher} from '../support/publishing'

const PLAIN = `import a from 'a'
import {b} from 'b'

const title = 'First'
const one = 1
const two = 2
const three = 3

function run() {
  return 'inner'
}

byDefault()
const version = 1
`

function outsideMeta(project) {
  return Object.entries(project.snapshot()).filter(([file]) => !/^meta\b/.test(file))
}

async function adopted(files, templateFiles = {}, options = {}) {
  const project = new Publisher(templateFiles)
  project.writeAll('app', files)
  return {project, result: await adoptInto(project, options)}
}

/** Requires that the project stays as it is, passes, and has nothing to generate. */
async function adoptInto(project, options = {}) {
  const before = outsideMeta(project)
  const {ok, error, results} = await adopt(project.at('app'), {template: project.at('tpl'), ...options})
  expect([ok, error, outsideMeta(project)]).toEqual([true, undefined, before])
  const after = project.snapshot()
  expect(await project.findings()).toEqual([])
  await project.generate()
  expect(project.snapshot()).toEqual(after)
  return results[0]
}

test('the files are counted, the settings allow all, and undo reverses it', async () => {
  const {project, result} = await adopted(
    {'main.ts': PLAIN, 'a.txt': 'mine\n', 'own.txt': '', 'package.json': '{"type": "module", "own": 1}'},
    {'standard/a.txt': 'given\n', 'standard/package.json': '{"type": "module"}', 'standard/meta/.keep': ''},
  )
  expect(result.adoption).toEqual({
    matching: ['main.ts', 'package.json'],
    differing: ['a.txt'],
    absent: ['pages/home.ts'],
  })
  expect(project.read(NS_YML)).toMatch(/# a comment[^]*extra[^]*edited[^]*missing/)
  expect([project.exists('app/meta/.keep'), project.exists('app/custom')]).toEqual([true, false])
  expect(project.ns(['adopt', 'app', '-t', 'tpl'])).toMatchObject({code: 2, output: expect.stringContaining('already')})
  await project.undo()
  expect(Object.keys(project.snapshot()).filter((file) => file.startsWith('meta/'))).toEqual([])
  expect(project.ns(['adopt', '-t', '../tpl', '--dry-run'], {cwd: 'app'}).stdout).toContain(
    '2 match, 1 differ, 1 absent',
  )
  expect(project.exists(NS_YML)).toBe(false)
  expect(project.ns(['adopt', 'none', '-t', 'tpl']).output).toContain('ns new')
})

test("--force --only takes the template's version, of an absent file too", async () => {
  const {project} = await adopted(
    {'main.ts': 'mine\n', 'custom/b': 'mine'},
    {'standard/custom/a': '', 'standard/custom/b': ''},
  )
  const {changes} = await project.generate({force: true, only: ['pages/*', 'custom']})
  expect(changes.map(({path}) => path).sort()).toEqual(['custom/a', 'pages/home.ts'])
  await project.generate({force: true, only: ['main.ts']})
  expect(project.read(FILE)).toContain('ns__custom_start body')
})

describe('a file with no markers', () => {
  async function upgraded(mine, ...edits) {
    const {project} = await adopted({'main.ts': mine})
    for (const [from, to] of edits) project.edit(SOURCE, from, to)
    const {notices} = await project.upgrade()
    expect(await project.findings()).toEqual([])
    return {text: project.read(FILE), notices}
  }

  test('takes changes beside, between and inside the markers, and gets none', async () => {
    const {text, notices} = await upgraded(
      PLAIN,
      ['{{start imports}}\n', "import 'first'\n{{start imports}}\n"],
      ['{{custom imports}}\n', "{{custom imports}}\nimport 'last'\n"],
      ["'inner'", "'changed'"],
      ['byDefault', 'newDefault'],
    )
    const lines = PLAIN.replace("'b'\n", "'b'\nimport 'last'\n").replace('inner', 'changed')
    expect([text, notices]).toEqual([`import 'first'\n${lines.replace('byDefault', 'newDefault')}`, []])
  })

  test("keeps what stands in a region's place, whatever becomes of its default and its neighbours", async () => {
    const mine = PLAIN.replace('byDefault()', 'mine()').replace("'b'\n", "'b'\nimport own from 'own'\n")
    const {text} = await upgraded(
      mine,
      ['byDefault', 'newDefault'],
      ['version = 1', 'version = 2'],
      ["import {b} from 'b'\n", "import {b} from 'b'\nimport c from 'c'\n"],
    )
    expect(text).toBe(mine.replace('version = 1', 'version = 2').replace("'b'\n", "'b'\nimport c from 'c'\n"))
  })

  test('gets a region that the template adds, and keeps code in it', async () => {
    const {project} = await adopted({'main.ts': PLAIN})
    project.edit(SOURCE, 'const two', '{{custom added}}\nconst two')
    await project.upgrade()
    project.fill(FILE, 'added', 'mine()')
    project.edit(SOURCE, "'inner'", "'changed'")
    await project.upgrade()
    expect(project.read(FILE).replace(/\/\* ns__custom_\w+ added \*\/\n/g, '')).toBe(
      PLAIN.replace('inner', 'changed').replace('const two', 'mine()\nconst two'),
    )
  })

  test('still conflicts where both changed a line, and goes only if it holds nothing of the user', async () => {
    const {project} = await adopted({'main.ts': PLAIN.replace('two = 2', 'two = 3'), 'pages/home.ts': 'page("home")\n'})
    project.edit(SOURCE, 'two = 2', 'two = 4')
    expect(await project.obstacles()).toEqual(['conflict main.ts'])
    project.remove(SOURCE)
    project.edit(NS_YML, /static:[^]*?(?=allow)/, '')
    expect((await project.upgrade()).changes).toEqual([{action: 'delete', path: 'pages/home.ts'}])
  })
})

test('a formatted project matches, and takes an upgrade in its own style', async () => {
  const project = new Publisher()
  project.writeAll('app', {'main.ts': PLAIN})
  withPrettier(project)('--write', 'main.ts')
  const result = await adoptInto(project)
  expect([result.adoption.matching, messagesOf(result)]).toEqual([['main.ts'], expect.stringContaining('check --fix')])
  const before = project.read(FILE)
  project.edit(SOURCE, "'inner'", "'changed'")
  await project.upgrade()
  expect(project.read(FILE)).toBe(before.replace('"inner"', '"changed"'))
})

test('no setup runs, and the first that does brings only what the template changed', async () => {
  const script = (files) =>
    `fs.mkdirSync(process.argv[1]); for (const f of ${files}) fs.writeFileSync(process.argv[1] + '/' + f, f)`
  const config = (files, packages) =>
    `${CONFIG}setupSequence: ${JSON.stringify({
      preCommands: [{file: 'node', arguments: ['-e', script(files), '$codeDir']}],
      mainInstallation: packages.map((name) => `${name}@file:${project.at(name)}`),
    })}`
  const project = new Publisher()
  for (const name of ['old', 'added']) project.write(`${name}/package.json`, JSON.stringify({name, version: '1.0.0'}))
  project.writeAll('.', {'tpl/config.yml': config("['a']", ['old']), 'app/package.json': '{}\n'})
  await adoptInto(project)
  await project.upgrade({noSetup: true})
  project.write('tpl/config.yml', config("['a']", ['old', 'added']))
  expect((await project.upgrade()).changes).toEqual([
    {action: 'update', path: 'package.json'},
    {action: 'create', path: 'package-lock.json'},
  ])
  expect(Object.keys(JSON.parse(project.read('app/package.json')).dependencies)).toEqual(['added'])
  project.write('tpl/config.yml', config("['a', 'b']", ['old', 'added']))
  expect((await project.upgrade()).changes).toEqual([{action: 'create', path: 'b'}])
})

describe('--from-best', () => {
  function withVersions(files = {}) {
    const project = new Publisher(files)
    project.release('v0.1.0', {'config.yml': 'static: []'})
    project.release('v1.0.0', {'config.yml': CONFIG, 'standard/sample.txt': 'a long sample\n'.repeat(50)})
    project.edit(SOURCE, 'one = 1', 'one = 11')
    project.release('v2.0.0')
    project.edit(SOURCE, 'three = 3', 'three = 33')
    project.remove('tpl/standard/sample.txt')
    project.release('v3.0.0', {'config.yml': `${CONFIG}general: {later: {default: x}}`})
    project.write(FILE, PLAIN.replace('one = 1', 'one = 11').replaceAll("'", '"').replace('byDefault', 'mine'))
    return project
  }

  test('starts from the nearest version, and the upgrade reaches the newest', async () => {
    const project = withVersions()
    const result = await adoptInto(project, {template: project.url(), fromBest: true, set: {later: 'y'}})
    expect(project.record()).toMatchObject({version: 'v2.0.0', source: `${project.url()}#semver:>=2.0.0`})
    expect(messagesOf(result)).toMatch(/starts from v2.0.0[^]*--set later was not used[^]*v0.1.0 could not be tried/)
    await project.generate({upgrade: true})
    expect(project.read(FILE)).toMatch(/three = 33[^]*mine\(\)/)
  })

  test("needs a git source with no ref, and trust for any version's code", async () => {
    const project = withVersions({'helpers/early.js': ''})
    project.remove('tpl/helpers')
    project.release('v4.0.0')
    const errorOf = async (template) => (await adopt(project.at('app'), {template, fromBest: true})).error.message
    expect(await errorOf(project.url())).toMatch(/helpers\/early.js\n.*--trust/)
    expect(await errorOf(`${project.url()}#v1.0.0`)).toContain('no ref')
    project.remove('tpl/.git')
    expect(await errorOf(project.at('tpl'))).toContain('git URL')
    expect(project.exists('app/meta')).toBe(false)
  })
})
