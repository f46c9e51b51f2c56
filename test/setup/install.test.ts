import fs from 'node:fs'
import {execa} from 'execa'
import {expect, test} from 'vitest'
import {bareProject, BIN, messagesOf, ROOT} from '../support/project'
import {startRegistry} from '../support/registry'

const CONFIG = 'setupSequence: {install: true, postCommands: [{file: sh, arguments: [-c, "echo after >> ../log"]}]}'

/** A template that installs with the real npm. `prepare` is a shell script. */
async function installing(prepare = 'echo install >> ../log', files = {}) {
  const project = bareProject(CONFIG, {'standard/a.txt': 'one\n', ...files})
  const registry = await startRegistry(project)
  for (const version of ['1.0.0', '2.0.0']) registry.publish('a', version)
  project.write('tpl/standard/.npmrc', registry.npmrc)
  const wants = (keys) =>
    project.write(
      'tpl/standard/package.json',
      JSON.stringify({scripts: {prepare}, dependencies: {'@acme/a': '^1.0.0'}, ...keys}),
    )
  wants({})
  return {project, wants, log: () => project.read('log').trim().split('\n')}
}

const SECOND = {dependencies: {'@acme/a': '^2.0.0'}}

test('the install runs before the commands, for a new code base and when the dependencies change', async () => {
  const {project, wants, log} = await installing()
  expect((await project.upgrade()).changes).toContainEqual({action: 'create', path: 'package-lock.json'})
  wants({description: 'other'})
  expect(messagesOf(await project.upgrade())).toBe('')
  expect(log()).toEqual(['install', 'after', 'after'])
  const before = project.bytes('app/package-lock.json')
  wants(SECOND)
  await project.upgrade()
  expect(project.read('app/node_modules/@acme/a/index.js')).toContain('2.0.0')
  expect(messagesOf(await project.undo())).toContain('Run npm install.')
  expect(project.bytes('app/package-lock.json')).toEqual(before)
})

test('what a script of the install makes is no extra file, and no upgrade deletes it', async () => {
  const {project} = await installing('touch made')
  await project.upgrade()
  await project.upgrade()
  expect([project.exists('app/made'), await project.findings()]).toEqual([true, []])
})

test('a failed install leaves no new code base, and in a folder with files only those', async () => {
  const {project} = await installing('touch made; echo the reason; exit 1')
  const error = await project.error()
  expect(error).toMatch(/"npm install" failed[^]*the reason[^]*The run was reversed/)
  expect(fs.readdirSync(/now in (\S+)\. /.exec(error)[1])).toEqual(['made'])
  project.write('app/mine.txt', 'mine')
  await project.tryGenerate({template: project.at('tpl')})
  expect(fs.readdirSync(project.at('app'))).toEqual(['made', 'mine.txt'])
})

test('a failed install reverses the upgrade and the lock file, and leaves the earlier run to undo', async () => {
  const {project, wants} = await installing()
  await project.upgrade()
  const read = () =>
    ['a.txt', 'package.json', 'package-lock.json', 'meta/ns.lock'].map((file) => project.read(`app/${file}`))
  const before = read()
  wants({...SECOND, scripts: {prepare: 'exit 1'}})
  project.write('tpl/standard/a.txt', 'two\n')
  expect((await project.tryGenerate({template: project.at('tpl')})).error.message).toContain('reversed')
  expect(read()).toEqual(before)
  await project.undo()
  expect(['a.txt', 'package-lock.json'].filter((file) => project.exists(`app/${file}`))).toEqual([])
})

test.each([
  ['a.txt', 'echo mine >> a.txt'],
  ['package.json', 'npm pkg set description=mine'],
])('an edit of %s during an install that fails is kept', async (file, edit) => {
  const {project} = await installing(`${edit}; exit 1`)
  const {error} = await project.tryGenerate({template: project.at('tpl')})
  expect([error.message, project.read(`app/${file}`)]).toEqual([
    expect.stringContaining(`since ${file} changed`),
    expect.stringContaining('mine'),
  ])
})

test('after a kill during the install, test says that the run is pending, and the next one reverses it', async () => {
  const {project, wants, log} = await installing()
  await project.upgrade()
  const before = project.read('app/package-lock.json')
  const killed = async () => {
    wants({...SECOND, scripts: {prepare: 'kill -9 $(cat ../pid)'}})
    project.write('tpl/standard/a.txt', 'two\n')
    const running = execa(process.execPath, [BIN, 'generate', 'app', '-t', 'tpl'], {cwd: project.root, reject: false})
    project.write('pid', String(running.pid))
    expect((await running).signal).toBe('SIGKILL')
    expect(await project.findings()).toEqual(['conflict meta/.ns'])
  }
  await killed()
  expect(messagesOf(await project.generate())).toContain('during its install was reversed')
  expect([project.read('app/a.txt'), project.read('app/package-lock.json'), log()]).toEqual([
    'one\n',
    before,
    ['install', 'after'],
  ])

  await killed()
  project.write('app/a.txt', 'mine\n')
  expect(messagesOf(await project.generate())).toMatch(
    /a.txt changed afterwards. To finish, run:\n +npm install\n.*echo after/,
  )
  expect(await project.findings()).toEqual(['edited a.txt'])
})

test('with conflict markers left, ns gives the command', async () => {
  const {project, wants} = await installing()
  await project.upgrade({noSetup: true})
  project.writeAll('.', {'app/a.txt': 'mine\n', 'tpl/standard/a.txt': 'two\n'})
  wants({...SECOND, packageManager: 'pnpm@10.0.0'})
  const result = await project.tryGenerate({template: project.at('tpl'), conflicts: 'markers'})
  expect([messagesOf(result), project.exists('log')]).toEqual([expect.stringContaining('Run pnpm install.'), false])
})

test('a package of a workspace is looked up with the .npmrc above it, and left to the workspace to install', async () => {
  const project = bareProject("setupSequence: {mainInstallation: ['@acme/a']}")
  const registry = await startRegistry(project)
  registry.publish('a', '1.0.0')
  project.writeAll('.', {'package.json': '{"workspaces": ["app"]}', '.npmrc': registry.npmrc})
  expect(messagesOf(await project.upgrade())).toContain('Run npm install.')
  expect(project.read('app/package.json')).toContain('"@acme/a": "^1.0.0"')
  expect(['node_modules', 'app/node_modules'].filter((folder) => project.exists(folder))).toEqual([])
})

test('a new code base is formatted by the formatter that it installs, in the same run', async () => {
  const write =
    "require('fs').mkdirSync(process.argv[1]); require('fs').writeFileSync(process.argv[1] + '/setup.js', process.argv[2])"
  const config = (text) =>
    JSON.stringify({
      dirs: {custom: 'own'},
      setupSequence: {install: true, preCommands: [{file: 'node', arguments: ['-e', write, '$codeDir', text]}]},
    })
  const project = bareProject(config("f('a')"), {
    'sample.ns.yml': 'packTemplate:   true\n',
    'standard/package.json': JSON.stringify({devDependencies: {prettier: `file:${ROOT}/node_modules/prettier`}}),
    'standard/.npmrc': 'audit=false\nignore-scripts=true\n',
    'standard/a.js.hbs': "f('a')\n{{customStart r}}\ng('b')\n{{customEnd r}}\n",
    'standard/own/once.js': "f('a')\n",
  })
  await project.upgrade()
  expect(['a.js', 'own/once.js', 'setup.js'].map((file) => project.read(`app/${file}`).split('\n')[0])).toEqual(
    Array(3).fill('f("a");'),
  )
  expect([project.read('app/a.js'), project.read('app/meta/ns.yml')]).toEqual([
    expect.stringContaining('g("b");'),
    'packTemplate: true\n',
  ])
  project.remove('app/node_modules')
  expect(await project.findings()).toEqual([])

  project.write('tpl/config.yml', config("f('later')"))
  await project.upgrade()
  expect(project.read('app/setup.js')).toContain('later')
  await project.undo()
  await project.undo()
  expect(Object.keys(project.snapshot())).toEqual(['meta'])
})
