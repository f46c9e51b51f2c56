import {describe, expect, test} from 'vitest'
import {generate} from '../../src/index'
import {addSetting, generated, NS_YML, SETTINGS} from '../support/project'

const TEMPLATE = {
  'standard/list.ts.hbs': `top()
{{#each nsInfo.static.page}}

function {{@key}}() {
  shared()
  /* ns__custom_start {{@key}} */
/* ns__custom_end {{@key}} */
}
{{/each}}
end()
`,
  'standard/list.json.hbs':
    '[\n{{#each nsInfo.static.page}}\n  "{{@key}}"{{#unless @last}},{{/unless}}\n{{/each}}\n]\n',
}
const settingsWith = (names) => SETTINGS + names.map((name) => `    ${name}: {}\n`).join('')
const block = (name) =>
  `\nfunction ${name}() {\n  shared()\n  /* ns__custom_start ${name} */\nin${name}()\n/* ns__custom_end ${name} */\n}\n`

/** Each branch adds a page and writes in its region. The merge leaves the lock as git made it. */
async function mergedBranches(names, attributes) {
  const project = await generated(TEMPLATE)
  if (attributes !== undefined) project.write('app/meta/.gitattributes', attributes)
  project.git('app', 'init', '--initial-branch', 'main')
  project.commit('app')
  const start = project.read('app/list.ts')
  for (const name of names) {
    project.git('app', 'checkout', '-b', name, 'main')
    project.write(NS_YML, settingsWith([name]))
    await project.generate()
    project.fill('app/list.ts', name, `in${name}()`)
    project.commit('app')
  }
  for (const [index, name] of names.slice(0, -1).entries()) {
    if (index > 0) project.commit('app')
    project.git('app', 'merge', name)
  }
  project.write(NS_YML, settingsWith(names))
  const resolve = (kept) => {
    project.write('app/list.ts', start.replace('end()', `${kept.map(block).join('')}end()`))
    project.write('app/list.json', `${JSON.stringify(['home', ...kept], undefined, 2)}\n`)
  }
  return {project, resolve}
}

async function expectFresh(project, filled) {
  await project.generate()
  await generate(project.at('fresh'), {template: project.at('tpl'), ns: project.at(NS_YML)})
  for (const name of filled) project.fill('fresh/list.ts', name, `in${name}()`)
  for (const file of ['list.ts', 'list.json']) expect(project.read(`app/${file}`)).toBe(project.read(`fresh/${file}`))
  expect(project.read('app/meta/ns.lock')).toBe(project.read('fresh/meta/ns.lock'))
  expect(await project.findings()).toEqual([])
}

describe.each([
  ['as a union', undefined],
  ['with conflict markers', ''],
])('after git merged the lock %s', (_how, attributes) => {
  test.each([[['alpha']], [['beta']], [['alpha', 'beta']], [['beta', 'alpha']]])(
    'files resolved to %j become those of a fresh generation, with their custom code',
    async (kept) => {
      const {project, resolve} = await mergedBranches(['alpha', 'beta'], attributes)
      expect(project.read('app/meta/ns.lock').includes('<<<<<<<')).toBe(attributes === '')
      resolve(kept)
      await expectFresh(project, kept)
    },
  )
})

test('three branches merge alike', async () => {
  const {project, resolve} = await mergedBranches(['alpha', 'beta', 'gamma'])
  resolve(['gamma', 'alpha', 'beta'])
  await expectFresh(project, ['alpha', 'beta', 'gamma'])
})

test('a line that no branch generated is still an edit, and is kept', async () => {
  const {project, resolve} = await mergedBranches(['alpha', 'beta'])
  resolve(['beta', 'alpha'])
  project.edit('app/list.ts', 'top()', 'mine()\nshared()\ntop()')
  expect((await project.generate()).findings).toMatchObject([{kind: 'edited', path: 'list.ts'}])
  expect(project.read('app/list.ts')).toMatch(/mine\(\)\nshared\(\)\ntop[^]*inalpha[^]*inbeta/)
})

test('formatted files merge alike', async () => {
  const project = await generated({
    'standard/list.txt.hbs': 'top\n{{#each nsInfo.static.page}}\nhas {{@key}}\n{{/each}}\nend\n',
  })
  const formatters = "formatters: {'*.txt': [tr, a-z, A-Z]}"
  project.write('app/list.txt', project.read('app/list.txt').toUpperCase())
  project.git('app', 'init', '--initial-branch', 'main')
  project.commit('app')
  for (const names of [['alpha'], ['beta'], ['beta', 'alpha']]) {
    if (names.length === 1) project.git('app', 'checkout', '-b', names[0], 'main')
    else project.git('app', 'merge', 'alpha')
    if (names.length === 2) project.write('app/list.txt', 'TOP\nHAS HOME\nHAS ALPHA\nHAS BETA\nEND\n')
    project.write(NS_YML, settingsWith(names))
    addSetting(project, formatters)
    await project.generate()
    project.commit('app')
  }
  expect(project.read('app/list.txt')).toBe('TOP\nHAS HOME\nHAS BETA\nHAS ALPHA\nEND\n')
  expect(await project.findings()).toEqual([])
})
