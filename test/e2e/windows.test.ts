import fs from 'node:fs'
import {beforeAll, expect, test} from 'vitest'
import {bareProject, withPrettier} from '../support/project'
import {nsOnWindows, prepareWine} from '../support/wine'

const [APP, TPL] = ['my projects/the shop', 'my templates/the kit']
const OWNER = 'Zoë & Co (Ltd)'
const TEMPLATE = {
  'config.yml': `name: kit
general: {owner: {type: string, required: true}}
format: {customFileFilter: '*.js'}
static: {page: {files: {page: {name: __slug__, suffix: .js, directory: src/pages}}}}
setupSequence:
  preCommands: [{title: stamp, file: stamp, arguments: [$codeDir/made.txt, __answers.owner__]}]
  postCommands: [{title: stamp again, file: stamp, arguments: [after.txt, done]}]
`,
  'sample.ns.yml': `codeName: shop
allow: [extra, edited]
formatters: {'*.sql': [shout, $file]}
static: {page: {home: {slug: home}}}
`,
  'helpers/loud.ts': 'export const loud = (text: string): string => `${text}!`\n',
  'partials/owner.hbs': 'const owner = {{json (loud general.owner)}}\n',
  'standard/src/main.js.hbs': '{{> owner}}\nconst one = 1\nconst two = 2\n{{custom body}}\nconst version = 1\n',
  'standard/query.sql': 'select 1;\n',
  'standard/old name.txt': 'old\n',
  'general/packageInfo.json.hbs': '{"name": "shop", "scripts": {"go": "go"}}',
  'static/page.hbs': 'page({{json slug}})\n{{custom body}}\n',
}
const TOOLS = {
  stamp: `const [file, text] = process.argv.slice(2)
require('fs').mkdirSync(require('path').dirname(file), {recursive: true})
require('fs').writeFileSync(file, text + '\\n')`,
  shout: "process.stdout.write(require('fs').readFileSync(0, 'utf8').toUpperCase())",
}

beforeAll(prepareWine)

/** A template and two programs, each with a launcher for either system, as npm would install them. */
function machine(system) {
  const project = bareProject('')
  project.writeAll(TPL, TEMPLATE)
  for (const [name, script] of Object.entries(TOOLS)) {
    project.write(`my tools/${name}.js`, script)
    if (system === 'Windows') project.write(`my tools/${name}.cmd`, `@node "%~dp0${name}.js" %*\r\n`)
    else {
      project.write(`my tools/${name}`, '#!/bin/sh\nexec node "$0.js" "$@"\n')
      fs.chmodSync(project.at(`my tools/${name}`), 0o755)
    }
  }
  project.env.PATH = `${project.at('my tools')}:${project.env.PATH}`
  const tryNs = (...args) =>
    system === 'Windows'
      ? nsOnWindows(
          args.map((arg) => ([APP, TPL].includes(arg) ? arg.replace('/', '\\') : arg)),
          {cwd: project.root, tools: project.at('my tools')},
        )
      : project.ns(args)
  const ns = (...args) => {
    const {code, output} = tryNs(...args)
    expect(code, `${system}: ns ${args.join(' ')}\n${output}`).toBe(0)
    return output
  }
  return {project, ns, tryNs}
}

/** As git does on Windows, with core.autocrlf. */
function checkOutWithCrlf(project, folder) {
  for (const file of fs.readdirSync(project.at(folder), {recursive: true, encoding: 'utf8'})) {
    const isTracked =
      !/^(?:meta\/\.ns|node_modules)/.test(file) && fs.statSync(project.at(`${folder}/${file}`)).isFile()
    if (isTracked) project.write(`${folder}/${file}`, project.read(`${folder}/${file}`).replace(/\r?\n/g, '\r\n'))
  }
}

/** Returns the lock after each step. */
function live(system) {
  const {project, ns} = machine(system)
  const read = (file) => project.read(`${APP}/${file}`)
  const locks = []
  ns('new', APP, '-t', TPL, '--set', `owner=${OWNER}`, '-y')
  expect([read('made.txt'), read('after.txt'), read('query.sql')]).toEqual([`${OWNER}\n`, 'done\n', 'SELECT 1;\n'])
  locks.push(read('meta/ns.lock'))

  project.fill(`${APP}/src/main.js`, 'body', 'mine()')
  project.fill(`${APP}/src/pages/home.js`, 'body', 'myPage()')
  project.edit(`${APP}/src/main.js`, 'one = 1', 'one = 10')
  withPrettier(project, APP)('--write', 'src')
  checkOutWithCrlf(project, APP)
  ns('test', APP)

  project.edit(`${TPL}/standard/src/main.js.hbs`, 'version = 1', "version = 'two'")
  project.write(`${TPL}/standard/query.sql`, 'select 2;\n')
  project.remove(`${TPL}/standard/old name.txt`)
  ns('settings', APP, '--set', 'static.page.home.slug=start')
  const before = project.snapshot(APP)
  expect(ns('generate', APP, '-t', TPL)).toContain('src/pages/home.js -> src/pages/start.js')
  expect(read('src/main.js')).toMatch(/one = 10;\r\n[^]*mine\(\);\r\n[^]*version = "two";\r\n$/)
  expect([read('query.sql'), read('src/pages/start.js')]).toEqual([
    'SELECT 2;\r\n',
    expect.stringContaining('myPage()'),
  ])
  expect(project.exists(`${APP}/old name.txt`)).toBe(false)
  ns('test', APP)
  locks.push(read('meta/ns.lock'))

  ns('undo', APP)
  // What a command wrote after the files is not undone.
  expect({...project.snapshot(APP), 'after.txt': ''}).toEqual({...before, 'after.txt': ''})

  ns('generate', APP, '-t', TPL, '--noSetup')
  ns('backport', APP, '-t', TPL)
  expect(project.read(`${TPL}/standard/src/main.js.hbs`)).toContain('const one = 10;\nconst two = 2\n')
  return [...locks, read('meta/ns.lock')]
}

test('a project is generated, edited, upgraded and undone on Windows, and has the same lock as on Linux', () => {
  expect(live('Windows')).toEqual(live('Linux'))
})

test('on Windows a missing program is reported as missing', () => {
  const {project, tryNs} = machine('Windows')
  const {code, output} = tryNs('new', APP, '-t', 'git+file:///Z:/kit.git', '-y')
  expect([code, output]).toEqual([2, expect.stringContaining('The program "git" was not found')])
  expect(output).not.toContain('cannot be reached')
  project.remove('my tools/stamp.cmd')
  project.remove('my tools/stamp.js')
  expect(tryNs('new', APP, '-t', TPL, '--set', 'owner=me').output).toContain('The program "stamp" was not found')
})

test('an answer that a batch file would run as a command is refused', () => {
  const {project, tryNs} = machine('Windows')
  const {code, output} = tryNs('new', APP, '-t', TPL, '--set', 'owner=a" & echo b')
  expect([code, output, project.exists(APP)]).toEqual([2, expect.stringContaining('a batch file cannot'), false])
})
