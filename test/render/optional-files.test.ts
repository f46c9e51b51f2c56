import {describe, expect, test} from 'vitest'
import {bareProject, NS_YML} from '../support/project'

const filesIn = (project) =>
  Object.entries(project.snapshot())
    .filter(([file, content]) => !file.startsWith('meta') && !content.startsWith('folder'))
    .map(([file]) => file)

async function answer(project, ...assignments) {
  expect(project.ns(['settings', 'app', ...assignments.flatMap((one) => ['--set', one])]).code).toBe(0)
  return project.generate()
}

describe('when', () => {
  const CONFIG = `general: {docker: {type: boolean, default: false}, host: {default: vm}}
files:
  Dockerfile: {when: general.docker}
  deploy/**: {when: (eq general.host "k8s")}
  deploy/image.txt: {when: general.docker}
  app/[id]: {when: no}
  package.json: {when: general.docker}
`
  const FILES = {
    'standard/Dockerfile.hbs': 'FROM x\n{{custom more}}\n',
    'standard/deploy/.hidden': '',
    'standard/deploy/image.txt': '',
    'standard/app/[id]/page.txt': '',
    'standard/app/i/page.txt': '',
    'standard/package.json': '{"name": "a"}',
  }

  test('a file is generated only while every condition on it holds', async () => {
    const project = bareProject(CONFIG, FILES)
    await project.upgrade()
    expect(filesIn(project)).toEqual(['app/i/page.txt'])
    await answer(project, 'general.host=k8s')
    expect(filesIn(project)).toEqual(['app/i/page.txt', 'deploy/.hidden'])
    await answer(project, 'general.docker=on')
    expect(filesIn(project)).toEqual([
      'Dockerfile',
      'app/i/page.txt',
      'deploy/.hidden',
      'deploy/image.txt',
      'package.json',
    ])
    expect(await project.findings()).toEqual([])
  })

  test("a file with the user's code stays when its condition turns false", async () => {
    const project = bareProject(CONFIG, FILES)
    await project.upgrade({set: {docker: 'yes'}})
    project.fill('app/Dockerfile', 'more', 'RUN mine')
    const {findings} = await answer(project, 'general.docker=false')
    expect(findings).toMatchObject([{kind: 'extra', path: 'Dockerfile'}])
    expect(project.read('app/Dockerfile')).toContain('RUN mine')
  })

  test('a file of a static type has its instance as context, and its slug in the folder', async () => {
    const project = bareProject(
      'static: {job: {specs: {tested: {type: boolean}}, files: {t: {name: t, directory: test/__slug__, when: specs.tested}}}}',
      {
        'static/t.hbs': '',
        'sample.ns.yml': 'static: {job: {a: {specs: {tested: yes}}, b: {specs: {tested: no}}, c: }}',
      },
    )
    await project.upgrade()
    expect(filesIn(project)).toEqual(['test/a/t'])
  })

  test.each([
    ['docker', 'Did you mean "general.docker"?'],
    ['eq general.host "vm"', 'is not a condition'],
    ['general.docker && general.host', 'is not a condition'],
    ['{{general.docker}}', 'is not a condition'],
    ['(equals general.host "vm")', 'Unknown helper "equals"'],
  ])('%s is an error at its line', async (when, message) => {
    const project = bareProject(`general: {docker: {default: true}}\nfiles:\n  a:\n    when: '${when}'\n`, {
      'standard/a': '',
    })
    expect(await project.error()).toMatch(/^tpl\/config.yml:4: files.a.when/)
    expect(await project.error()).toContain(message)
  })
})

describe('paths from answers', () => {
  const CONFIG = `format: {customFileFilter: '*.ts'}
general: {name: {type: string, default: my-tool}, js: {type: boolean, default: false}}
files:
  pkg: {to: 'src/{{snakeCase general.name}}/'}
  pkg/bin.ts: {to: 'bin/{{general.name}}.ts'}
  flat/**/*.txt: {to: .}
  a.cfg: {to: cfg, when: general.js}
  b.cfg: {to: cfg, when: (not general.js)}
`
  const FILES = {
    'standard/pkg/__answers.name__.ts.hbs': '{{custom body}}\n',
    'standard/pkg/bin.ts.hbs': '',
    'standard/flat/x/y.txt': '',
    'standard/a.cfg.hbs': 'a\n{{custom own}}\n',
    'standard/b.cfg.hbs': 'b\n{{custom own}}\n',
  }

  test('files move with their answers, and take the custom code along', async () => {
    const project = bareProject(CONFIG, FILES)
    await project.upgrade()
    project.fill('app/src/my_tool/my-tool.ts', 'body', 'mine()')
    project.fill('app/cfg', 'own', 'mine = 1')
    await answer(project, 'general.name=R&D', 'general.js=true')
    expect(filesIn(project)).toEqual(['bin/R&D.ts', 'cfg', 'src/r_d/R&D.ts', 'x/y.txt'])
    expect(project.read('app/src/r_d/R&D.ts')).toMatch(/comp: src\/r_d\/R&D.ts[^]*mine\(\)/)
    expect(project.read('app/cfg')).toMatch(/^a\n[^]*mine = 1/)
    expect(await project.findings()).toEqual([])
  })

  test('renames.files may name a file as it lies under standard/', async () => {
    const project = bareProject(CONFIG, FILES)
    await project.upgrade()
    project.fill('app/src/my_tool/my-tool.ts', 'body', 'mine()')
    project.remove('tpl/standard/pkg/__answers.name__.ts.hbs')
    project.write('tpl/standard/pkg/main.ts.hbs', '{{custom body}}\n')
    project.write('tpl/config.yml', `${CONFIG}renames: {files: {pkg/__answers.name__.ts: pkg/main.ts}}`)
    await project.upgrade()
    expect(project.read('app/src/my_tool/main.ts')).toContain('mine()')
  })

  test.each([
    ['__answers.name__/a.txt', '', 'has an empty part'],
    ['docs/__answers.name__.txt', '', 'has an empty part'],
    ['docs/__answers.name__/a.txt', ' ', 'has an empty part'],
    ['docs/__answers.name__/a.txt', 'a//b', 'has an empty part'],
    ['__answers.name__/a.txt', '../out', 'is not inside the code base'],
    ['__answers.name__/a.txt', '/tmp', 'is not inside the code base'],
    ['__answers.name__/config', '.git', 'is not inside the code base'],
    ['pkg/a.txt', '--', 'has an empty part'],
  ])('%s with "%s" is an error that names the answer', async (file, name, problem) => {
    const project = bareProject(CONFIG, {[`standard/${file}`]: ''})
    expect(await project.error({set: {name}})).toContain(`${problem}: general.name is "${name}"`)
  })

  test('an empty answer may be a prefix, and an answer is never read as a placeholder or as Handlebars', async () => {
    const project = bareProject(
      "general: {a: {}, b: {}}\nfiles: {pkg: {to: '{{general.b}}'}, env: {to: '{{#if general.a}}a/{{/if}}.env'}}",
      {
        'standard/pkg/__answers.a__main.txt': '',
        'standard/__init__.py': '',
        'standard/env': '',
      },
    )
    await project.upgrade({set: {a: '', b: '__answers.a__{{x}}'}})
    expect(filesIn(project)).toEqual(['.env', '__answers.a__{{x}}/main.txt', '__init__.py'])
  })

  test('a misspelt answer in a name, and an empty slug, are errors', async () => {
    const project = bareProject('general: {name: {default: a}}\nstatic: {job: {files: {t: {suffix: .ts}}}}', {
      'standard/__answers.nam__.txt': '',
      'static/t.hbs': '',
    })
    expect(await project.error()).toContain('Did you mean "name"?')
    project.remove('tpl/standard')
    await project.upgrade()
    project.write(NS_YML, "static:\n  job:\n    a:\n      slug: ''\n")
    expect(await project.error()).toContain('ns.yml:4: static.job.a.slug is empty')
  })
})

test("a new key with a value of another shape is somebody's own", async () => {
  const project = bareProject(
    `files: [a]
messages: hello
general: {name: {default: Any Name, when: [later], pattern: {a: 1}, min: low, hint: [x]}}
renames: {answers: [a]}
setupSequence: {postCommands: {a: b}}
`,
    {'standard/a.hbs': '{{config.files}} {{config.messages}} {{general.name}}'},
  )
  expect((await project.upgrade()).notices).toEqual([])
  expect(project.read('app/a')).toBe('a hello Any Name')
})
