import {describe, expect, test} from 'vitest'
import {digest} from '../../src/common/entry'
import {test as verify} from '../../src/index'
import {packText} from '../../src/lock/pack-text'
import {addSetting, FILE, generated, messagesOf, NS_YML, Project, SOURCE, withPrettier} from '../support/project'

async function formatted(files = {}) {
  const project = await generated(files)
  const prettier = withPrettier(project)
  project.write('app/.prettierignore', 'meta\nraw*\n')
  addSetting(project, 'allow: [extra]')
  expect(prettier('--write', '.')).toBe(0)
  return {project, prettier}
}

test('a formatted default follows the template, and code in a region or replacement is left as it is', async () => {
  const {project} = await formatted()
  project.fill(FILE, 'imports', "mine( 'x' )")
  project.replaceSection(FILE, 'inner', "return   'mine'")
  expect(await project.findings()).toEqual([])
  project.edit(SOURCE, 'byDefault()', "byDefault('new')")
  await project.upgrade()
  expect(project.read(FILE)).toMatch(/mine\( 'x' \)\n[^]*return {3}'mine'\n[^]*byDefault\("new"\);/)
})

test('a file that was never formatted stays so, a new one is formatted unless ignored, and a dropped one goes', async () => {
  const {project} = await formatted({'standard/gone.ts': "f('a')\n"})
  project.write('app/pages/home.ts', project.read('app/pages/home.ts').replace(';', ''))
  project.edit('tpl/static/page.hbs', 'page(', "other('x')\npage(")
  project.remove('tpl/standard/gone.ts')
  project.writeAll('tpl/standard', {'new.ts': "f('a')\n", 'raw.ts': "f('a')\n"})
  await project.upgrade()
  expect(project.read('app/pages/home.ts')).toContain("other('x')\n")
  expect([project.read('app/new.ts'), project.read('app/raw.ts')]).toEqual(['f("a");\n', "f('a')\n"])
  expect(project.exists('app/gone.ts')).toBe(false)
})

test('what code in a region makes the formatter do around it is no edit', async () => {
  const call = "run('a', {{customStart r}}'x'{{customEnd r}})\nend(1)\n"
  const {project, prettier} = await formatted({'standard/call.ts.hbs': call})
  project.edit('app/call.ts', '"x"', `"${'long '.repeat(20)}"`)
  prettier('--write', '.')
  expect(project.read('app/call.ts')).toContain('ns__custom_end r */,\n')
  expect(await project.findings()).toEqual([])
  for (const word of ['b', 'c']) {
    project.edit('tpl/standard/call.ts.hbs', /run\('\w'/, `run('${word}'`)
    expect((await project.upgrade()).findings).toEqual([])
    expect(project.read('app/call.ts')).toContain(`run(\n  "${word}",\n`)
    expect(prettier('--check', '.')).toBe(0)
  }
})

test('a change of the configuration is no edit either, and upgrades follow it', async () => {
  const {project, prettier} = await formatted()
  await project.generate()
  project.write('app/.prettierrc', '{"singleQuote": true, "useTabs": true}')
  prettier('--write', '.')
  expect(await project.findings()).toEqual([])
  project.edit(NS_YML, 'First', 'Second')
  await project.generate()
  expect(project.read(FILE)).toContain("const title = 'Second';")
  expect(prettier('--check', '.')).toBe(0)
})

test('once the lock knows the formatted text, a clone with no formatter passes and merges', async () => {
  const {project} = await formatted()
  expect(messagesOf((await verify(project.at('app'))).results[0])).toContain('Run ns generate')
  await project.generate()
  project.remove('app/node_modules')
  expect((await verify(project.at('app'))).results[0]).toMatchObject({findings: [], notices: []})
  project.edit(FILE, 'three = 3', 'three = 33')
  project.edit(NS_YML, 'First', 'Second')
  expect(messagesOf(await project.generate())).toContain('No formatter ran')
  expect(project.read(FILE)).toMatch(/import a from "a";[^]*title = 'Second'\n[^]*three = 33;/)
})

test('--force gives a formatted file, and --fix makes its edits safe', async () => {
  const {project} = await formatted()
  const clean = project.read(FILE)
  project.edit(FILE, 'one = 1', 'one = 100')
  await project.generate({force: true})
  expect(project.read(FILE)).toBe(clean)
  project.edit(FILE, '"inner"', '"mine"')
  expect(project.ns(['check', 'app', '--fix']).code).toBe(0)
  expect(project.read(FILE).match(/start_replacement \w+/g)).toEqual(['start_replacement inner'])
})

test('a formatter that fails costs a notice, and formatters: false turns it off', async () => {
  const {project} = await formatted()
  project.write('tpl/standard/bad.ts', 'f(\n')
  expect(messagesOf(await project.upgrade())).toContain('bad.ts: Prettier could not format')
  addSetting(project, 'formatters: false')
  project.write('tpl/standard/new.ts', "f('a')\n")
  await project.upgrade()
  expect(project.read('app/new.ts')).toBe("f('a')\n")
})

test("a workspace's formatter serves a new code base in it, and --fix keeps it out of meta", async () => {
  const project = new Project()
  project.write('package.json', '{"workspaces": ["app"]}')
  const prettier = withPrettier(project, '.')
  expect(messagesOf(await project.upgrade())).toContain('Prettier would rewrite')
  expect(project.read(FILE)).toContain('const title = "First";')
  project.ns(['check', 'app', '--fix'])
  const meta = project.snapshot('app/meta')
  expect(prettier('--write', 'app')).toBe(0)
  expect(project.snapshot('app/meta')).toEqual(meta)
  expect(await project.findings()).toEqual([])
})

describe('an upgrade that brings a configuration', () => {
  const SINGLE = {'standard/.prettierrc': '{ "singleQuote": true }\n'}

  test('formats what it writes by that one, in a preview too, and leaves the other files', async () => {
    const {project, prettier} = await formatted()
    project.edit(SOURCE, 'version = 1', "version = 'two'")
    project.writeAll('tpl', {...SINGLE, 'standard/new.ts': 'f("a")\n'})
    expect((await project.upgrade({diff: true})).changes.find(({path}) => path === 'new.ts').diff).toContain("+f('a');")
    expect(messagesOf(await project.upgrade())).toContain('Run your formatter on the other files')
    expect([prettier('--check', 'main.ts', 'new.ts'), project.read('app/pages/home.ts')]).toEqual([
      0,
      expect.stringContaining('"home"'),
    ])
    expect(await project.findings()).toEqual([])
    prettier('--write', '.')
    expect(await project.findings()).toEqual([])
  })

  test('keeps the old style in a file where the new one would conflict with an edit', async () => {
    const {project} = await formatted()
    project.edit(FILE, '"First"', '"Mine"')
    project.edit(SOURCE, 'version = 1', 'version = 2')
    project.writeAll('tpl', SINGLE)
    expect(messagesOf(await project.upgrade())).toContain('main.ts: It keeps its old formatting')
    expect(project.read(FILE)).toMatch(/"Mine"[^]*version = 2;/)
  })

  test("makes a new code base in a workspace follow its own, and not the workspace's", async () => {
    const project = new Project(SINGLE)
    project.write('package.json', '{"workspaces": ["app"]}')
    withPrettier(project, '.')
    await project.upgrade()
    expect(project.read(FILE)).toContain("const title = 'First';")
  })
})

test('an edit and a conflict say so where the listed formatter is not installed', async () => {
  const {project} = await formatted()
  project.remove('app/node_modules')
  const said = ({findings}) => findings.find(({path}) => path === 'main.ts').message
  expect(said((await verify(project.at('app'))).results[0])).toContain('Prettier is not installed')
  project.edit(SOURCE, '{{general.title}}', 'other')
  expect(said(await project.refusal())).toContain('Prettier is not installed')
})

test('characters that a formatter damaged under an earlier release are put right', async () => {
  const {project} = await formatted({'standard/done.ts': "f('✔')\n"})
  await project.generate()
  const damaged = 'f("√");\n'
  const record = JSON.stringify({hash: digest(damaged), text: packText(damaged)})
  project.edit('app/meta/ns.lock', /(?<="path":"done.ts".*"formatted":)\{.*?\}/, record)
  project.write('app/done.ts', damaged)
  expect(await project.findings()).toEqual(['stale done.ts'])
  await project.generate()
  expect([project.read('app/done.ts'), await project.findings()]).toEqual(['f("✔");\n', []])
})

describe('a command', () => {
  const made = async (command) => {
    const project = await generated()
    addSetting(project, `formatters: {'*.txt': ${JSON.stringify(command)}}`)
    project.write('tpl/standard/a b/$(x).txt.hbs', 'text\n{{custom r}}\n')
    return {said: messagesOf(await project.upgrade()), text: project.read('app/a b/$(x).txt')}
  }

  test('gets the path as $file, with no shell', async () => {
    expect((await made(['sed', 's|text|$file|'])).text).toMatch(/^a b\/\$\(x\)\.txt\n/)
  })

  test.each([
    [['no-such-formatter'], 'it is not installed'],
    [['true'], 'it printed nothing'],
    [['sed', 's/text/√/'], 'non-ASCII characters'],
    [['sed', '1{h;d};2G'], 'into or out of a custom region'],
    [['grep', '-v', 'ns__'], 'it changes the markers'],
  ])('such as %j is not heeded', async (command, why) => {
    expect(await made(command)).toEqual({
      said: expect.stringContaining(why),
      text: expect.stringMatching(/^text\n.*ns__/),
    })
  })
})

describe('the copy of the template', () => {
  async function reachable(files = {}) {
    const project = await generated({'standard/.gitignore.hbs': 'node_modules\ndist\n', ...files})
    return {project, prettier: withPrettier(project)}
  }

  test('gets a warning while a formatter would reach it, and --fix excludes it', async () => {
    const {project, prettier} = await reachable()
    expect(project.ns(['test', 'app'])).toMatchObject({
      code: 0,
      output: expect.stringContaining('Prettier would rewrite'),
    })
    expect(project.ns(['check', 'app', '--fix']).code).toBe(0)
    prettier('--write', '.')
    expect(project.ns(['test', 'app'])).toMatchObject({code: 0, output: expect.not.stringContaining('would rewrite')})
  })

  test('is refused by every command once it is rewritten, until it is restored', async () => {
    const {project, prettier} = await reachable()
    prettier('--write', 'meta/template')
    for (const args of [['generate'], ['check', '--fix'], ['test'], ['settings', '--set', 'general.title=x']]) {
      expect(project.ns(args, {cwd: 'app'})).toMatchObject({
        code: 1,
        output: expect.stringContaining('Prettier has rewritten'),
      })
    }
    expect(project.ns(['context', 'main.ts'], {cwd: 'app'}).output).toContain('Prettier has rewritten')
    for (const file of ['node_modules', 'package.json']) project.remove(`app/${file}`)
    expect(await project.obstacles()).toEqual([expect.stringContaining('conflict meta/template/')])
    await project.upgrade({force: true, only: ['meta/template']})
    expect(await project.findings()).toEqual([])
  })

  test('is refused where the formatter came after an edit', async () => {
    const {project, prettier} = await reachable()
    project.edit('app/meta/template/standard/.gitignore.hbs', 'dist', 'build')
    prettier('--write', 'meta/template/standard/.gitignore.hbs')
    expect((await project.tryGenerate()).findings[0].message).toContain('Prettier has rewritten')
  })

  test("is applied with an author's edits, however tidy, and they are named", async () => {
    const {project} = await reachable({'standard/a.ts': 'f(1 + 2);\n'})
    project.write('app/meta/template/standard/a.ts', 'f(1 - 2);\n')
    project.write('app/meta/template/standard/.gitignore.hbs', 'node_modules\ndist\nbuild')
    const said = messagesOf(await project.generate())
    expect(said).toContain('meta/template/standard/a.ts: Edited')
    expect(said).toContain('meta/template/standard/.gitignore.hbs: Edited')
  })
})
