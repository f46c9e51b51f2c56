import {load} from 'js-yaml'
import {expect, test} from 'vitest'
import {CONFIG, generated, NS_YML, Project, SETTINGS} from '../support/project'
import {openTerminal} from '../support/terminal'

const ASKING = `${CONFIG}    specs:
      links: {type: list, contents: {to: {type: string, required: true}}}
      meta: {type: set, contents: {hidden: {type: boolean}}}
general:
  owner: {type: string, required: true, description: who owns __session.dirName__}
  port: {type: number, default: 80}
  kind: {choices: [plain, fancy], default: plain}
setupSequence:
  interactive: [{file: sh, arguments: [-c, 'echo Your word:; read word; mkdir "$0"; echo $word > "$0/word"', $codeDir]}]
  preCommands: [{title: a quiet step, file: git, arguments: [--version]}]
dataFunctionTypes: {create: {}, constrain: {}}
`
const answered = () => generated({'config.yml': ASKING, 'sample.ns.yml': SETTINGS}, {noSetup: true, set: {owner: 'me'}})

test('new asks each question, refuses a wrong answer, and runs setup with the terminal attached', async () => {
  const project = new Project({'config.yml': ASKING})
  const terminal = openTerminal(project, ['new', 'app', '-t', 'tpl'])
  await terminal.asks('owner (who owns app)')
  terminal.press('Enter')
  await terminal.shows('a value is required')
  await terminal.answer('owner', 'A "B"')
  await terminal.answer('port')
  await terminal.choose('kind', 'fancy')
  await terminal.shows('Your word:')
  terminal.press('typed', 'Enter')
  await terminal.exits(0)
  await terminal.shows('✔ a quiet step')
  expect(load(project.read(NS_YML)).general).toEqual({title: 'First', owner: 'A "B"', port: 80, kind: 'fancy'})
  expect(project.read('app/word')).toBe('typed\n')
})

test('new with no template offers the bundled ones, and Ctrl-C leaves nothing', async () => {
  const project = new Project()
  const terminal = openTerminal(project, ['new', 'app'])
  await terminal.choose('Which template?', 'ts-package')
  await terminal.asks('packageName')
  terminal.press('Ctrl-C')
  await terminal.exits(130)
  expect(project.exists('app')).toBe(false)
})

test('Ctrl-C during setup leaves nothing', async () => {
  const project = new Project({
    'config.yml': `${CONFIG}setupSequence: {preCommands: [{title: a long step, file: sleep, arguments: [60]}]}`,
  })
  const terminal = openTerminal(project, ['new', 'app', '-t', 'tpl'])
  await terminal.shows('a long step')
  terminal.press('Ctrl-C')
  await terminal.exits(130)
  expect(project.exists('app')).toBe(false)
})

test('a fetched template asks before it runs code', async () => {
  const project = new Project({'helpers/a.js': ''})
  project.git('tpl', 'init')
  project.commit('tpl')
  const terminal = openTerminal(project, ['new', 'app', '-t', `git+file://${project.at('tpl')}`])
  await terminal.asks('helpers/a.js')
  terminal.press('y', 'Enter')
  await terminal.exits(0)
})

test('the menus rename an instance with its custom code, edit nested values, and offer to regenerate', async () => {
  const project = await answered()
  project.fill('app/pages/home.ts', 'body', 'mine()')
  const terminal = openTerminal(project, ['settings', 'app'])
  await terminal.choose('Settings', 'static: page')
  await terminal.choose('static.page', 'home')
  await terminal.choose('static.page.home', 'links')
  await terminal.choose('links', 'Add an item')
  await terminal.answer('to', '/faq')
  await terminal.choose('links', 'Back')
  await terminal.choose('static.page.home', 'meta')
  await terminal.choose('meta', 'hidden')
  await terminal.answer('hidden', 'y')
  await terminal.choose('meta', 'Back')
  await terminal.choose('static.page.home', 'Rename')
  await terminal.answer('New name', 'start')
  await terminal.answer('slug')
  await terminal.choose('static.page', 'Back')
  await terminal.choose('Settings', 'Done')
  await terminal.answer('Regenerate now?')
  await terminal.exits(0)
  expect(project.read(NS_YML)).toContain('# a comment')
  expect(load(project.read(NS_YML)).static.page).toEqual({
    start: {slug: 'start', specs: {links: [{to: '/faq'}], meta: {hidden: true}}},
  })
  expect(project.read('app/pages/start.ts')).toContain('mine()')
  expect(await project.findings()).toEqual([])
})

test('the menus add and delete instances and units, and Ctrl-C keeps the edits that were completed', async () => {
  const project = await answered()
  const terminal = openTerminal(project, ['settings', 'app'])
  await terminal.choose('Settings', 'static: page')
  await terminal.choose('static.page', 'Add a page')
  await terminal.answer('Name of the new page', 'faq')
  await terminal.answer('slug')
  await terminal.answer('Add an item to links?', 'n')
  await terminal.answer('meta.hidden')
  await terminal.choose('static.page', 'home')
  await terminal.choose('static.page.home', 'Delete')
  await terminal.answer('Delete the page home?', 'y')
  await terminal.choose('static.page', 'Back')
  await terminal.choose('Settings', 'units')
  await terminal.choose('units', 'Add a unit')
  await terminal.answer('Name of the new unit', 'shelves')
  await terminal.answer('root type', 'book')
  await terminal.choose('Data function type', 'create')
  await terminal.choose('units', 'shelves')
  await terminal.choose('units.shelves', 'create#book')
  await terminal.choose('book in shelves', 'Add a type below')
  await terminal.answer('Name of the new type', 'note')
  await terminal.choose('Data function type', 'create')
  await terminal.choose('units.shelves', 'create#note')
  await terminal.choose('note in shelves', 'Add a type below')
  await terminal.asks('Name of the new type')
  terminal.press('half', 'Ctrl-C')
  await terminal.exits(130)
  const settings = load(project.read(NS_YML))
  expect(Object.keys(settings.static.page)).toEqual(['faq'])
  expect(settings.units).toEqual({shelves: {hierarchy: {'create#book': {'create#note': null}}}})
  expect(await project.findings('check')).toEqual([])
})

test('filediffs offers its choices for each file that only the model has', async () => {
  const project = await generated()
  project.writeAll('app', {
    'a.txt': '{{a}}',
    'b/ship.ts': 'class Ship {} // ship\n',
    'c.txt': '',
    'd.txt': 'mine',
    'e.txt': '',
  })
  const terminal = openTerminal(project, ['filediffs', 'tpl', '-m', 'app'])
  await terminal.choose('a.txt', 'Add it as a standard file')
  await terminal.choose('b/ship.ts', 'Make it a static type')
  await terminal.answer('Name of the static type', 'action')
  await terminal.choose('c.txt', 'Put it on the ignore list')
  await terminal.choose('d.txt', 'Move it to the custom directory')
  await terminal.asks('e.txt')
  terminal.press('Ctrl-C')
  await terminal.exits(130)
  expect(project.read('tpl/static/action.ts.hbs')).toBe('class {{safe names.singular}} {} // {{safe slug}}\n')
  expect(project.read('app/custom/d.txt')).toBe('mine')
  const {stdout} = project.ns(['filediffs', 'tpl', '-m', 'app', '--json'])
  expect(JSON.parse(stdout)).toEqual({ok: false, onlyInModel: ['e.txt'], onlyInOutput: [], differing: []})
})

const CONDITIONAL = `general:
  name: {type: string, required: true, pattern: '^[a-z]+$', hint: small letters only}
  docker: {type: boolean, default: false}
  port: {type: number, default: 80, max: 999, when: general.docker}
  legacy: {type: string, required: true, when: (not general.docker)}
  parts: {type: 'string[]', default: [lint], max: 2, choices: [lint, docs, {value: e2e, label: Browser tests}]}
static:
  page:
    files: {page: {}}
    specs: {cached: {type: boolean}, seconds: {type: number, when: specs.cached}, title: {}}
`

test('new asks for the directory and the template, follows conditions, and holds answers to their limits', async () => {
  const project = new Project({'config.yml': CONDITIONAL, 'sample.ns.yml': ''})
  const terminal = openTerminal(project, ['new'])
  await terminal.answer('Which directory?', 'app')
  await terminal.choose('Which template?', 'Another one')
  await terminal.answer('Its directory', 'tpl')
  await terminal.asks('name')
  terminal.press('No', 'Enter')
  await terminal.shows('small letters only')
  terminal.press('Ctrl-U')
  await terminal.answer('name', 'fine')
  await terminal.answer('docker', 'y')
  await terminal.answer('port')
  await terminal.asks('Browser tests')
  terminal.press('Down', 'Space', 'Down', 'Space', 'Enter')
  await terminal.shows('more than 2 items')
  terminal.press('2', 'Enter')
  await terminal.exits(0)
  expect(load(project.read(NS_YML)).general).toEqual({name: 'fine', docker: true, port: 80, parts: ['lint', 'e2e']})
})

test('the menus leave out what does not apply', async () => {
  const project = await generated({'config.yml': CONDITIONAL, 'sample.ns.yml': ''}, {set: {name: 'a', legacy: 'b'}})
  const terminal = openTerminal(project, ['settings', 'app'])
  await terminal.choose('Settings', 'general')
  await terminal.asks('docker: false\n  legacy: b')
  await terminal.choose('general', 'docker')
  await terminal.answer('docker', 'y')
  await terminal.asks('docker: true\n  port: (not set)')
  await terminal.choose('general', 'Back')
  await terminal.choose('Settings', 'static: page')
  await terminal.choose('static.page', 'Add a page')
  await terminal.answer('Name of the new page', 'home')
  await terminal.answer('slug')
  await terminal.answer('cached', 'n')
  await terminal.answer('title', 'Home')
  await terminal.choose('static.page', 'Back')
  await terminal.choose('Settings', 'Done')
  await terminal.answer('Regenerate now?')
  await terminal.exits(0)
  expect(load(project.read(NS_YML))).toMatchObject({
    general: {port: 80},
    static: {page: {home: {specs: {title: 'Home'}}}},
  })
})
