import fs from 'node:fs'
import {expect, test} from 'vitest'
import {CONFIG, generated, Project, SETTINGS} from '../support/project'

const withSetup = (sequence) => ({'config.yml': `${CONFIG}setupSequence: ${JSON.stringify(sequence)}\n`})
const GIT_INIT = withSetup({preCommands: [{file: 'git', arguments: ['init', '$codeDir']}]})
const NEW = ['new', 'app', '-t', 'tpl']

/** Puts a program on the path that notes how it was called. */
function fakeManager(project, name) {
  const script = `#!/bin/sh\necho "$@" >> ${project.at('calls')}`
  project.write(`bin/${name}`, script)
  fs.chmodSync(project.at(`bin/${name}`), 0o755)
  project.env.PATH = `${project.at('bin')}:${project.env.PATH}`
}

test('inside a repository setup leaves no second one, and outside it makes one', () => {
  const project = new Project(GIT_INIT)
  project.ns(['new', 'alone', '-t', 'tpl'])
  project.git('.', 'init')
  project.ns(NEW)
  expect([project.exists('alone/.git'), project.exists('app/.git'), project.exists('app/main.ts')]).toEqual([
    true,
    false,
    true,
  ])
})

test("setup sees none of git's variables from a hook", () => {
  const project = new Project(
    withSetup({preCommands: [{file: 'sh', arguments: ['-c', 'mkdir "$0"; env > "$0/env"', '$codeDir']}]}),
  )
  Object.assign(project.env, {GIT_DIR: 'x', GIT_INDEX_FILE: 'x', GIT_WORK_TREE: 'x', GIT_AUTHOR_NAME: 'me'})
  project.ns(NEW)
  expect(project.read('app/env').match(/^GIT_(?:DIR|INDEX_FILE|WORK_TREE|AUTHOR_NAME)/gm)).toEqual(['GIT_AUTHOR_NAME'])
})

test("the commands of setup see the .npmrc files above the code base, and leave a workspace's install to it", () => {
  const script = 'mkdir -p "$0/node_modules"; touch "$0/yarn.lock"; cp "$NPM_CONFIG_USERCONFIG" "$0/seen"'
  const project = new Project(
    withSetup({preCommands: [{file: 'sh', arguments: ['-c', script, '$codeDir']}], mainInstallation: ['a@^1']}),
  )
  project.writeAll('.', {
    'package.json': '{"workspaces": ["app"]}',
    'yarn.lock': '',
    '.npmrc': 'own-key=1\ncafile=ca.pem\n',
  })
  expect(project.ns(NEW).output).toContain('Run yarn install.')
  expect(project.read('app/seen')).toContain(`own-key=1\ncafile=${project.at('ca.pem')}`)
  expect([project.exists('app/node_modules'), project.exists('app/yarn.lock')]).toEqual([false, false])
})

test.each(['npm:x@.', 'npm:x@..', 'npm:.', 'npm:x@file:.', 'npm:https://github.com/a/b', 'npm:x@a/b', 'npm:x@npm:y'])(
  '%s does not reach npm',
  (source) => {
    const project = new Project()
    fakeManager(project, 'npm')
    expect(project.ns(['new', 'app', '-t', source])).toMatchObject({
      code: 2,
      output: expect.stringContaining('is not npm:name'),
    })
    expect(project.exists('calls')).toBe(false)
  },
)

test("formatters in a fetched template's sample settings need --trust", () => {
  const project = new Project({'sample.ns.yml': `formatters: {'*.ts': [sed, s/one/uno/]}\n${SETTINGS}`})
  project.git('tpl', 'init')
  project.commit('tpl')
  const args = ['new', 'app', '-t', `git+file://${project.at('tpl')}`]
  expect(project.ns([...args, '--dry-run'])).toMatchObject({code: 2, output: expect.stringContaining('sed s/one/uno/')})
  expect(project.ns([...args, '--trust']).code).toBe(0)
  expect(project.read('app/main.ts')).toContain('const uno')
})

test("git's local excludes hide extra files, and nothing else", async () => {
  const project = await generated()
  project.git('app', 'init')
  project.writeAll('.', {
    'app/.git/info/exclude': '*.log\nmain.ts\n',
    excludes: '*.tmp\n',
    'app/pages/.gitignore': '!kept.log\n',
  })
  project.git('app', 'config', 'core.excludesFile', project.at('excludes'))
  project.writeAll('app', {'a.log': '', 'a.tmp': '', 'pages/kept.log': ''})
  project.edit('app/main.ts', 'one = 1', 'one = 100')
  expect(await project.findings()).toEqual(['edited main.ts', 'extra pages/.gitignore', 'extra pages/kept.log'])
})

test.each([
  ['every file', 0o755, ['meta/ns.lock', 'main.ts', 'meta/template/standard/main.ts.hbs']],
  ['no file', 0o644, ['run.sh', 'meta/template/standard/run.sh']],
])('where %s shows the executable bit, the lock keeps what it had', async (_name, mode, files) => {
  const project = new Project({'standard/run.sh': 'echo\n'})
  fs.chmodSync(project.at('tpl/standard/run.sh'), 0o755)
  await project.upgrade()
  for (const file of files) fs.chmodSync(project.at(`app/${file}`), mode)
  const before = project.snapshot()
  expect(await project.findings()).toEqual([])
  await project.generate()
  expect(project.snapshot()).toEqual(before)
})

test('a nested .gitignore takes back a folder, as in git', async () => {
  const project = await generated()
  project.writeAll('app', {'.gitignore': 'build/\n*.log\n.gitignore\n', 'pages/.gitignore': '!build/\n'})
  project.writeAll('app', {'build/a': '', 'pages/build/a': '', 'pages/build/a.log': '', 'pages/build/deep/b': ''})
  expect(await project.findings()).toEqual(['extra pages/build/a', 'extra pages/build/deep/b'])
})
