import {expect, test} from 'vitest'
import {generated, messagesOf} from '../support/project'
import {openTerminal} from '../support/terminal'

async function diverged(files) {
  const entries = Object.entries(files)
  const given = entries.filter(([, [old]]) => old !== undefined)
  const project = await generated(Object.fromEntries(given.map(([name, [old]]) => [`standard/${name}`, old])))
  for (const [name, [, mine, next]] of entries) {
    project.write(`app/${name}`, mine)
    project.write(`tpl/standard/${name}`, next)
  }
  return project
}

const ONE = {'a.txt': ['top\nold\n', 'top\nboth\nmine\n', 'top\nboth\nnext\n']}
const ASK = ['generate', 'app', '-t', 'tpl', '--conflicts', 'ask']

test('a conflict shows its three parts', async () => {
  const {findings} = await (await diverged(ONE)).refusal()
  expect(findings[0]).toMatchObject({
    line: 2,
    diff: '@@ what the template gave\n-old\n@@ yours\n+both\n+mine\n@@ what it gives now\n+both\n+next',
  })
})

test.each([
  ['merge', 'both\n<<<<<<< yours\nmine\n=======\nnext\n'],
  ['diff3', '<<<<<<< yours\nboth\nmine\n||||||| what the template gave\nold\n=======\nboth\nnext\n'],
  ['zdiff3', 'both\n<<<<<<< yours\nmine\n||||||| what the template gave\nold\n=======\nnext\n'],
])('markers follow the conflict style %s', async (style, expected) => {
  const project = await diverged(ONE)
  project.git('app', 'init')
  project.git('app', 'config', 'merge.conflictStyle', style)
  await project.tryGenerate({template: project.at('tpl'), conflicts: 'markers'})
  expect(project.read('app/a.txt')).toBe(`top\n${expected}>>>>>>> template\n`)
})

test('markers get past files in the way, and data files among them merge by key', async () => {
  const project = await diverged({
    'a.txt': [undefined, 'same\nmine\n', 'same\nnext\n'],
    'a.json': [undefined, '{"a": 1, "mine": 1}\n', '{"b": 1, "a": 1}\n'],
  })
  expect(await project.obstacles()).toEqual(['conflict a.json', 'conflict a.txt'])
  const result = await project.tryGenerate({template: project.at('tpl'), conflicts: 'markers'})
  expect(result.findings).toMatchObject([{kind: 'conflict', path: 'a.txt'}])
  expect(messagesOf(result)).toContain('a.json: Merged')
  expect(project.read('app/a.json')).toBe('{"b": 1, "a": 1, "mine": 1}\n')
  expect(project.read('app/a.txt')).toBe('same\n<<<<<<< yours\nmine\n=======\nnext\n>>>>>>> template\n')
})

test('without a terminal, ask stops', async () => {
  expect(await (await diverged(ONE)).obstacles({conflicts: 'ask'})).toEqual(['conflict a.txt'])
})

test('a stopped run mentions ask only on a terminal', async () => {
  const project = await diverged(ONE)
  expect(project.ns(ASK.slice(0, 4)).output).not.toContain('--conflicts ask')
  const terminal = openTerminal(project, ASK.slice(0, 4))
  await terminal.exits(1)
  await terminal.shows('--conflicts ask')
})

test('ask takes each kind of answer, writes after the last, and keeps what it displaced', async () => {
  const names = ['a.txt', 'b.txt', 'c.txt', 'd.txt']
  const project = await diverged(Object.fromEntries(names.map((name) => [name, ['old\n', 'mine\n', 'next\n']])))
  project.write('editor.sh', 'echo edited > "$1"\n')
  project.env.VISUAL = `sh ${project.at('editor.sh')}`
  const before = project.snapshot()
  const terminal = openTerminal(project, ASK)
  await terminal.choose('Conflict 1 of 4', 'Keep yours')
  await terminal.choose('Conflict 2 of 4', 'Take the')
  await terminal.choose('Conflict 3 of 4', 'Keep both')
  await terminal.asks('Conflict 4 of 4')
  expect(project.snapshot()).toEqual(before)
  await terminal.choose('Conflict 4 of 4', 'Edit')
  await terminal.exits(0)
  expect(names.map((name) => project.read(`app/${name}`))).toEqual(['mine\n', 'next\n', 'mine\nnext\n', 'edited\n'])

  for (let version = 2; version < 14; version++) {
    project.write('tpl/standard/other.txt', `${version}\n`)
    await project.upgrade()
  }
  expect(project.read('app/meta/.ns/backups/2/files/b.txt.bak')).toBe('mine\n')
})

test('ask warns of answers that break the file, and Ctrl-C leaves all as it was', async () => {
  const project = await diverged({'a.yml': ['a: 1\n', 'a: 2\n', 'a: 3\n']})
  const before = project.snapshot()
  const terminal = openTerminal(project, ASK)
  await terminal.choose('Conflict 1 of 1', 'Keep both')
  await terminal.answer('would have the key "a" twice', 'n')
  await terminal.asks('Conflict 1 of 1')
  terminal.press('Ctrl-C')
  await terminal.exits(130)
  expect(project.snapshot()).toEqual(before)
})

test('ask lets a person choose between two binary files', async () => {
  const project = await diverged({'a.png': ['old\0', 'mine\0', 'next\0']})
  const terminal = openTerminal(project, ASK)
  await terminal.choose('Conflict 1 of 1', 'Keep yours')
  await terminal.exits(0)
  expect(project.read('app/a.png')).toBe('mine\0')
  await project.upgrade()
})

test.each([
  ['is missing', 'no-such-editor', 'did not start'],
  ['leaves the markers', 'true', 'unresolved conflict markers'],
])('ask asks again if the editor %s', async (_name, editor, said) => {
  const project = await diverged(ONE)
  project.env.VISUAL = editor
  const terminal = openTerminal(project, ASK)
  await terminal.choose('Conflict 1 of 1', 'Edit')
  await terminal.shows(said)
  await terminal.choose('Conflict 1 of 1', 'Keep yours')
  await terminal.exits(0)
})
