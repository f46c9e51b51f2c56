import fs from 'node:fs'
import path from 'node:path'
import {describe, expect, test} from 'vitest'
import * as library from '../../src/index'
import {bareProject, ROOT} from '../support/project'

const CONFIG = `general:
  name: {default: a}
  docker: {type: boolean, default: false}
`

async function warningsOf(project) {
  const {error, results} = await library.check(project.at('tpl'))
  expect(error).toBeUndefined()
  return results[0].notices.map((notice) => `${notice.path}: ${notice.message}`)
}

describe('warnings', () => {
  test.each([
    ['a.yml.hbs', 'a: ${{ secrets.KEY }}', 'a.yml.hbs:1: Handlebars prints nothing for ${{ secrets.KEY }}'],
    ['a.hbs', '{{#each general.json}}\n${{matrix.os}}{{/each}}', 'a.hbs:2: Handlebars prints nothing'],
    ['a.hbs', '{{name}}', 'Did you mean "general.name"?'],
    ['a.hbs', '{{#if general.dokcer}}{{/if}}a', 'Did you mean "general.docker"?'],
    ['a.hbs', '{{json general.title}}', 'no spec and no sample settings have "title"'],
    ['a.hbs', '{{slug}}', '"slug" has no value in this file'],
    ['a.hbs', 'a{{#each general.json}}{{general.name}}{{/each}}', 'Write @root.general.name'],
    ['a.hbs', '{{../general.name}}', 'one ../ too many'],
    ['a.hbs', '{{year}}', 'on another day'],
    ['a.hbs', '{{#if general.docker}}a{{/if}}\n', 'is empty, but is still written'],
    ['a.txt.hbs', '{{concat general.name "\'s"}}', 'escaped for HTML, in "a&#x27;s"'],
    ['a.txt', '{{general.name}}', 'add .hbs to its name'],
    ['{{name}}.txt', '', 'Handlebars is not read in a file name'],
    ['__session.dirName__.txt', '', 'only __answers.key__'],
    ['.gitignore', '', 'npm pack would drop this file. Add .hbs'],
    ['a.json.hbs', '[1,]', 'With sample.ns.yml, a.json does not parse'],
    ['a.yml', 'a: [', 'does not parse'],
    ['b.yml', 'a: 1\na: 2', 'has the key "a" twice'],
    ['a.toml', 'a = ', 'does not parse'],
    ['a.ts', 'const = 1', 'does not parse'],
    ['a.py', 'def (:', 'does not parse'],
  ])('standard/%s with %j', async (file, text, warning) => {
    expect(await warningsOf(bareProject(CONFIG, {[`standard/${file}`]: text}))).toEqual([
      expect.stringContaining(warning),
    ])
  })

  test.each([
    ['files: {a.hbs: {when: general.docker}}', 'config.yml:4: "a.hbs" under files matches no file'],
    ['files: {a: {when: general.dokcer}}', 'config.yml:4: "general.dokcer" has no value'],
    ['files: {a: {wen: true}}', 'The nearest known one is "when"'],
    ['files: {a: general.docker}', 'ns leaves "files.a" alone'],
    ['setupSequence: {postCommands: [{title: a}]}', 'postCommands.0.file is missing'],
    ['messages: {new: __answers.nme__}', 'The nearest that has one is __answers.name__'],
    ['  b: {default: __answers.c__}\n  c: {}', 'Put that question first'],
    ['files: {a: {to: __answers.name__}}', 'write {{general.key}}'],
    ["static: {s: {files: {t: {name: '{{slug}}'}}}}", 'only __slug__ is replaced'],
    ["  b: {default: '{{general.name}}'}", 'write __answers.key__'],
    ['  b: {type: bool}', 'The type "bool" is unknown'],
    ['  b: {type: number, max: 1, default: 2}', 'config.yml:4: general.b.default does not fit'],
    ['  b: {type: set, contents: {c: {when: general.docker}}}', 'has no effect'],
  ])('%s', async (more, warning) => {
    const warnings = await warningsOf(bareProject(CONFIG + more, {'standard/a.hbs': '', 'static/t.hbs': ''}))
    expect(warnings).toContainEqual(expect.stringContaining(warning))
  })

  test('an empty folder, an unused static file, a link, and a file that "files" leaves out', async () => {
    const project = bareProject(CONFIG, {
      'static/a.hbs': '',
      'standard/b': '',
      'package.json': '{"files": ["config.yml", "standard"]}',
    })
    fs.mkdirSync(project.at('tpl/standard/logs'))
    fs.symlinkSync('b', project.at('tpl/standard/link'))
    expect(await warningsOf(project)).toEqual([
      expect.stringMatching(/^static\/a.hbs: No static type/),
      expect.stringMatching(/^standard\/logs: .*Put a file in it/),
      expect.stringMatching(/^standard\/link: npm pack would drop/),
      expect.stringMatching(/^static\/a.hbs: npm pack would drop/),
    ])
  })

  test('none for what is meant', async () => {
    const project = bareProject(`${CONFIG}static: {job: {files: {job: {suffix: .ts}}}}`, {
      'static/job.hbs': 'const {{slug}} = 1',
      'standard/a.hbs': `\${{general.name}} $\\{{ secrets.A }} {{{{raw}}}}\${{ env.B }}{{{{/raw}}}}
{{#if general.extra}}{{general.extra}}{{/if}} {{general.json.anything}} {{coalesce general.other "x"}}
{{#each nsInfo.things as |thing|}}{{thing.colour}} {{size}} {{../general.name}} {{@root.general.name}} {{@key}}{{/each}}
{{#eq 1 1}}{{general.name}}{{/eq}} {{#with @root}}{{general.name}}{{/with}} {{> P label=1}} {{own}} {{custom end}}`,
      'partials/P.hbs': '{{label}} {{general.name}}',
      'helpers/own.js': 'module.exports = () => 1',
      'standard/tsconfig.app.json': '{/* a */ "a": 1,}',
      'standard/chart.yml': '{{- if .Values.a }}\na: 1\n{{- end }}\n',
      'standard/view.vue': '{{ count }}',
      'standard/.gitkeep': '',
    })
    expect(await warningsOf(project)).toEqual([])
  })
})

describe('scenarios', () => {
  const FILES = {
    'standard/a.json.hbs': '{ {{#if general.docker}},{{/if}} }',
    'scenarios/docker.yml': 'general: {docker: yes}',
  }

  test('are rendered too, and their warnings fail only a strict check', () => {
    const project = bareProject(CONFIG, FILES)
    const runs = [
      ['check', 'tpl'],
      ['check', 'tpl', '--strict'],
      ['test', 'tpl'],
    ].map((args) => project.ns(args))
    expect([...runs, project.ns(['test'], {cwd: 'tpl'})].map(({code}) => code)).toEqual([0, 1, 1, 1])
    expect(runs[1].output).toContain('With scenarios/docker.yml, a.json does not parse')
  })

  test('an error names its scenario', async () => {
    const project = bareProject(`${CONFIG}files: {a: {to: '{{general.name}}/a'}}`, {
      'standard/a': '',
      'scenarios/empty.yml': "general: {name: ''}",
    })
    expect((await library.check(project.at('tpl'))).error.message).toMatch(/empty part[^]*scenarios\/empty.yml/)
  })

  test.each(fs.readdirSync(path.join(ROOT, 'templates-sample')))(
    'the bundled %s has some, and passes a strict check',
    async (name) => {
      const dir = path.join(ROOT, 'templates-sample', name)
      expect(fs.readdirSync(path.join(dir, 'scenarios')).length).toBeGreaterThan(1)
      expect(await library.test(dir)).toMatchObject({ok: true, results: [{notices: []}]})
    },
  )
})

describe('--against', () => {
  const OLD = `${CONFIG}files: {Dockerfile: {when: general.docker}}
static: {job: {specs: {tested: {type: boolean, default: false}}, files: {job: {}, test: {suffix: .t, when: specs.tested}}}}
`
  const FILES = {
    'standard/main.ts.hbs': '{{start top}}\n{{> P}}\n{{end top}}\n{{#if general.rare}}{{custom rare}}{{/if}}\n',
    'partials/P.hbs': '{{custom body}}',
    'standard/Dockerfile.hbs': '{{custom (concat "ste" "ps")}}',
    'standard/plain.txt': '',
    'static/job.hbs': '',
    'static/test.hbs': '{{custom cases}}',
  }

  async function breaksAfter(change) {
    const project = bareProject(OLD, FILES)
    project.copy('tpl', 'old')
    change(project)
    const {ok, error, results} = await library.check(project.at('tpl'), {against: project.at('old')})
    expect(error).toBeUndefined()
    expect(ok).toBe(results[0].findings.length === 0)
    return results[0].findings.map(({message}) => message)
  }
  const edit = (file, from, to) => (project) => project.edit(`tpl/${file}`, from, to)
  const remove = (file) => (project) => project.remove(`tpl/${file}`)
  const add = (text) => (project) => project.write('tpl/config.yml', `${project.read('tpl/config.yml')}${text}\n`)
  const moveMain = (project) =>
    fs.renameSync(project.at('tpl/standard/main.ts.hbs'), project.at('tpl/standard/new.ts.hbs'))
  const both = (first, second) => (project) => [first(project), second(project)]

  test.each([
    ['a region in a partial', edit('partials/P.hbs', 'body', 'other'), 'The region "body" of main.ts is gone'],
    ['a section', edit('standard/main.ts.hbs', /top/g, 'head'), 'The section "top" of main.ts is gone'],
    ['a region of an optional file', edit('standard/Dockerfile.hbs', 'ps', 'p'), '"steps" of Dockerfile'],
    ['a region of an optional static file', edit('static/test.hbs', 'cases', 'c'), '"cases"'],
    ['a region in a branch that no settings take', edit('standard/main.ts.hbs', 'custom rare', 'custom r'), '"rare"'],
    ['a file with regions', moveMain, 'main.ts is no longer generated'],
    [
      'a file that became optional',
      edit('config.yml', 'files: {D', 'files: {main.ts: {when: general.docker}, D'),
      'main.ts is no longer',
    ],
    ['a question', edit('config.yml', 'name:', 'title:'), 'The question "name" is gone'],
    ['a static type', edit('config.yml', 'job: {specs', 'task: {specs'), 'The static type "job" is gone'],
    [
      'a required question',
      edit('config.yml', 'files:', '  image: {required: true, when: general.docker}\nfiles:'),
      '"image" is required',
    ],
  ])('lists %s', async (_what, change, message) => {
    expect(await breaksAfter(change)).toEqual([expect.stringContaining(message)])
  })

  test.each([
    ['a file with no regions', remove('standard/plain.txt')],
    ['a renamed region', both(edit('partials/P.hbs', 'body', 'other'), add('renames: {regions: {body: other}}'))],
    ['a renamed file', both(moveMain, add('renames: {files: {main.ts: new.ts}}'))],
    ['a file with a new "to"', edit('config.yml', 'files: {D', 'files: {main.ts: {to: src/main.ts}, D')],
    [
      'a renamed question',
      both(
        edit('config.yml', 'name: {default: a}', 'title: {required: true}'),
        add('renames: {answers: {name: title}}'),
      ),
    ],
    [
      'a question behind a new one',
      edit('config.yml', 'files:', '  a: {default: false}\n  b: {required: true, when: general.a}\nfiles:'),
    ],
  ])('passes %s', async (_what, change) => {
    expect(await breaksAfter(change)).toEqual([])
  })

  test('takes a git source, whose code needs trust', () => {
    const project = bareProject(OLD, {...FILES, 'helpers/a.js': ''})
    project.git('tpl', 'init')
    project.commit('tpl')
    project.edit('tpl/partials/P.hbs', 'body', 'other')
    const args = ['check', 'tpl', '--against', `git+file://${project.at('tpl')}`]
    expect([project.ns(args).code, project.ns([...args, '--trust']).code]).toEqual([2, 1])
  })
})
