import {describe, expect, test} from 'vitest'
import {adopt, check} from '../../src/index'
import {bareProject, messagesOf} from '../support/project'
import {startRegistry} from '../support/registry'

const listing = (main, dev = []) => JSON.stringify({setupSequence: {mainInstallation: main, devInstallation: dev}})
const manifestOf = (project) => JSON.parse(project.read('app/package.json'))
const change = (project, keys) => project.write('app/package.json', JSON.stringify({...manifestOf(project), ...keys}))

/** Upgrades to these lists with no setup, and returns the notices. */
async function relist(project, ...lists) {
  project.write('tpl/config.yml', listing(...lists))
  return messagesOf(await project.upgrade({noSetup: true}))
}

async function made(main, files = {}) {
  const project = bareProject('', files)
  await relist(project, main)
  return project
}

test('an entry is a key of package.json, with its range as written and in the order of the alphabet', async () => {
  const project = bareProject('', {'standard/package.json': '{"name": "a", "dependencies": {"m": "1"}}'})
  const said = await relist(project, ['z@1.2.3', '@s/b@~2', 'c@npm:d@^1', 't@1'], ['t@github:o/t'])
  expect(JSON.stringify(manifestOf(project))).toBe(
    '{"name":"a","dependencies":{"@s/b":"~2","c":"npm:d@^1","m":"1","z":"1.2.3"},"devDependencies":{"t":"github:o/t"}}',
  )
  expect(said).toContain('Run npm install.')
  expect(await project.findings()).toEqual([])
})

test('a preview shows what the run makes, and says what it cannot know', async () => {
  const project = await made(['a@^1', 'b@^1'])
  const setupSequence = {preCommands: [{file: 'git', arguments: ['init']}], mainInstallation: ['a@^2', 'c']}
  project.write('tpl/config.yml', JSON.stringify({setupSequence}))
  const preview = await project.upgrade({diff: true})
  expect(preview.changes[0].diff).toMatch(/-.*"b": "\^1"\n\+.*"a": "\^2"\n /)
  expect(messagesOf(preview)).toMatch(/version of c must be looked up[^]*would make: git init[^]*would install/)
})

test('the lists count only on -t and --upgrade', async () => {
  const project = await made(['a@^1'])
  project.write('app/meta/template/config.yml', listing(['a@^2']))
  await project.generate()
  expect([manifestOf(project).dependencies, await project.findings()]).toEqual([{a: '^1'}, []])
})

test.each([
  ['pinned a lower version', {dependencies: {a: '1.0.0'}}, {dependencies: {a: '^1.1.0'}}],
  ['has a higher one', {dependencies: {a: '^3.0.0'}}, {dependencies: {a: '^3.0.0'}}],
  ['removed it', {dependencies: {}}, {dependencies: {}}],
  ['moved it', {dependencies: {}, devDependencies: {a: '^1.0.0'}}, {dependencies: {}, devDependencies: {a: '^1.1.0'}}],
  [
    'moved and pinned it',
    {dependencies: {}, devDependencies: {a: '1.0.1'}},
    {dependencies: {}, devDependencies: {a: '^1.1.0'}},
  ],
])('a raised minimum meets a project that %s', async (_name, mine, expected) => {
  const project = await made(['a@^1.0.0'])
  change(project, mine)
  await relist(project, ['a@^1.1.0'])
  expect(manifestOf(project)).toEqual(expected)
})

test("the template's package.json wins over a list, in any group, and a check says so", async () => {
  const own = {'standard/package.json': '{"devDependencies": {"a": "^1", "b": "^1", "c": "^1"}}'}
  const project = await made(['a@^2', 'b', 'c@^1'], own)
  expect(manifestOf(project)).toEqual({devDependencies: {a: '^1', b: '^1', c: '^1'}})
  const warnings = messagesOf((await check(project.at('tpl'))).results[0])
  expect(warnings.match(/^config.yml:1: \w is listed/gm)).toHaveLength(2)
})

test("a later layer's entry takes the place of an earlier one's, in either list", async () => {
  const project = bareProject(
    '{extends: [../base], setupSequence: {mainInstallation: [a@^2], devInstallation: [b@^2]}}',
  )
  project.write('base/config.yml', listing(['b@^1', 'c@^1'], ['a@^1']))
  await project.upgrade({noSetup: true})
  expect(manifestOf(project)).toEqual({dependencies: {a: '^2', c: '^1'}, devDependencies: {b: '^2'}})
})

test('an adopted project gets only what the lists change later', async () => {
  const project = bareProject(listing(['absent@^1', 'bare', 'low@^2']))
  project.write('app/package.json', '{"dependencies": {"bare": "^0.1.0", "low": "^1"}}')
  expect((await adopt(project.at('app'), {template: project.at('tpl')})).ok).toBe(true)
  expect(await relist(project, ['absent@^1', 'bare', 'low@^2', 'new@^1'])).not.toContain('looked up')
  expect(manifestOf(project).dependencies).toEqual({bare: '^0.1.0', low: '^1', new: '^1'})
})

describe('an entry with no range', () => {
  async function withRegistry(main) {
    const project = bareProject(listing(main))
    const registry = await startRegistry(project)
    project.write('tpl/standard/.npmrc', registry.npmrc)
    registry.publish('a', '1.2.0')
    registry.publish('a', '2.0.0-rc.1', {tag: 'next'})
    return {project, registry}
  }

  test("is looked up once, with the template's .npmrc, and again when its tag changes", async () => {
    const {project, registry} = await withRegistry(['@acme/a'])
    await project.upgrade()
    registry.publish('a', '1.3.0')
    registry.requests.length = 0
    await project.upgrade()
    expect([manifestOf(project).dependencies, registry.requests]).toEqual([{'@acme/a': '^1.2.0'}, []])
    expect(await relist(project, ['@acme/a@next'])).toContain('@acme/a@next must be looked up')
    expect(manifestOf(project).dependencies).toEqual({'@acme/a': '^1.2.0'})
    await project.upgrade()
    expect(manifestOf(project).dependencies).toEqual({'@acme/a': '^2.0.0-rc.1'})
    await relist(project, [])
    expect(manifestOf(project)).toEqual({})
  })

  test('takes the newest version that runs on this Node, and a path gets its name', async () => {
    const {project, registry} = await withRegistry([])
    project.write('local/package.json', '{"name": "near", "version": "1.0.0"}')
    project.write('tpl/config.yml', listing(['@acme/a', `file:${project.at('local')}`]))
    registry.publish('a', '3.0.0', {engines: {node: '>=999'}})
    await project.upgrade()
    expect(manifestOf(project).dependencies).toEqual({'@acme/a': '^1.2.0', near: `file:${project.at('local')}`})
    expect((await project.upgrade({dryRun: true})).notices).toEqual([])
  })

  test.each([
    ['@acme/none', '"look up @acme/none" failed'],
    ['@acme/a@beta', 'no version of @acme/a with the tag "beta"'],
    ['--force', '"--force" is not a package'],
  ])('such as %s stops the run before it writes', async (entry, said) => {
    expect(await (await withRegistry([entry])).project.error()).toContain(said)
  })
})

describe('where an earlier release let npm write the ranges', () => {
  const WRITTEN = {bare: '^4.0.0', exact: '^1.0.0', ranged: '^1.2.0', twice: '^5.9.3'}
  const LIST = ['bare', 'exact@1.0.0', 'ranged@^1.0.0', 'twice@^5.9.0']

  async function released() {
    const project = await made(LIST, {'standard/package.json': '{"dependencies": {"twice": "^5.9.0"}}'})
    const records = Object.entries(WRITTEN).map(([name, value]) =>
      JSON.stringify({setupKey: ['dependencies', name], value}),
    )
    project.edit('app/meta/ns.lock', /(?:^\{"listedKey".*\n)+/m, `${records.join('\n')}\n`)
    change(project, {dependencies: WRITTEN})
    return project
  }

  test('none changes, even once the template has them in its package.json alone', async () => {
    const project = await released()
    expect([await project.findings(), await relist(project, LIST)]).toEqual([[], ''])
    expect(await relist(project, ['bare', 'exact@1.0.0', 'ranged@^1.1.0'])).toBe('')
    expect([manifestOf(project).dependencies, await project.findings()]).toEqual([WRITTEN, []])
  })

  test('a raised minimum reaches a lower pin, though npm had written a higher range', async () => {
    const project = await released()
    change(project, {dependencies: {...WRITTEN, ranged: '1.0.0'}})
    expect(await relist(project, ['bare', 'exact@1.0.0', 'ranged@^1.1.0'])).toContain('from your 1.0.0 to ^1.1.0')
  })

  test('each still follows a change that excludes it, and goes when it is dropped', async () => {
    const project = await released()
    project.write('tpl/standard/package.json', '{}')
    await relist(project, ['exact@1.0.1', 'ranged@~1.1.0'])
    expect(manifestOf(project).dependencies).toEqual({exact: '1.0.1', ranged: '~1.1.0'})
  })
})
