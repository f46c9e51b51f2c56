import fs from 'node:fs'
import {expect, test} from 'vitest'
import {check} from '../../src/index'
import {bareProject, messagesOf, NS_YML} from '../support/project'
import {openTerminal} from '../support/terminal'

const SECRET = 't0p-s3cret'
const CONFIG = 'general:\n  token: {type: string, secret: true, required: true, min: 4}\n'
const FILES = {'standard/.env.hbs': 'TOKEN={{general.token}}\n', 'standard/.gitignore': '.env\n'}
const set = {token: SECRET}

/** Every file of the code base that has it, backups included. */
function holdersIn(project) {
  const files = fs.readdirSync(project.at('app'), {recursive: true, encoding: 'utf8'})
  return files.filter(
    (file) => fs.statSync(project.at(`app/${file}`)).isFile() && project.read(`app/${file}`).includes(SECRET),
  )
}

test('the file is written once, for its owner alone, and no record or report has the secret', async () => {
  const project = bareProject(CONFIG, {...FILES, 'standard/all.txt.hbs': '{{json general}} {{json nsInfo}}'})
  const runs = [project.ns(['new', 'app', '-t', 'tpl', '--set', `token=${SECRET}`, '--diff'])]
  await project.upgrade({set})
  const lock = project.read('app/meta/ns.lock')
  expect(fs.statSync(project.at('app/.env')).mode & 0o777).toBe(0o600)
  project.remove('app/.env')
  await project.generate({set: {token: 'another'}})
  expect(project.read('app/meta/ns.lock')).toBe(lock)

  project.write('app/.env', `TOKEN=${SECRET}\n`)
  project.write('tpl/standard/.env.hbs', 'KEY={{general.token}}\n')
  for (const args of [
    ['generate', 'app', '-t', 'tpl', '--force', '--json'],
    ['diff', 'app'],
    ['test', 'app'],
    ['context', 'app', '.env'],
  ]) {
    runs.push(project.ns(args))
  }
  expect(runs[1].output).toContain('The template changed this file, which holds a secret')
  expect(runs.map(({code}) => code)).toEqual([0, 0, 0, 0, 0])
  expect(runs.map(({output}) => output).join()).not.toContain(SECRET)
  project.remove('tpl/standard/.env.hbs')
  expect(messagesOf(await project.upgrade())).toContain('is yours to delete')
  expect(holdersIn(project)).toEqual(['.env'])
})

test('an undo takes the file away, and keeps no copy', async () => {
  const project = bareProject(CONFIG, FILES)
  await project.upgrade()
  await project.generate({set})
  await project.undo()
  expect(holdersIn(project)).toEqual([])
})

test('with no secret the file is left out and the test passes, until it is given', async () => {
  const project = bareProject(CONFIG, FILES)
  expect(messagesOf(await project.upgrade())).toBe(
    '.env: Left out, since it needs a secret. Run: ns generate --set token=VALUE',
  )
  expect(await project.findings()).toEqual([])
  await project.generate({set})
  expect(project.read('app/.env')).toBe(`TOKEN=${SECRET}\n`)
  expect(messagesOf(await project.generate({set}))).toContain('--set token was not used')
})

test('a use that would store it is an error, and so is a file that git would take', async () => {
  const project = bareProject(CONFIG, {
    'standard/.env.hbs': '{{> token}}',
    'partials/token.hbs': '{{nsInfo.general.token}}',
  })
  expect(await project.error({set})).toContain('git does not ignore it')
  expect((await check(project.at('tpl'))).error.message).toContain('.gitignore')
  project.writeAll('tpl', FILES)
  for (const more of [
    "  url: {defaultFrom: 'x/{{general.token}}'}",
    '  url: {default: __answers.token__}',
    'files: {a: {when: general.token}}',
  ]) {
    project.write('tpl/config.yml', CONFIG + more)
    expect(await project.error({set})).toMatch(/config.yml:3: .*is a secret/)
  }
  project.writeAll('tpl', {'config.yml': CONFIG, 'general/packageInfo.json.hbs': '{"a": "{{general.token}}"}'})
  expect(await project.error({set})).toMatch(/packageInfo.*is a secret/)
  expect(await project.error({set: {token: 'abc'}})).toMatch(/--set token: the secret has fewer/)
})

test('a secret in the name of a file is an error', async () => {
  const project = bareProject(CONFIG, {'standard/key-__answers.token__-old.txt': ''})
  expect(await project.error({set})).toMatch(/key-__answers.token__-old.txt.*is a secret/)
})

test('a run that would let git see a secret is an error', async () => {
  const project = bareProject(CONFIG, {...FILES, 'standard/.gitignore': 'dist\n.env\n'})
  await project.upgrade({set})
  project.remove('tpl/standard/.env.hbs')
  project.write('tpl/standard/.gitignore', 'dist\n')
  expect(await project.error()).toContain('git would no longer ignore it')
  project.edit('app/.gitignore', 'dist', '/.env\ndist')
  await project.upgrade()
})

test('a file that git tracks gets no secret', async () => {
  const project = bareProject(CONFIG, FILES)
  await project.upgrade()
  project.write('app/.env', '')
  project.git('app', 'init')
  project.git('app', 'add', '--force', '.env')
  project.remove('app/.env')
  expect(await project.error({set})).toContain('git tracks it')
})

test("a sample's value stays out of ns.yml, and settings take none", async () => {
  const project = bareProject(CONFIG, {...FILES, 'sample.ns.yml': 'general:\n  token: sample\n  other: 1\n'})
  await project.upgrade()
  expect([project.read(NS_YML), project.read('app/.env')]).toEqual(['general:\n  other: 1\n', 'TOKEN=sample\n'])
  const {code, output} = project.ns(['settings', 'app', '--set', `token=${SECRET}`])
  expect([code, output.includes(SECRET), holdersIn(project)]).toEqual([2, false, []])
})

test('an answer that ns.yml has already works, with a notice, until it is taken out', async () => {
  const project = bareProject(CONFIG.replace('secret: true, ', ''), FILES)
  await project.upgrade({set})
  project.write('tpl/config.yml', CONFIG)
  expect(messagesOf(await project.upgrade())).toContain('ns settings --unset general.token')
  expect(await project.findings()).toEqual([])
  project.ns(['settings', 'app', '--unset', 'general.token'])
  await project.generate()
  expect(project.read('app/.env')).toBe(`TOKEN=${SECRET}\n`)
  expect(project.read('app/meta/ns.lock')).toContain('"secret":true')
  expect(await project.findings()).toEqual([])
})

test('a command gets it, and is shown without it', async () => {
  const script = 'echo "$0" > got; echo "bad $0"; exit 3'
  const command = JSON.stringify({title: 'log in', file: 'sh', arguments: ['-c', script, '__answers.token__']})
  const project = bareProject(`${CONFIG}setupSequence: {postCommands: [${command}]}\n`)
  expect(messagesOf(await project.upgrade())).toMatch(/its secret was not given.*'<token>'/)
  const {error} = await project.tryGenerate({template: project.at('tpl'), set})
  expect(error.message).toMatch(/exit code 3[^]*bad <token>/)
  expect([error.message.includes(SECRET), holdersIn(project)]).toEqual([false, ['got']])
  project.edit('tpl/config.yml', 'postCommands', 'preCommands')
  expect(await project.error()).toContain('"log in" needs a secret')
})

test('it is typed unseen, and asked for only while its file is to be made', async () => {
  const project = bareProject(CONFIG, FILES)
  const terminal = openTerminal(project, ['new', 'app', '-t', 'tpl'])
  await terminal.answer('token', SECRET)
  await terminal.exits(0)
  expect([terminal.screen().includes(SECRET), holdersIn(project)]).toEqual([false, ['.env']])
  await openTerminal(project, ['generate', 'app', '-t', 'tpl']).exits(0)
})
