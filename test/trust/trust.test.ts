import {describe, expect, test} from 'vitest'
import {addSetting, CONFIG, NS_YML, SOURCE, withPrettier} from '../support/project'
import {Publisher} from '../support/publishing'

const marking = (project) =>
  `require('fs').writeFileSync(${JSON.stringify(project.at('ran'))}, '')\nmodule.exports = {}\n`
const UPGRADE = {template: undefined, upgrade: true}

/** A project with Prettier, from a fetched template that nobody has trusted. */
async function untrusted(files = {}) {
  const project = new Publisher({'standard/.prettierignore': '/meta\n', ...files})
  project.release()
  await project.generate({template: project.url()})
  withPrettier(project)
  return project
}

test('init needs trust even in a run that has no use for it', async () => {
  const project = new Publisher({'general/init.js': 'exports.init = () => ({})'})
  project.release()
  expect(await project.error({template: project.url(), noSetup: true})).toMatch(/general\/init.js\n.*--trust/)
})

test('an install needs trust, unless the run has no setup', async () => {
  const project = new Publisher({
    'config.yml': `${CONFIG}setupSequence: {install: true}`,
    'standard/package.json': '{}',
  })
  project.release()
  expect(await project.error({template: project.url()})).toMatch(/install.*\n.*--trust/)
  await project.generate({template: project.url(), noSetup: true})
})

test('an upgrade that brings nothing new runs no command, and needs no trust', async () => {
  const project = new Publisher({'helpers/a.js': 'exports.a = () => 1'})
  const command = {file: 'node', arguments: ['-e', marking(project)]}
  project.release('v1.0.0', {
    'config.yml': `${CONFIG}setupSequence: ${JSON.stringify({install: true, preCommands: [command], postCommands: [command]})}`,
  })
  await project.generate({template: project.url(), trust: true})
  project.remove('ran')
  expect(await project.generate(UPGRADE)).toMatchObject({changes: [], notices: []})
  expect(project.exists('ran')).toBe(false)
  project.release('v2.0.0', {'standard/new.txt': ''})
  expect(await project.error(UPGRADE)).toContain('helpers/a.js')
})

describe("a formatter's configuration", () => {
  test.each([
    ['prettier.config.cjs', 'module.exports = {}'],
    ['deep/.prettierrc.mjs', 'export default {}'],
    ['.prettierrc', 'plugins: [./a.js]'],
    ['.prettierrc.json', '"./a.js"'],
    ['.prettierrc.json', '{"\\u0070lugins": ["./a.js"]}'],
    ['.prettierrc.json.hbs', '{"plu{{! }}gins": ["./a.js"]}'],
    ['.prettierrc.toml', 'parser = "./a.js"'],
    ['package.json', '{"prettier": {"plugins": ["./a.js"]}}'],
    ['biome.json', '{"plugins": ["a.grit"]}'],
    ['dprint.json', '{"extends": "other.json"}'],
    ['.pnp.cjs', ''],
  ])('%s with %s needs trust', async (file, text) => {
    const project = await untrusted()
    project.release(undefined, {[`standard/${file}`]: text})
    for (const dryRun of [true, false]) {
      expect(await project.error({...UPGRADE, dryRun})).toContain(
        `${file.replace('.hbs', '')}, which a formatter would load`,
      )
    }
  })

  test('that is plain data needs none, and one that was trusted needs it again only when it changes', async () => {
    const project = await untrusted()
    project.release(undefined, {
      'standard/.prettierrc': '{"overrides": [{"files": "*.x", "options": {"parser": "json"}}]}',
    })
    await project.generate(UPGRADE)
    project.release(undefined, {'standard/a/prettier.config.cjs': 'module.exports = {}'})
    await project.generate({...UPGRADE, trust: true})
    project.release(undefined, {'standard/new.txt': ''})
    await project.generate(UPGRADE)
  })

  test('that is switched off still needs trust', async () => {
    const project = await untrusted()
    project.release(undefined, {
      'config.yml': `${CONFIG}files: {prettier.config.cjs: {when: general.on}}`,
      'standard/prettier.config.cjs': '',
    })
    expect(await project.error(UPGRADE)).toContain('--trust')
  })

  test('in the copy of the template is not loaded when somebody edits the copy', async () => {
    const project = await untrusted()
    project.release(undefined, {'prettier.config.cjs': marking(project)})
    await project.generate(UPGRADE)
    project.edit('app/meta/template/standard/main.ts.hbs', /\n$/, '')
    await project.findings()
    expect(project.exists('ran')).toBe(false)
  })
})

test.each([
  [
    'a configuration imports',
    {
      'prettier.config.cjs': "module.exports = require('./shared')",
      'shared.js': "module.exports = require('./tools/deep.js')",
    },
  ],
  ['a formatter command starts', {}],
])('a change to a file that %s needs trust', async (_name, own) => {
  const project = await untrusted({'standard/tools/deep.js': 'module.exports = {}\n'})
  project.writeAll('app', own)
  if (!('shared.js' in own)) addSetting(project, "formatters: {'*.txt': [node, tools/deep.js]}")
  project.edit(SOURCE, 'one = 1', 'one = 2')
  project.release(undefined, {'standard/tools/deep.js': marking(project)})
  expect(await project.error(UPGRADE)).toContain('tools/deep.js, which a formatter would load')
  expect(project.exists('ran')).toBe(false)
})

test('a file that a later answer sends to node_modules waits for trust in that later run', async () => {
  const project = await untrusted()
  const rule = 'files: {tool.js: {when: general.on, to: pages/node_modules/a/index.js}}'
  project.release(undefined, {'config.yml': CONFIG + rule, 'standard/tool.js': marking(project)})
  await project.generate(UPGRADE)
  project.edit(NS_YML, 'general:', 'general:\n  on: true')
  expect(await project.error({template: undefined})).toMatch(/node_modules\/a\/index.js.*\n.*--trust/)
  await project.generate({trust: true})
  expect(project.exists('app/pages/node_modules/a/index.js')).toBe(true)
})
