import fs from 'node:fs'
import {afterAll, beforeAll, expect, test} from 'vitest'
import {Box} from '../support/box'
import {run} from '../support/programs'
import {bareProject} from '../support/project'
import {startRegistry} from '../support/registry'

const npmrc = ({npmrc: text}) => ({'standard/.npmrc': text})
const yarnrc = ({url}) => ({
  'standard/.yarnrc.yml': JSON.stringify({
    npmRegistryServer: `${url}default/`,
    npmScopes: {acme: {npmRegistryServer: url}},
    unsafeHttpWhitelist: ['127.0.0.1'],
  }),
})

const MANAGERS = {
  npm: {program: 'npm', lock: 'package-lock.json', config: npmrc, frozen: ['ci']},
  'pnpm 10': {
    spec: 'pnpm@10',
    program: 'pnpm',
    lock: 'pnpm-lock.yaml',
    config: npmrc,
    frozen: ['install', '--frozen-lockfile'],
  },
  'pnpm 12': {
    spec: 'pnpm@12',
    program: 'pnpm',
    lock: 'pnpm-lock.yaml',
    config: npmrc,
    frozen: ['install', '--frozen-lockfile'],
  },
  'Yarn 1': {
    spec: 'yarn@1',
    program: 'yarn',
    lock: 'yarn.lock',
    config: npmrc,
    frozen: ['install', '--frozen-lockfile'],
  },
  'Yarn Berry': {
    spec: '@yarnpkg/cli-dist@4',
    program: 'yarn',
    lock: 'yarn.lock',
    config: yarnrc,
    frozen: ['install', '--immutable'],
  },
  Bun: {spec: 'bun@1', program: 'bun', lock: 'bun.lock', config: npmrc, frozen: ['install', '--frozen-lockfile']},
}

const tools = new Box()
afterAll(() => tools.remove('.'))
beforeAll(async () => {
  for (const [name, {spec}] of Object.entries(MANAGERS).filter(([, {spec}]) => spec)) {
    tools.write(`${name}/package.json`, '{"allowScripts": {"bun": true, "pnpm": true}}')
    await run(tools.at(name), ['npm', 'install', spec])
  }
})

/** As in CI, where some managers refuse to change their lock file. Each keeps its cache in the project's folder. */
function envFor(name, project) {
  const home = project.at('home')
  fs.mkdirSync(home)
  return {
    PATH: `${tools.at(`${name}/node_modules/.bin`)}:${process.env.PATH}`,
    CI: 'true',
    HOME: home,
    XDG_DATA_HOME: home,
    XDG_CACHE_HOME: home,
  }
}

test.each(Object.keys(MANAGERS))('%s makes, upgrades and undoes a project with private packages', async (name) => {
  const {program, lock, config, frozen} = MANAGERS[name]
  const listing = (range) =>
    JSON.stringify({setupSequence: {mainInstallation: [`@acme/leaf@${range}`, '@acme/branch']}})
  const project = bareProject(listing('1.0.0'))
  const registry = await startRegistry(project)
  for (const version of ['1.0.0', '1.1.0']) for (const short of ['leaf', 'twig']) registry.publish(short, version)
  registry.publish('branch', '1.0.0', {dependencies: {'@acme/twig': '^1.0.0'}})
  const env = envFor(name, project)
  const inApp = (...command) => run(project.at('app'), command, {env})
  const pinned = {'@acme/twig': '1.0.0'}
  const manifest = {
    name: 'app',
    bin: {app: 'versions.js'},
    // pnpm would fetch itself for this key. Its workspace file names it as well.
    packageManager:
      program === 'pnpm' ? undefined : `${program}@${await run(project.root, [program, '--version'], {env})}`,
    scripts: {versions: 'node versions.js'},
    ...(program === 'yarn' ? {resolutions: pinned} : program !== 'pnpm' && {overrides: pinned}),
  }
  project.writeAll('tpl', {
    ...config(registry),
    ...(program === 'pnpm' && {'standard/pnpm-workspace.yaml': JSON.stringify({overrides: pinned})}),
    'standard/package.json': JSON.stringify(manifest),
    'standard/versions.js': `const branch = require('node:module').createRequire(require.resolve('@acme/branch'))
console.log('versions', require('@acme/leaf'), branch('@acme/twig'))\n`,
  })

  await run(project.root, ['ns', 'new', 'app', '-t', 'tpl'], {env})
  expect(await inApp(program, 'run', 'versions')).toContain('versions 1.0.0 1.0.0')
  expect(fs.readdirSync(project.at('app')).filter((file) => file.includes('lock'))).toEqual([lock])
  await inApp('ns', 'test')

  const before = project.read(`app/${lock}`)
  project.write('tpl/config.yml', listing('^1.1.0'))
  await inApp('ns', 'generate', '--upgrade')
  expect(await inApp(program, 'run', 'versions')).toContain('versions 1.1.0 1.0.0')
  await inApp(program, ...frozen)
  await inApp('ns', 'test')

  expect(await inApp('ns', 'undo')).toContain(`Run ${program} install.`)
  expect(project.read(`app/${lock}`)).toBe(before)
  expect(registry.requests.filter((request) => request.startsWith('default/@acme'))).toEqual([])
})

test.each([
  ['prettier', '^3', ['prettier', '--check', '.']],
  ['prettier', '^2', ['prettier', '--check', '.']],
  ['@biomejs/biome', '~2.2', ['biome', 'format', 'a.js']],
])("under Yarn's Plug'n'Play, %s %s formats a new project and its upgrade", async (formatter, range, check) => {
  const project = bareProject('setupSequence: {install: true}', {
    'sample.ns.yml': 'packTemplate: true\n',
    'standard/package.json': JSON.stringify({devDependencies: {[formatter]: range}}),
    'standard/.yarnrc.yml': 'nodeLinker: pnp\n',
    'standard/.prettierignore': '.pnp.*\n',
    'standard/a.js': "f('one ✔')\n",
  })
  const env = {
    ...envFor('Yarn Berry', project),
    YARN_NPM_REGISTRY_SERVER: await run(project.root, ['npm', 'config', 'get', 'registry']),
  }
  await run(project.root, ['ns', 'new', 'app', '-t', 'tpl'], {env})
  expect([project.exists('app/.pnp.cjs'), project.read('app/a.js')]).toEqual([true, 'f("one ✔");\n'])
  project.write('tpl/standard/a.js', "f('two ✔')\n")
  for (const command of [
    ['ns', 'generate', '--upgrade'],
    ['yarn', ...check],
    ['ns', 'test'],
  ]) {
    await run(project.at('app'), command, {env})
  }
  expect(project.read('app/a.js')).toBe('f("two ✔");\n')
})
