import {spawnSync} from 'node:child_process'
import {expect, test} from 'vitest'
import {bareProject, BIN, messagesOf} from '../support/project'

const logging = (word, more = '') =>
  `{title: ${word}, file: sh, arguments: [-c, 'test -f made && echo "$0" >> ../log', '${word}']${more && `, ${more}`}}`
const configOf = (version, ...commands) =>
  `version: ${version}\nsetupSequence:\n  postCommands: [${commands.join(', ')}]\n`
const logOf = (project) => (project.exists('log') ? project.read('log').trim().split('\n') : [])
const FILES = {'standard/made.hbs': '{{config.version}}\n'}

function versioned(...commands) {
  const project = bareProject('', FILES)
  const at = (version, options) => {
    project.write('tpl/config.yml', configOf(version, ...commands))
    return project.tryGenerate({template: project.at('tpl'), ...options})
  }
  return {project, at}
}

test('commands run in the written code base, on their occasion, and only with setup', async () => {
  const {project, at} = versioned(
    logging('new', 'on: new'),
    logging('up', 'on: upgrade'),
    logging('both'),
    logging('never', 'prevent: __session.notWin__'),
  )
  await at(1)
  await project.generate()
  await at(2, {dryRun: true})
  await at(2, {noSetup: true})
  expect(logOf(project)).toEqual(['new', 'both'])
  await at(3)
  expect(logOf(project)).toEqual(['new', 'both', 'up', 'both'])
})

test('migrations run once, oldest first, in the upgrade that passes their version', async () => {
  const {project, at} = versioned(
    ...['1.10', '1.2.0', '1.0.0', '2'].map((version) => logging(version, `since: ${version}`)),
  )
  for (const version of ['1', '1.1', '2.0.0-beta.1']) await at(version)
  expect(logOf(project)).toEqual(['1.2.0', '1.10'])
  for (const version of ['2.0.0', '2.0.0', '3']) await at(version)
  expect(logOf(project)).toEqual(['1.2.0', '1.10', '2'])
})

test('a migration that a run skips is named, with a command line that works', async () => {
  const {project, at} = versioned(logging('move', 'since: 2.0.0'))
  await at(1)
  const notice = messagesOf(await at(2, {noSetup: true}))
  expect([notice, logOf(project)]).toEqual([expect.stringContaining('"move", for version 2.0.0, was not run'), []])
  spawnSync('sh', ['-c', notice.split('yourself: ')[1]])
  expect(logOf(project)).toEqual(['move'])
})

test('the version of another template starts no migration', async () => {
  const {project, at} = versioned(logging('move', 'since: 2.0.0'))
  await at('1\nname: first')
  expect([messagesOf(await at('2\nname: second')), logOf(project)]).toEqual([
    expect.stringContaining('another template'),
    [],
  ])
})

test('nothing runs in an upgrade that stops, or that leaves conflict markers', async () => {
  const {project, at} = versioned(logging('move', 'since: 2.0.0'))
  await at(1)
  project.write('app/made', 'mine\n')
  expect((await at(2)).ok).toBe(false)
  expect(messagesOf(await at(2, {conflicts: 'markers'}))).toContain('was not run, since there are conflicts')
  expect(logOf(project)).toEqual([])
})

test('a failure exits 2, leaves the files, and gives what is left to run; undo says what it leaves', async () => {
  const project = bareProject(
    configOf(1, logging('first'), '{title: bad, file: sh, arguments: [-c, "echo oops; exit 3"]}', logging('last')),
    FILES,
  )
  const {code, output} = project.ns(['new', 'app', '-t', 'tpl'])
  expect([code, project.read('app/made'), logOf(project)]).toEqual([2, '1\n', ['first']])
  expect(output).toMatch(/created made[^]*"bad" failed[^]*oops[^]*\(cd app && sh -c 'echo oops; exit 3'\)\n.*last\)/)
  expect(await project.findings()).toEqual([])
  expect(messagesOf(await project.undo())).toMatch(
    /"first" ran after that run, and ns undo does not reverse it.\n.*"bad"/,
  )
})

test('an answer stays one argument, a version keeps its spelling, and a command may run ns', async () => {
  const echo = `{file: sh, arguments: [-c, 'printf "%s\\n" "$@" > ../log', sh, __answers.name__, 1.10, $codeDir]}`
  const project = bareProject(
    `general: {name: {}}\n${configOf(1, echo, `{file: node, arguments: ['${BIN}', generate]}`)}`,
    FILES,
  )
  await project.upgrade({set: {name: 'a; touch $codeDir/b'}})
  expect(logOf(project)).toEqual(['a; touch $codeDir/b', '1.10', project.at('app')])
})

test('a fetched template needs trust for them', async () => {
  const project = bareProject(configOf(1, logging('new')), FILES)
  project.git('tpl', 'init')
  project.commit('tpl')
  const template = `git+file://${project.at('tpl')}`
  expect(await project.error({template})).toMatch(/sh -c test -f made[^]*--trust/)
  await project.generate({template, noSetup: true})
  expect(logOf(project)).toEqual([])
})

test.each([
  ['1', 'on: create', '"on" should be new or upgrade'],
  ['1', 'since: soon', '"since" should be a version'],
  ['1', 'since: 2, on: new', 'runs in an upgrade'],
  ['null', 'since: 2', 'Give config.yml one'],
])('with version %s, "%s" is an error before anything is written', async (version, keys, message) => {
  expect(await bareProject(configOf(version, logging('a', keys))).error()).toMatch(
    new RegExp(`config.yml:3: .*${message}`),
  )
})

test('the closing message comes last, and in JSON as a notice', () => {
  const project = bareProject(
    `general: {a: {default: "x\\e[2J"}}\nmessages: {new: 'cd __session.dirName__ __answers.a__', upgrade: Read on.}`,
  )
  expect(project.ns(['new', 'app', '-t', 'tpl', '--dry-run']).output).not.toContain('cd app')
  expect(project.ns(['new', 'app', '-t', 'tpl', '-n']).output).toMatch(/\n\ncd app x\?\[2J\n$/)
  expect(project.ns(['generate', 'app']).output).toBe('app: up to date.\n')
  const {results} = JSON.parse(project.ns(['generate', 'app', '-t', 'tpl', '--json']).stdout)
  expect(results[0].notices.at(-1)).toEqual({message: 'Read on.'})
})
