import {describe, expect, test} from 'vitest'
import {diff} from '../../src/index'
import {plain, quoted} from '../../src/use-cases/summary/markdown'
import {addSetting, CONFIG, FILE, generated, NS_YML, Project, SOURCE, withPrettier} from '../support/project'
import {lines} from '../support/starter'
import {openTerminal} from '../support/terminal'

test.each(['upgrade', 'update'])('ns %s takes the newer template, and then says that nothing is new', async (name) => {
  const project = await generated()
  project.edit(SOURCE, 'version = 1', 'version = 2')
  expect(project.ns([name], {cwd: 'app'})).toMatchObject({code: 0, stdout: expect.stringContaining('updated main.ts')})
  expect(project.ns([name, 'app'])).toMatchObject({code: 0, stdout: expect.stringMatching(/nothing new/i)})
})

test('ns status prints what ns alone does', async () => {
  const project = await generated()
  project.edit(FILE, 'one = 1', 'one = 100')
  const {stdout} = project.ns([], {cwd: 'app'})
  expect([project.ns(['status'], {cwd: 'app'}).stdout, stdout]).toEqual([stdout, expect.stringContaining('edited')])
})

describe('ns diff', () => {
  test('shows edited, absent and moved files whatever is allowed, but no regions or formatting', async () => {
    const project = await generated({'standard/gone.txt': 'x\n', 'standard/old.txt': lines('text')})
    addSetting(project, 'allow: [extra, edited, missing]')
    project.fill(FILE, 'body', 'inRegion()')
    project.edit(FILE, 'one = 1', 'one = 100')
    project.remove('app/gone.txt')
    project.copy('app/old.txt', 'app/docs/new.txt')
    project.remove('app/old.txt')
    expect(withPrettier(project)('--write', 'main.ts', 'pages')).toBe(0)
    const before = project.snapshot()

    const {ok, results} = await diff(project.at('app'))
    expect([ok, project.snapshot()]).toEqual([true, before])
    expect(results[0].differences).toMatchObject([
      {kind: 'moved', path: 'docs/new.txt', from: 'old.txt', added: 0},
      {kind: 'absent', path: 'gone.txt'},
      {kind: 'edited', path: 'main.ts', added: 1, removed: 1, diff: expect.stringMatching(/^\+const one = 100;$/m)},
    ])
    const {code, stdout} = project.ns(['diff', 'app', '--stat', '--only', '*.ts'])
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^edited +main.ts/)])
    expect(stdout).not.toMatch(/gone|100/)
  })

  test("shows the template's keys that package.json has changed, and not its own", async () => {
    const project = await generated({'standard/package.json': '{"scripts": {"test": "a", "lint": "b"}}'})
    project.write('app/package.json', '{\n"own": 1,\n"scripts": {\n"test": "mine",\n"lint": "b"\n}\n}\n')
    const [{diff: text}] = (await diff(project.at('app'))).results[0].differences
    expect(text.match(/^[-+]".*/gm)).toEqual(['-"test": "a",', '+"test": "mine",'])
  })
})

test('the help groups the commands, hides flags that make no sense but still takes them, and mends a slip', () => {
  const project = new Project()
  expect(project.ns(['--help']).stdout).toMatch(/everyday[^]*\bupgrade\b[^]*author[^]*newtemplate/i)
  expect(project.ns(['new', '--help']).stdout).not.toContain('--switch')
  expect(project.ns(['new', 'app', '-t', 'tpl', '--switch']).code).toBe(0)
  expect(project.ns(['upgarde'])).toMatchObject({code: 2, output: expect.stringContaining('upgrade')})
})

test('ns undo names the run, and on a terminal asks before it takes back the making of a code base', async () => {
  const project = await generated()
  project.edit(SOURCE, 'version = 1', 'version = 2')
  await project.upgrade()
  expect(project.ns(['undo', 'app']).stdout).toMatch(/Reversed the run of \d{4}-.*, which applied a changed template/)
  const terminal = openTerminal(project, ['undo', 'app'])
  await terminal.answer('made the code base', 'n')
  await terminal.shows('nothing')
  expect(project.exists(FILE)).toBe(true)
})

test('ns settings --set knows a question by its bare name', async () => {
  const project = await generated({'config.yml': `${CONFIG}general:\n  docker: {type: boolean, default: false}\n`})
  expect(project.ns(['settings', 'app', '--set', 'docker=true']).code).toBe(0)
  expect(project.read(NS_YML)).toMatch(/^ {2}docker: true/m)
})

describe('a pull request', () => {
  const folded = (project, file) =>
    project.git('app', 'check-attr', 'linguist-generated', file).stdout.includes(': set')

  test('folds the lock, and the copy unless it has code; lines that a person added stay', async () => {
    const project = await generated()
    project.git('app', 'init')
    expect([folded(project, 'meta/ns.lock'), folded(project, 'meta/template/config.yml')]).toEqual([true, true])
    project.write('app/meta/.gitattributes', `${project.read('app/meta/.gitattributes')}*.txt text\n`)
    project.write('tpl/helpers/shout.js', 'module.exports = {shout: (text) => text.toUpperCase()}')
    await project.upgrade()
    expect([folded(project, 'meta/ns.lock'), folded(project, 'meta/template/config.yml')]).toEqual([true, false])
    expect(project.read('app/meta/.gitattributes')).toContain('*.txt text')
  })

  test.each([plain, quoted])('closes no issue through its summary', (escape) => {
    expect(escape('Fixes GH-13 and owner/repo#14')).toContain('Fixes `GH-13` and `owner/repo#14`')
  })
})
