import fs from 'node:fs'
import path from 'node:path'
import {expect, test} from 'vitest'
import {run} from '../support/programs'
import {NS_YML, Project, ROOT} from '../support/project'

const FORMATTERS = {
  Prettier: {install: 'prettier@3', write: ['prettier', '--write', '.'], check: ['prettier', '--check', '.']},
  Biome: {
    install: '@biomejs/biome@2',
    init: ['biome', 'init'],
    write: ['biome', 'format', '--write', '.'],
    check: ['biome', 'format', '.'],
  },
}

test.each([
  ['Prettier', 'oclif-cli', 'command', 'hello', 'run'],
  ['Biome', 'ts-package', 'module', 'greet', 'imports'],
])('with %s, a project from %s lives through its first week', async (name, template, type, first, region) => {
  const formatter = FORMATTERS[name]
  const project = new Project()
  const inApp = (...command) => run(project.at('app'), command)
  const npx = (command) => inApp('npx', '--no', '--', ...command)
  const git = (...args) => project.git('app', ...args)
  const [folder, tests] = [`src/${type}s`, `test/${type}s`]
  const expectSound = async () => {
    await inApp('ns', 'test')
    await npx(formatter.check)
    project.commit('app')
  }

  // A project, all formatted.
  fs.cpSync(path.join(ROOT, 'templates-sample', template), project.at('template'), {recursive: true})
  await run(project.root, ['ns', 'new', 'app', '-t', 'template', '-y'])
  await inApp('npm', 'install', '--save-dev', formatter.install)
  if (formatter.init) await npx(formatter.init)
  project.fill(`app/${folder}/${first}.ts`, region, "console.error('mine')")
  const copy = project.snapshot('app/meta/template')
  await npx(formatter.write)
  expect(project.snapshot('app/meta/template')).toEqual(copy)
  git('checkout', '-b', 'trunk')
  await expectSound()

  // Files of one's own, a changed setting, and a move.
  project.writeAll('app', {'.nvmrc': '20\n', 'docs/notes.md': '# Notes\n'})
  await inApp('ns', 'settings', '--set', `static.${type}.${first}.specs.summary=It's another summary`)
  await inApp('ns', 'generate')
  await expectSound()
  git('mv', `${folder}/${first}.ts`, `${folder}/moved.ts`)
  await inApp('ns', 'check', '--fix')
  await inApp('ns', 'generate')
  expect(fs.readdirSync(project.at(`app/${tests}`))).toEqual(['moved.test.ts'])
  await expectSound()

  // Two branches, each with an instance. Where git conflicts, both sides are kept.
  const settings = project.read(NS_YML)
  const withInstances = (...keys) =>
    settings.replace(
      `  ${type}:\n`,
      (line) => line + keys.map((key) => `    ${key}:\n      specs:\n        summary: Is ${key}.\n`).join(''),
    )
  for (const branch of ['alpha', 'beta']) {
    git('checkout', '-b', branch, 'trunk')
    project.write(NS_YML, withInstances(branch))
    await inApp('ns', 'generate')
    await expectSound()
  }
  git('merge', 'alpha')
  const conflicted = git('diff', '--name-only', '--diff-filter=U').stdout.trim().split('\n')
  expect(conflicted).not.toContain('meta/ns.lock')
  for (const file of conflicted) project.edit(`app/${file}`, /^(?:<{7} .*|={7}|>{7} .*)\n/gm, '')
  project.write(NS_YML, withInstances('alpha', 'beta'))
  await inApp('ns', 'generate')
  await expectSound()
  expect(project.read('app/README.md').match(/Is \w+\./g)).toEqual(['Is alpha.', 'Is beta.'])

  // An upgrade, and a clone with nothing installed.
  for (const file of fs.readdirSync(project.at('template/static'))) {
    fs.appendFileSync(project.at(`template/static/${file}`), "\nexport const upgraded = {to: 'two'}\n")
  }
  await inApp('ns', 'generate', '-t', '../template', '--noSetup')
  expect(project.read(`app/${folder}/moved.ts`)).toMatch(/console.error\("mine"\);[^]*upgraded = { to: "two" };/)
  await expectSound()
  expect(await inApp('npm', 'test')).toContain('3 passed')
  project.git('.', 'clone', 'app', 'clone')
  expect(await run(project.at('clone'), ['ns', 'test'], {env: {NS_CACHE_DIR: project.at('cache')}})).not.toContain(
    'note',
  )
})
