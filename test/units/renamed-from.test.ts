import {describe, expect, test} from 'vitest'
import {CONFIG, FILE, generated, NS_YML} from '../support/project'

const TEMPLATE = {
  'config.yml': `${CONFIG}componentTypes: {item: {singular: true, file: '{{names.source.name}}/{{names.singularLowercase}}.ts'}}
dataFunctionTypes: {create: {components: [item]}}
`,
  'general/generic.hbs': '{{names.singular}}\n{{start top}}\ntop\n{{end top}}\n{{custom body}}\n',
  'standard/main.ts.hbs': '{{json stackInfo.types.task.renamedFrom}} {{json stackInfo.sources.work.renamedFrom}}\n',
}

/** A code base with these units, in each of whose files a region names the file. */
async function filled(units, files) {
  const project = await generated({...TEMPLATE, 'sample.ns.yml': `units: ${units}\n`})
  for (const file of files) project.fill(`app/${file}.ts`, 'body', `from(${file})`)
  return project
}

async function codeAfter(project, units, files) {
  project.write(NS_YML, `units: ${units}\n`)
  expect((await project.generate()).findings).toEqual([])
  expect((await project.generate()).changes).toEqual([])
  expect(await project.findings()).toEqual([])
  return files.map((file) => /from\((.*)\)/.exec(project.read(`app/${file}.ts`))?.[1])
}

test('regions and replacements follow a type and its unit, renamed at once', async () => {
  const project = await filled('{plan: {hierarchy: {todo: {note: }}}}', ['plan/todo', 'plan/note'])
  project.replaceSection('app/plan/todo.ts', 'top', 'mine()')
  const units =
    '{work: {renamedFrom: plan, hierarchy: {task: {note: }}, properties: {task: {renamedFrom: [job, todo]}}}}'
  expect(await codeAfter(project, units, ['work/task', 'work/note'])).toEqual(['plan/todo', 'plan/note'])
  expect(project.read('app/work/task.ts')).toMatch(/Task\n[^]*mine\(\)/)
  expect(project.read(FILE)).toContain('["job","todo"] ["plan"]')
  expect(project.exists('app/plan')).toBe(false)
})

test('a type is renamed in all units, and may change its unit', async () => {
  const project = await filled('{a: {hierarchy: {todo: {x: }}}, b: {hierarchy: {todo: }}}', ['a/todo', 'b/todo', 'a/x'])
  const units = `{a: {hierarchy: {task: }, properties: {task: {renamedFrom: todo}}},
    b: {hierarchy: {task: {y: }}, properties: {y: {renamedFrom: x}}}}`
  expect(await codeAfter(project, units, ['a/task', 'b/task', 'b/y'])).toEqual(['a/todo', 'b/todo', 'a/x'])
})

test('an old name may be used again, at once or later, and names may pass along', async () => {
  const project = await filled('{u: {hierarchy: {a: {b: {c: }}}}}', ['u/a', 'u/b', 'u/c'])
  const renames = 'properties: {b: {renamedFrom: a}, c: {renamedFrom: b}, d: {renamedFrom: c}}'
  const files = ['u/a', 'u/b', 'u/c', 'u/d']
  const unit = `u: {hierarchy: {b: {c: {d: {a: }}}}, ${renames}}`
  expect(await codeAfter(project, `{${unit}}`, files)).toEqual([undefined, 'u/a', 'u/b', 'u/c'])
  project.fill('app/u/a.ts', 'body', 'from(later)')
  expect(await codeAfter(project, `{${unit}, v: {hierarchy: {b: }}}`, [...files, 'v/b'])).toEqual([
    'later',
    'u/a',
    'u/b',
    'u/c',
    undefined,
  ])
})

describe('a renamedFrom that was forgotten at first', () => {
  const RENAMED = '{u: {hierarchy: {memo: }, properties: {memo: {renamedFrom: note}}}}'

  async function leftBehind() {
    const project = await filled('{u: {hierarchy: {note: }}}', ['u/note'])
    project.write(NS_YML, 'allow: [extra]\nunits: {u: {hierarchy: {memo: }}}\n')
    await project.generate()
    await project.generate()
    expect(project.read('app/u/memo.ts')).not.toContain('from(')
    return project
  }

  test('still brings the code, and ns test fails until it has', async () => {
    const project = await leftBehind()
    project.write(NS_YML, `allow: [extra]\nunits: ${RENAMED}\n`)
    expect(await project.findings()).toContain('stale u/memo.ts')
    expect(await codeAfter(project, RENAMED, ['u/memo'])).toEqual(['u/note'])
    expect([project.exists('app/u/note.ts'), project.read('app/meta/ns.lock').includes('leftFile')]).toEqual([
      false,
      false,
    ])
  })

  test('stops if both files have code by now, until one is deleted', async () => {
    const project = await leftBehind()
    project.fill('app/u/memo.ts', 'body', 'from(memo)')
    project.write(NS_YML, `units: ${RENAMED}\n`)
    expect(await project.obstacles()).toContain('conflict u/memo.ts')
    project.remove('app/u/note.ts')
    expect(await codeAfter(project, RENAMED, ['u/memo'])).toEqual(['memo'])
  })
})

test('the code of a static instance follows too', async () => {
  const project = await generated()
  project.fill('app/pages/home.ts', 'body', 'mine()')
  project.edit(NS_YML, 'home: {slug: home}', 'start: {renamedFrom: home}')
  expect((await project.generate()).changes).toContainEqual({
    action: 'move',
    from: 'pages/home.ts',
    path: 'pages/start.ts',
  })
  expect(project.read('app/pages/start.ts')).toContain('mine()')
})

test.each([
  ['{a: {renamedFrom: b}, b: {renamedFrom: a}}', /ns.yml:4: .*circle/],
  ['{a: {renamedFrom: x}, b: {renamedFrom: x}}', /ns.yml:4: Both "a" and "b"/],
])('%s leaves open whose code is whose, and is refused', async (properties, message) => {
  const project = await filled('{u: {hierarchy: {a: {b: }}}}', ['u/a'])
  project.write(NS_YML, `units:\n  u:\n    hierarchy: {a: {b: }}\n    properties: ${properties}\n`)
  expect(await project.error()).toMatch(message)
})

test('a renamedFrom of another shape is the user’s own', async () => {
  const project = await filled('{u: {hierarchy: {a: }}}', ['u/a'])
  const units = '{u: {renamedFrom: {year: 2020}, hierarchy: {a: }, properties: {a: {renamedFrom: 3}}}}'
  expect(await codeAfter(project, units, ['u/a'])).toEqual(['u/a'])
})

test('names pass along in a unit that is renamed too', async () => {
  const project = await filled('{u: {hierarchy: {a: {b: {c: }}}}}', ['u/a', 'u/b', 'u/c'])
  const renames = 'properties: {b: {renamedFrom: a}, c: {renamedFrom: b}, d: {renamedFrom: c}}'
  const units = `{v: {renamedFrom: u, hierarchy: {a: {b: {c: {d: }}}}, ${renames}}}`
  expect(await codeAfter(project, units, ['v/a', 'v/b', 'v/c', 'v/d'])).toEqual([undefined, 'u/a', 'u/b', 'u/c'])
})
