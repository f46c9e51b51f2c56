import {load} from 'js-yaml'
import {describe, expect, test} from 'vitest'
import {bareProject, messagesOf, NS_YML} from '../support/project'

const answersIn = (project) => load(project.read(NS_YML)).general

describe('a question with a condition', () => {
  const CONFIG = `general:
  docker: {type: boolean, default: false}
  port: {type: number, default: 80, when: general.docker}
  tls: {type: boolean, default: true, when: (eq general.port 443)}
  image: {type: string, required: true, when: (and general.docker general.push)}
  push: {type: boolean, default: false}
`

  test('is not saved while that is false, not even from --set', async () => {
    const project = bareProject(CONFIG)
    expect(messagesOf(await project.upgrade({set: {port: '1'}}))).toContain('--set port was not used')
    expect(answersIn(project)).toEqual({docker: false, push: false})
  })

  test('is settled by a later answer too', async () => {
    const project = bareProject(CONFIG.replace('push: {type: boolean, default: false}', 'push: {default: true}'))
    expect(await project.error({set: {docker: 'yes'}})).toContain('--set image=VALUE')
    await project.upgrade({set: {docker: 'yes', port: '443', image: 'a'}})
    expect(answersIn(project)).toEqual({docker: true, port: 443, tls: true, push: true, image: 'a'})
  })

  test('waits for a later answer that turns it false', async () => {
    const project = bareProject('general: {a: {required: true, when: (not general.b)}, b: {default: true}}')
    await project.upgrade()
    expect(answersIn(project)).toEqual({b: true})
  })

  test('is due in the upgrade that takes its condition away', async () => {
    const project = bareProject(CONFIG)
    await project.upgrade()
    project.edit('tpl/config.yml', ', when: general.docker', '')
    await project.upgrade()
    expect(answersIn(project).port).toBe(80)
  })

  test('is open once it turns true, and generate, test and context agree', async () => {
    const project = bareProject(CONFIG, {'standard/port.hbs': '{{general.port}}'})
    await project.upgrade()
    project.edit(NS_YML, 'docker: false', 'docker: yes')
    expect(await project.findings()).toEqual(['stale meta/ns.yml', 'stale port'])
    expect(await project.findings('check')).toEqual([])
    expect(JSON.parse(project.ns(['context', 'app', 'port']).stdout).general.port).toBe(80)
    await project.generate()
    expect([project.read('app/port'), answersIn(project).port, await project.findings()]).toEqual(['80', 80, []])

    project.edit(NS_YML, 'push: false', 'push: true')
    expect(await project.error({template: undefined})).toContain('--set image=VALUE')
    expect(project.ns(['test', 'app']).output).toContain('--set image=VALUE')
    await project.generate({set: {image: 'a'}})
    expect(await project.findings()).toEqual([])
  })
})

describe('limits', () => {
  const CONFIG = `general:
  name: {type: string, default: ok, pattern: '^[a-z]+$', hint: small letters only, max: 5}
  code: {pattern: '^\\d\\-$'}
  port: {type: number, min: 1, max: 65535}
  parts: {type: 'string[]', min: 1, choices: [lint, {value: e2e, label: Browser tests}]}
  sizes: {type: list, choices: [1, 2]}
`

  test.each([
    ['name=No', '"No" is not allowed: small letters only'],
    ['name=toolong', 'more than 5 characters'],
    ['code=x', 'does not match ^\\d\\-$'],
    ['port=0', '0 is less than 1'],
    ['port=65536', '65536 is more than 65535'],
    ['parts=lint,Browser tests', '"Browser tests" is not one of lint, e2e'],
    ['parts=', 'fewer than 1 item'],
    ['sizes=3', '"3" is not one of 1, 2'],
  ])('refuse %s, for a new code base and in ns settings', async (assignment, message) => {
    const project = bareProject(CONFIG)
    const [key, value] = assignment.split('=')
    expect(await project.error({set: {[key]: value}})).toContain(message)
    await project.upgrade()
    expect(project.ns(['settings', 'app', '--set', `general.${assignment}`])).toMatchObject({
      code: 2,
      output: expect.stringContaining(message),
    })
  })

  test('take what is within them', async () => {
    const project = bareProject(CONFIG)
    await project.upgrade({set: {code: '1-', port: '65535', parts: 'e2e, lint', sizes: '2'}})
    expect(answersIn(project)).toEqual({name: 'ok', code: '1-', port: 65535, parts: ['e2e', 'lint'], sizes: [2]})
  })

  test('a pattern that is no regular expression is an error at its line', async () => {
    expect(await bareProject("general:\n  a:\n    pattern: '('").error()).toMatch(/^tpl\/config.yml:3: general.a/)
  })
})

describe('reading by the spec', () => {
  const CONFIG = `general:
  flags: {type: list, contents: {set: {type: boolean}}}
  version: {type: string, choices: [1.10, 1.20]}
  tags: {type: 'string[]'}
  port: {type: number}
  free: {}
  id: {type: string, default: 007}
  quiet: {type: boolean, default: off}
static:
  job: {specs: {node: {type: string}}, files: {t: {}}}
`
  const FILES = {
    'standard/out.hbs': '{{json general}} {{nsInfo.general.version}}',
    'static/t.hbs': '{{json specs}}',
  }

  test('answers and defaults get their types, and ns.yml keeps its text', async () => {
    const settings = `shared: &shared {version: 1.10}
general:
  <<: *shared
  flags: [{set: no}, {set: Off}, {set: 'false'}, {set: yes}]
  tags: [1e3, true, !!int 5]
  port: '80'
  free: 2.50
  unlisted: no
static: {job: {a: {slug: 007, specs: {node: 20.0}}}}
`
    const project = bareProject(CONFIG, {...FILES, 'sample.ns.yml': settings})
    expect((await project.upgrade()).notices).toEqual([])
    const [general, version] = project.read('app/out').split(' ')
    expect(JSON.parse(general)).toMatchObject({
      flags: [{set: false}, {set: false}, {set: false}, {set: true}],
      ...{version: '1.10', tags: ['1e3', 'true', '5'], port: 80, free: '2.50', unlisted: 'no', id: '007', quiet: false},
    })
    expect([version, project.read('app/007')]).toEqual(['1.10', '{"node":"20.0"}'])
    expect(project.read(NS_YML)).toContain('version: 1.10}\ngeneral:\n  <<: *shared\n  flags: [{set: no}')
    expect(await project.findings()).toEqual([])
  })

  test('an answer that does not fit gets a notice with its line, and is passed on as it is', async () => {
    const settings = 'general:\n  version: 1.0\n  port: many\n  tags: a\n  flags:\n    - set: perhaps\n'
    const project = bareProject(CONFIG, {...FILES, 'sample.ns.yml': settings})
    const {notices} = await project.upgrade()
    expect(notices.map(({path, line, message}) => `${path}:${line} ${message}`)).toEqual([
      'meta/ns.yml:2 general.version does not fit its spec: "1.0" is not one of 1.10, 1.20.',
      'meta/ns.yml:3 general.port does not fit its spec: "many" is not a number.',
      'meta/ns.yml:4 general.tags does not fit its spec: "a" is not a list.',
      'meta/ns.yml:6 general.flags.0.set does not fit its spec: "perhaps" is not a boolean (true or false).',
    ])
    expect(project.read('app/out')).toContain('"port":"many"')
    expect(project.ns(['test', 'app'])).toMatchObject({code: 0, output: expect.stringContaining('ns.yml:3')})
  })
})

describe('renames.answers', () => {
  async function upgraded(settings, next) {
    const project = bareProject('general: {a: {}, b: {}}', {'sample.ns.yml': settings})
    await project.upgrade()
    project.write('tpl/config.yml', next)
    await project.upgrade()
    const once = project.read(NS_YML)
    await project.upgrade()
    await project.generate()
    expect([project.read(NS_YML), await project.findings()]).toEqual([once, []])
    return once
  }

  test('carries an answer through a chain, with its comment and spelling, and asks nothing', async () => {
    const next = 'general: {d: {required: true}}\nrenames: {answers: {a: c, c: d}}'
    expect(await upgraded('general:\n  a: 1.10 # mine\n', next)).toBe('general:\n  d: 1.10 # mine\n')
  })

  test('lets a name take a new meaning', async () => {
    const next = 'general: {b: {}, c: {}}\nrenames: {answers: {a: b, b: c}}'
    expect(await upgraded('general:\n  a: 1\n  b: 2\n', next)).toBe('general:\n  b: 1\n  c: 2\n')
  })

  test('overwrites no answer', async () => {
    const settings = 'general:\n  a: 1\n  b: 2\n'
    expect(await upgraded(settings, 'general: {b: {}}\nrenames: {answers: {a: b}}')).toBe(settings)
  })

  test('copies one that comes from an anchor', async () => {
    const text = await upgraded('x: &x {a: 1}\ngeneral:\n  <<: *x\n', 'general: {c: {}}\nrenames: {answers: {a: c}}')
    expect(text).toBe('x: &x {a: 1}\ngeneral:\n  <<: *x\n  c: 1\n')
  })
})
