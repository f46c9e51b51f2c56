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
    expect(messagesOf(await project.upgrade()).match(/^\S+ This imports [^,]+/gm)).toEqual([
      'pkg/b.py: This imports pkg/a.py',
      'pages/home.ts: This imports lib/index.ts',
    ])
  })
})

test("following a conflict's remedy resets that file alone", async () => {
  const project = await generated({'standard/read me.txt': 'old\n'})
  project.writeAll('.', {'app/read me.txt': 'mine\n', 'tpl/standard/read me.txt': 'new\n'})
  project.edit(FILE, 'one = 1', 'one = 100')
  expect((await project.refusal()).findings[0].remedy).toContain("--force --only 'read me.txt'")
  expect(messagesOf(await project.upgrade({force: true, only: ['read me.txt']}))).toMatch(
    /^read me.txt: --force dropped[^\n]*\nundefined/,
  )
  expect(project.read(FILE)).toContain('one = 100')
})
