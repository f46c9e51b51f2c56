import fs from 'node:fs'
import {describe, expect, test} from 'vitest'
import {check} from '../../src/index'
import {addSetting, CONFIG, FILE, generated, messagesOf, NS_YML, SOURCE} from '../support/project'

const HOME = 'app/pages/home.ts'
const checked = async (project, options = {}) => (await check(project.at('app'), options)).results[0]

function move(project, from, to) {
  project.write(to, project.bytes(from))
  project.remove(from)
}

test('each allowed kind is no finding, and the others still are', async () => {
  const project = await generated()
  project.edit(FILE, 'one = 1', 'one = 100')
  project.remove(HOME)
  project.write('app/own.txt', 'own')
  const all = ['edited main.ts', 'missing pages/home.ts', 'extra own.txt']
  addSetting(project, 'allow: []')
  for (const kind of ['edited', 'missing', 'extra']) {
    project.write(NS_YML, project.read(NS_YML).replace(/allow: .*/, `allow: [${kind}]`))
    expect(await project.findings()).toEqual(all.filter((finding) => !finding.startsWith(kind)))
  }
})

test('a deleted file stays deleted through upgrades, until it is forced back', async () => {
  const project = await generated()
  addSetting(project, 'allow: [missing]')
  project.remove(HOME)
  expect(messagesOf(await project.upgrade())).toBe('')
  project.edit('tpl/static/page.hbs', 'page(', 'newPage(')
  expect(messagesOf(await project.upgrade())).toContain(
    'pages/home.ts: The template changed this file, which stays deleted',
  )
  expect(project.exists(HOME)).toBe(false)
  await project.generate({force: true, only: ['pages']})
  expect(project.read(HOME)).toContain('newPage(')
})

test("values of another shape under the later keys are somebody's own", async () => {
  const project = await generated()
  addSetting(project, 'allow: [admins]\nmoved: [a]\nformatters: {date: iso}\npackTemplate: later')
  project.write('app/own.txt', 'own')
  await project.generate()
  expect(await project.findings()).toEqual(['extra own.txt'])
  move(project, FILE, 'app/start.ts')
  expect(messagesOf(await checked(project, {fix: true}))).toContain('uses "moved" for something else')
})

test('a long list of extra files mentions allow', async () => {
  const project = await generated()
  for (const name of 'abcdefgh') project.write(`app/${name}.txt`, name)
  expect(messagesOf(await checked(project))).toContain('allow: [extra]')
})

test('--fix says what a replacement costs, and check lists it from then on', async () => {
  const project = await generated()
  project.edit(FILE, "'inner'", "'mine'")
  expect(messagesOf(await checked(project, {fix: true}))).toMatch(/"inner" is now a replacement.*no longer get changes/)
  expect(messagesOf(await checked(project))).toContain('main.ts: The section "inner" is replaced')
})

test('settings --set names the nearest key for one that has no spec', async () => {
  const project = await generated({'config.yml': `${CONFIG}    specs: {summary: {}}\ngeneral: {title: {}}\n`})
  const set = (path) => project.ns(['settings', 'app', '--set', `${path}=x`]).output
  expect(set('general.titel')).toContain('The nearest key that has one is general.title.')
  expect(set('static.page.home.specs.sumary')).toContain('is static.page.home.specs.summary.')
  expect(set('static.page.home.specs.summary') + set('codeName')).not.toContain('no spec')
})

describe('a moved file', () => {
  const DATA = 'one\ntwo\nthree\nfour\n'

  test('is known by its header or its lines, and an unrelated file is not taken for it', async () => {
    const project = await generated({'standard/data.txt': DATA, 'standard/gone.txt': 'gone\n', 'standard/a.png': 'x\0'})
    project.write('app/lib/start.ts', `${project.read(FILE).split('\n')[0]}\nrewritten()\n`)
    project.write('app/list.txt', `${DATA}five\n`)
    project.write('app/other.txt', 'other\n')
    move(project, 'app/a.png', 'app/b.png')
    for (const file of [FILE, 'app/data.txt', 'app/gone.txt']) project.remove(file)
    const {findings} = await checked(project)
    expect(findings.filter(({kind}) => kind === 'missing').map(({message}) => message)).toEqual([
      'This generated file was moved to b.png.',
      'This generated file was moved to list.txt.',
      'This generated file was deleted.',
      'This generated file was moved to lib/start.ts.',
    ])
  })

  test('is followed through a second move, a rename by the template, and a move back', async () => {
    const project = await generated()
    project.fill(FILE, 'body', 'mine()')
    addSetting(project, 'allow: [extra, edited, missing]')
    for (const [from, to] of [
      [FILE, 'app/a.ts'],
      ['app/a.ts', FILE],
      [FILE, 'app/b.ts'],
      ['app/b.ts', 'app/src/c.ts'],
    ]) {
      move(project, from, to)
      expect(messagesOf(await checked(project))).toContain('was moved to')
      await checked(project, {fix: true})
      expect(await project.findings()).toEqual([])
    }
    expect(project.read(NS_YML)).toContain('main.ts: src/c.ts')
    project.edit(SOURCE, 'one = 1', 'one = 11')
    fs.renameSync(project.at(SOURCE), project.at('tpl/standard/index.ts.hbs'))
    project.write('tpl/config.yml', `${CONFIG}renames: {files: {main.ts: index.ts}}\n`)
    await project.upgrade()
    expect(project.read('app/src/c.ts')).toMatch(/one = 11[^]*mine\(\)/)
    expect(project.exists('app/index.ts')).toBe(false)
  })

  test('changes its slug where that gives the path, and is otherwise listed', async () => {
    const project = await generated()
    move(project, HOME, 'app/pages/deep/start.ts')
    await checked(project, {fix: true})
    await project.generate()
    expect(project.read('app/pages/deep/start.ts')).toContain('page("deep/start")')
    move(project, 'app/pages/deep/start.ts', 'app/start.ts')
    await checked(project, {fix: true})
    expect(project.read(NS_YML)).toContain('pages/deep/start.ts: start.ts')
    expect(await project.findings()).toEqual([])
  })

  test('that generate writes again gets a notice', async () => {
    const project = await generated()
    move(project, FILE, 'app/start.ts')
    expect(messagesOf(await project.generate())).toContain('main.ts: This file seems to have moved to start.ts')
  })

  test('may not be sent out of the code base', async () => {
    const project = await generated()
    addSetting(project, 'moved: {pages: ../pages}')
    expect(await project.error()).toMatch(/^app\/meta\/ns.yml:1: .*inside the code directory/)
  })
})
