import {describe, expect, test} from 'vitest'
import {addSetting, FILE, generated, messagesOf, SOURCE} from '../support/project'

/** Upgrades one file that the user has changed. */
async function upgraded(file, old, mine, next) {
  const project = await generated({[`standard/${file}`]: old})
  project.write(`app/${file}`, mine)
  project.write(`tpl/standard/${file}`, next)
  const said = messagesOf(await project.upgrade())
  return {project, said, bytes: project.bytes(`app/${file}`)}
}

const latin1 = (text) => Buffer.from(text, 'latin1')
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')

describe('line ends and encodings', () => {
  // prettier-ignore
  test.each([
    ["the template's new line ends arrive, for the user's lines too", 'a\r\n', 'a\r\nmine\r\n', 'a\n', 'a\nmine\n'],
    ['and the other way', 'a\n', 'a\n', 'a\r\n', 'a\r\n'],
    ['a file that the user converted stays so', 'a\r\n', 'a\n', 'b\r\n', 'b\n'],
    ['a byte-order mark goes', '\ufeffa\n', '\ufeffa\nmine\n', 'a\n', 'a\nmine\n'],
    ['UTF-16 becomes UTF-8', utf16('é\n'), utf16('é\nmine\n'), 'é\n', 'é\nmine\n'],
    ['Latin-1 becomes UTF-8', latin1('é\n-\n'), latin1('é\n-\nü\n'), 'é\n-\n', 'é\n-\nü\n'],
    ["the user's Latin-1 takes a letter that it has", 'a\n-\n', latin1('a\n-\nü\n'), 'é\n-\n', latin1('é\n-\nü\n')],
    ['and gives way to one that it lacks', 'a\n-\n', latin1('a\n-\nü\x80\n'), '✔\n-\n', '✔\n-\nü€\n'],
    ["the template's Latin-1 joins the user's UTF-8", 'a\n-\n', 'a\n-\nü\n', latin1('é\n-\n'), 'é\n-\nü\n'],
  ])('%s', async (_name, old, mine, next, expected) => {
    const {project, bytes} = await upgraded('a.txt', old, mine, next)
    expect(bytes).toEqual(Buffer.from(expected))
    expect((await project.upgrade()).changes).toEqual([])
  })

  test("a lock of an earlier release does not know them, and the template's copy tells", async () => {
    const project = await generated({'standard/a.sh': 'a\r\n', 'standard/b.sh': 'b\n'})
    project.edit('app/meta/ns.lock', /,"(?:form|copy)":"[^"]*"/g, '')
    project.writeAll('.', {'tpl/standard/a.sh': 'a\n', 'app/b.sh': 'b\r\n'})
    await project.upgrade()
    expect(['a.sh', 'b.sh', 'meta/template/standard/a.sh'].map((file) => project.read(`app/${file}`))).toEqual([
      'a\n',
      'b\r\n',
      'a\n',
    ])
  })
})

test('with markers, a binary file in conflict or in the way is left and reported, and the other files go ahead', async () => {
  const project = await generated({'standard/a.bin': '\0old'})
  project.writeAll('.', {
    'app/a.bin': '\0mine',
    'app/b.bin': '\0mine',
    'tpl/standard/a.bin': '\0new',
    'tpl/standard/b.bin': '\0new',
  })
  project.edit(SOURCE, 'version = 1', 'version = 2')
  const {ok, findings} = await project.tryGenerate({template: project.at('tpl'), conflicts: 'markers'})
  expect([ok, findings.map(({remedy}) => remedy.split('ns generate ')[1])]).toEqual([
    false,
    ['--force --only a.bin.', '--force --only b.bin.'],
  ])
  expect([project.read('app/a.bin'), project.read('app/b.bin'), project.read(FILE)]).toEqual([
    '\0mine',
    '\0mine',
    expect.stringContaining('version = 2'),
  ])
})

test.each(['', 'packTemplate: true'])(
  'with "%s", an edit of the copy stops an upgrade until the template has it too',
  async (setting) => {
    const project = await generated()
    addSetting(project, setting)
    await project.generate()
    project.edit(setting ? 'app/meta/template.pack' : 'app/meta/template/standard/main.ts.hbs', 'one = 1', 'one = 100')
    await project.generate()
    project.edit(SOURCE, 'two = 2', 'two = 200')
    expect(await project.obstacles()).toEqual([expect.stringContaining('conflict meta/template')])
    project.edit(SOURCE, 'one = 1', 'one = 100')
    await project.upgrade()
    expect(project.read(FILE)).toContain('one = 100\nconst two = 200')
  },
)

test('a change that is not to arrive is named, once', async () => {
  const project = await generated({'standard/custom/once.txt': 'a', 'standard/ignored.txt': 'a'})
  addSetting(project, 'ignore: [ignored.txt]')
  project.fill(FILE, 'body', 'mine()')
  project.edit(SOURCE, 'byDefault()', 'newDefault()')
  project.writeAll('tpl/standard', {'custom/once.txt': 'b', 'ignored.txt': 'b'})
  expect((await project.upgrade()).notices.map(({path}) => path)).toEqual(['custom/once.txt', 'ignored.txt', 'main.ts'])
  expect((await project.upgrade()).notices).toEqual([])
})

describe("what the user's lines still use", () => {
  // prettier-ignore
  test.each([
    ['a.ts', "import {\n  gone,\n  kept,\n} from 'm'", "import {\n  kept,\n} from 'm'", 'f(`${gone}`)', 'gone'],
    ['a.ts', "import * as gone from 'm'", '', 'gone.f()', 'gone'],
    ['a.js', 'const {a, b: gone} = f()', 'const {a} = f()', 'g({gone})', 'gone'],
    ['a.js', 'function gone() {}', '', 'g(...gone())', 'gone'],
    ['a.py', 'import os.path, sys', 'import sys', 'print(os.sep)', 'os'],
    ['a.py', 'GONE = 1', '', 'print(f"{GONE}")', 'GONE'],
    ['a.sh', 'GONE=1', '', 'echo $GONE', 'GONE'],
    ['a.js', 'const gone = 1', '', "f(a.gone, {gone: 'gone'}) // gone", undefined],
  ])('in %s, "%s"', async (file, old, next, mine, name) => {
    const text = (head, tail = '') => `${head}\n\nkeep(1)\nkeep(2)\n${tail}`
    const {said} = await upgraded(file, text(old), text(old, `${mine}\n`), text(next))
    expect(/uses (\S+),/.exec(said)?.[1]).toBe(name)
  })

  test("a workflow's job", async () => {
    const jobs = (...lines) => `jobs:\n${lines.map((line) => `  ${line}\n`).join('')}`
    const {said} = await upgraded(
      'ci.yml',
      jobs('lint: {}', 'test: {}'),
      jobs('lint: {}', 'test: {}', 'mine: {needs: [test, lint]}'),
      jobs('test: {}'),
    )
    expect(said).toBe('ci.yml: The job "mine" needs "lint", which the template no longer has.')
  })

  test('a generated file', async () => {
    const project = await generated({
      'standard/lib/index.ts': '',
      'standard/pkg/a.py': '',
      'standard/pkg/b.py': 'x = 1\n',
    })
    project.fill('app/pages/home.ts', 'body', "import('../lib/index.js')")
    project.write('app/pkg/b.py', 'from . import a\nx = 1\n')
    for (const file of ['lib', 'pkg/a.py']) project.remove(`tpl/standard/${file}`)
    expect(messagesOf(await project.upgrade()).match(/^\S+ This file imports [^,]+/gm)).toEqual([
      'pkg/b.py: This file imports pkg/a.py',
      'pages/home.ts: This file imports lib/index.ts',
    ])
  })
})

test("following a conflict's remedy resets that file alone", async () => {
  const project = await generated({'standard/read me.txt': 'old\n'})
  project.writeAll('.', {'app/read me.txt': 'mine\n', 'tpl/standard/read me.txt': 'new\n'})
  project.edit(FILE, 'one = 1', 'one = 100')
  expect((await project.refusal()).findings[0].remedy).toContain("--force --only 'read me.txt'")
  expect(messagesOf(await project.upgrade({force: true, only: ['read me.txt']}))).toMatch(
    /^read me.txt: --force discards[^\n]*\nundefined/,
  )
  expect(project.read(FILE)).toContain('one = 100')
})

test('--only takes a path with brackets as it stands', async () => {
  const project = await generated({'standard/[id].txt': 'a\n', 'standard/i.txt': 'a\n'})
  project.writeAll('app', {'[id].txt': 'mine\n', 'i.txt': 'mine\n'})
  await project.tryGenerate({force: true, only: ['[id].txt']})
  expect([project.read('app/[id].txt'), project.read('app/i.txt')]).toEqual(['a\n', 'mine\n'])
})

test("a new line of the template's that needs an import which the user removed is named", async () => {
  const rest = '\nkeep(1)\nkeep(2)\n'
  const {said} = await upgraded('a.py', `import os\n${rest}`, rest, `import os\n${rest}os.f()\n`)
  expect(said).toContain('A new line of the template uses os')
})

test("git's conflict markers in the copy never reach the project", async () => {
  const project = await generated({'standard/a.txt': 'a\n'})
  project.write('app/meta/template/standard/a.txt', '<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> other\n')
  expect((await project.tryGenerate()).findings[0].message).toContain('conflict markers in the copy')
  expect(project.read('app/a.txt')).toBe('a\n')
})

test('an ignored file that the template drops is named once', async () => {
  const project = await generated({'standard/a.txt': 'a\n'})
  addSetting(project, 'ignore: [a.txt]')
  project.remove('tpl/standard/a.txt')
  expect(messagesOf(await project.upgrade())).toContain('no longer makes this file')
  expect(messagesOf(await project.upgrade())).toBe('')
})

test("after a merge of branches, of which one renamed a file, the other's lines are still the template's", async () => {
  const project = await generated({'standard/a.txt': 'older\n-\n-\n'})
  const lock = project.read('app/meta/ns.lock')
  project.remove('tpl/standard/a.txt')
  project.write('tpl/standard/z.txt', 'newer\n-\n-\n')
  project.write('tpl/config.yml', `${project.read('tpl/config.yml')}\nrenames: {files: {a.txt: z.txt}}\n`)
  await project.upgrade()
  project.write('app/meta/ns.lock', `<<<<<<< HEAD\n${project.read('app/meta/ns.lock')}=======\n${lock}>>>>>>> other\n`)
  project.write('app/z.txt', 'older\n-\n-\nmine\n')
  addSetting(project, 'allow: [edited]')
  await project.upgrade()
  expect(project.read('app/z.txt')).toBe('newer\n-\n-\nmine\n')
})
