import {load} from 'js-yaml'
import {expect, test} from 'vitest'
import {outdated, upgrade} from '../../src/index'
import {addSetting, FILE, messagesOf, NS_YML, SOURCE} from '../support/project'
import {Publisher} from '../support/publishing'

const CI = {
  'config.yml': 'name: ci\ngeneral: {runner: {default: linux}}\n',
  'standard/ci.yml.hbs': 'on: {{general.runner}}\n{{custom steps}}\n',
  'standard/.gitignore.hbs': 'reports\n',
  'general/packageInfo.json.hbs': '{"scripts": {"ci": "ci"}}',
}

async function withCi(more = {}, setting = '') {
  const project = new Publisher({
    'standard/.gitignore': 'dist\n',
    'standard/README.md': 'First\n',
    'general/packageInfo.json.hbs': '{"scripts": {"go": "go"}}',
  })
  project.release('v1.0.0')
  project.release('v1.0.0', {...CI, ...more}, {repository: 'ci'})
  await project.generate({template: `${project.url()}#semver:^1`})
  if (setting) addSetting(project, setting)
  const added = await project.generate({add: [`${project.url('ci')}#semver:^1`]})
  return {project, added}
}

test.each(['', 'packTemplate: true'])('an added template merges in, and a clone has it (%s)', async (setting) => {
  const {project, added} = await withCi({'standard/README.md': 'Second\n'}, setting)
  expect(messagesOf(added)).toMatch(/README.md: .*ci/)
  expect(project.read('app/.gitignore')).toBe('dist\nreports\n')
  expect(JSON.parse(project.read('app/package.json')).scripts).toEqual({go: 'go', ci: 'ci'})
  expect(load(project.read(NS_YML)).general.runner).toBe('linux')
  project.git('app', 'init')
  project.commit('app')
  project.git('.', 'clone', 'app', 'clone')
  project.remove('ci')
  expect(await project.findings('test', 'clone')).toEqual([])
  expect(project.ns(['status', 'clone']).output).toContain('ci')
})

test('each has a row, and is upgraded alone or with the others', async () => {
  const {project} = await withCi()
  project.edit(SOURCE, 'version = 1', 'version = 2')
  project.release('v1.1.0')
  project.release('v2.0.0', {'standard/two.txt': 'two'}, {repository: 'ci'})
  const rows = (await outdated(project.at('app'))).results[0].versions
  expect(rows.map(({wanted, latest, isAdded}) => [wanted, latest, isAdded])).toEqual([
    ['v1.1.0', 'v1.1.0', undefined],
    ['v1.0.0', 'v2.0.0', true],
  ])
  expect((await upgrade(project.at('app'), {layer: ['ci'], to: 'latest'})).ok).toBe(true)
  expect([project.exists('app/two.txt'), project.read(FILE).includes('version = 1')]).toEqual([true, true])
  await upgrade(project.at('app'))
  expect([project.exists('app/two.txt'), project.read(FILE).includes('version = 2')]).toEqual([true, true])
  expect((await upgrade(project.at('app'), {layer: ['cj']})).error.message).toContain('ci')
})

test('-t keeps it, and removing it takes only what it alone gave', async () => {
  const {project} = await withCi({'standard/README.md': 'Second\n'})
  await project.upgrade()
  project.fill('app/ci.yml', 'steps', 'mine: 1')
  project.write('app/.gitignore', 'own\ndist\nreports\n')
  const {findings} = await project.generate({remove: ['ci']})
  expect(findings.map(({path}) => path)).toContain('ci.yml')
  expect(project.read('app/ci.yml')).toContain('mine: 1')
  expect([project.read('app/.gitignore'), project.read('app/README.md')]).toEqual(['own\ndist\n', 'First\n'])
  expect(JSON.parse(project.read('app/package.json')).scripts).toEqual({go: 'go'})
})

test('its setup runs under its own trust, and an undo takes it out again', async () => {
  const {project} = await withCi()
  const before = project.snapshot()
  project.release(
    'v1.0.0',
    {'config.yml': 'name: hooks\nsetupSequence: {postCommands: [{file: touch, arguments: [ran]}]}\n'},
    {repository: 'hooks'},
  )
  expect((await project.refusal({template: undefined, add: [project.url('hooks')]})).error.message).toContain('--trust')
  await project.generate({add: [project.url('hooks')], trust: true})
  project.remove('app/ran')
  await project.undo()
  expect(project.snapshot()).toEqual(before)
})

test('two branches that each add one are merged by git', async () => {
  const {project} = await withCi()
  project.git('app', 'init', '--initial-branch', 'main')
  project.commit('app')
  for (const name of ['docs', 'lint']) {
    project.release('v1.0.0', {'config.yml': `name: ${name}\n`, [`standard/${name}.txt`]: name}, {repository: name})
    project.git('app', 'checkout', '-b', name, 'main')
    await project.generate({add: [project.url(name)]})
    project.commit('app')
  }
  expect(project.git('app', 'merge', 'docs').stdout).not.toContain('CONFLICT')
  await project.generate()
  expect([project.read('app/docs.txt'), project.read('app/lint.txt'), await project.findings()]).toEqual([
    'docs',
    'lint',
    [],
  ])
  const rows = (await outdated(project.at('app'))).results[0].versions
  expect(
    rows
      .map(({name}) => name)
      .slice(1)
      .sort(),
  ).toEqual(['ci', 'docs', 'lint'])
})

test("a template's rules for files leave the other's files alone", async () => {
  const project = new Publisher({
    'config.yml': 'files: {Dockerfile: {when: general.docker}, src: {to: app}}\n',
    'sample.ns.yml': '',
    ...{
      'standard/Dockerfile': 'first',
      'standard/docs/a.md': 'a',
      'standard/src/x.js': 'first',
      'standard/old.txt': '',
    },
  })
  await project.upgrade()
  project.writeAll('ci', {
    'config.yml': 'name: ci\nfiles: {docs/**: {when: general.site}, src: {to: tools}, old.txt: {when: false}}\n',
    ...{'standard/Dockerfile': 'second', 'standard/docs/b.md': 'b', 'standard/src/x.js': 'second'},
  })
  await project.generate({add: [project.at('ci')]})
  const files = ['Dockerfile', 'docs/a.md', 'docs/b.md', 'app/x.js', 'tools/x.js', 'old.txt']
  expect(files.map((file) => project.exists(`app/${file}`) && project.read(`app/${file}`))).toEqual([
    'second',
    'a',
    false,
    'first',
    'second',
    false,
  ])
  expect(await project.findings()).toEqual([])
})

test('two questions of one name that no answer suits are an error', async () => {
  const {project} = await withCi()
  project.write('other/config.yml', 'name: other\ngeneral: {runner: {type: boolean}}\n')
  expect(await project.error({template: undefined, add: [project.at('other')]})).toContain(
    'ci and other both ask "runner"',
  )
})

test('what the project had before a template brought the same stays when that is removed', async () => {
  const project = new Publisher({
    'standard/.gitignore': 'dist\n',
    'general/packageInfo.json.hbs': '{"scripts": {"go": "go"}}',
  })
  await project.upgrade()
  const own = {
    '.gitignore': '.env\ndist\n',
    LICENSE: 'MIT\n',
    'package.json': '{"scripts": {"go": "go", "ci": "ci"}}\n',
  }
  project.writeAll('app', own)
  project.writeAll('ci', {...CI, 'standard/.gitignore.hbs': '.env\nreports\n', 'standard/LICENSE': 'MIT\n'})
  await project.generate({add: [project.at('ci')]})
  expect(project.read('app/.gitignore')).toBe('.env\nreports\ndist\n')
  await project.upgrade()
  await project.generate({remove: ['ci']})
  for (const [file, text] of Object.entries(own)) expect(project.read(`app/${file}`)).toBe(text)
  expect([project.exists('app/ci.yml'), project.record().earlier]).toEqual([false, undefined])
})
