import path from 'node:path'
import {expect, test} from 'vitest'
import {run} from '../support/programs'
import {NS_YML, Project, ROOT} from '../support/project'

const AWKWARD = 'It\'s "quoted" */ `${x}` <%= y %> \\'

async function made(template) {
  const project = new Project()
  await run(project.root, ['ns', 'new', 'app', '-t', template, '-y'])
  expect(project.exists('app/.git')).toBe(true)
  return {project, inApp: (...command) => run(project.at('app'), command)}
}

test('ts-package is made with its real setup, takes a module, builds and passes its tests', async () => {
  const {project, inApp} = await made('ts-package')
  project.fill('app/src/modules/greet.ts', 'imports', 'export const mine = 42')
  await inApp(
    'ns',
    'settings',
    '--set',
    `static.module.delete.specs.summary=${AWKWARD}`,
    '--set',
    'static.module.delete.slug=a/b',
  )
  await inApp('ns', 'generate')
  await inApp('npm', 'ci')
  await inApp('npm', 'run', 'typecheck')
  await inApp('npm', 'run', 'build')
  expect(await inApp('npm', 'test')).toContain('2 passed')
  expect(await inApp('node', '--eval', "import('app').then((app) => console.log(app.greet(app.mine)))")).toBe(
    'Hello, 42!',
  )
  await inApp('ns', 'test')
})

test('oclif-cli is made with its real setup, takes a command, builds and passes its tests', async () => {
  const {project, inApp} = await made('oclif-cli')
  const flags = [
    {name: 'dry-run', type: 'boolean'},
    {name: 'count', type: 'integer', char: 'c', default: 2, description: AWKWARD},
  ]
  const command = {
    slug: 'config/set',
    specs: {summary: AWKWARD, args: [{name: 'key', required: true, options: ['a', 'b']}], flags},
  }
  project.write(
    NS_YML,
    project.read(NS_YML).replace('  command:\n', () => `  command:\n    flags: ${JSON.stringify(command)}\n`),
  )
  project.fill('app/src/commands/hello.ts', 'run', 'this.log(flags.loud ? args.name.toUpperCase() : args.name)')
  await inApp('ns', 'generate')
  expect(await inApp('npm', 'test')).toContain('2 passed')
  expect(await inApp('node', 'bin/run.js', 'hello', '-l')).toBe('WORLD')
  expect(JSON.parse(await inApp('node', 'bin/run.js', 'config', 'set', 'a', '--dry-run'))).toEqual({
    args: {key: 'a'},
    flags: {'dry-run': true, count: 2},
  })
  expect((await inApp('node', 'bin/run.js', 'config', 'set', '--help')).replaceAll('\u2060', '')).toContain(AWKWARD)
  await inApp('ns', 'test')
})

test('oclif-cli with no commands compiles, and shows its help', async () => {
  const {inApp} = await made('oclif-cli')
  await inApp('ns', 'settings', '--unset', 'static.command.hello')
  await inApp('ns', 'generate')
  await inApp('npm', 'test')
  expect(await inApp('node', 'bin/run.js', '--help')).toContain('USAGE')
})

test.each(
  ['ts-package', 'oclif-cli', 'stack'].flatMap((template) => ['biome', 'eslint'].map((lint) => [template, lint])),
)('a new %s with %s passes its tests, its linter and its format check at once', async (template, lint) => {
  const project = new Project()
  const inApp = (...command) => run(project.at('app'), command)
  const scenario = path.join(ROOT, 'templates-sample', template, `scenarios/${lint}.yml`)
  await run(project.root, ['ns', 'new', 'app', '-t', template, '--ns', scenario])
  for (const script of ['test', 'lint', 'format:check']) await inApp('npm', 'run', script)
  await inApp('ns', 'test')
  await inApp('ns', 'settings', '--set', 'general.lint=none')
  await inApp('ns', 'generate')
  expect(project.read('app/package.json')).not.toMatch(/biome|eslint|prettier/)
  expect(
    ['biome.json', 'eslint.config.js', '.prettierrc.json'].filter((file) => project.exists(`app/${file}`)),
  ).toEqual([])
})
