import fs from 'node:fs'
import {describe, expect, test} from 'vitest'
import {create, dataOf} from '../../support/stack-app'
import {LISTS, planner} from './planner'

describe('stored data', () => {
  test('follows a renamed class, unit and type, with custom code, also where the old name is used again', async () => {
    const {project, change, read, inApp, start, before} = await planner()
    project.fill('app/src/server/units/planner/TaskRules.ts', 'validation', "if (value === 'Nap') return 'No naps.'")
    await change(
      ['userClass: user', 'userClass: member\nuserClasses: {member: {renamedFrom: user}}'],
      ['#user', '#member'],
      ['  planner:', '  agenda:\n    renamedFrom: planner'],
      ['create#task:', 'create#task:\n          create#chore:'],
      ['    properties:', '    properties:\n      chore: {renamedFrom: task}'],
    )
    await inApp('npm', 'run', 'build')
    const server = await start()
    const ann = await server.logIn('ann')
    expect(await dataOf(ann(`{ planner: agenda { ${LISTS.replace('tasks', 'tasks: chores')} } }`))).toEqual(before)
    const [{id}] = (await dataOf(ann('{ agenda { lists { id } } }'))).agenda.lists
    expect((await ann(`mutation { createChore(value: "Nap", parentId: "${id}") { id } }`)).errors[0].message).toBe(
      'No naps.',
    )
    await create(ann, 'Task', 'Nap', id)
    await server.stop()

    await change(['create#tag:', 'create#tag:\n            singleRequired#due:'])
    expect(await read('{ agenda { lists { tasks { value } } } }')).toEqual(['Nap', ''])
  })

  test('of a new data type keeps the server from starting, and is converted after a backup', async () => {
    const {project, change, read, failure, migrate, script, start, inApp} = await planner()
    const old = await start()
    await change(['dataType: string', 'dataType: number'])
    for (const name of ['start', 'seed']) {
      expect(failure(name)).toMatch(/Cannot be converted.*\n.*effort .*"3 hours"[^]*npm run migrate/)
    }
    expect(failure('migrate')).toContain('is in use')
    await old.stop()
    const stored = project.bytes('app/data/app.db')
    expect(await migrate('--dry-run')).toContain('"3 hours"')
    expect(project.bytes('app/data/app.db').equals(stored)).toBe(true)

    expect(await migrate()).toMatch(/Converted: 2 rows[^]*Cannot be converted.*\n.*"3 hours"/)
    expect(await read('{ planner { lists { tasks { effort { value } } } } }')).toEqual(['0,1.5', '0'])
    expect(await script("console.log(database.prepare('SELECT value FROM ns_set_aside').pluck().get())")).toBe(
      '3 hours',
    )
    expect(await migrate()).toContain('nothing to migrate')

    const [backup, other] = fs.readdirSync(project.at('app/data')).filter((file) => file.endsWith('.backup'))
    expect(other).toBeUndefined()
    await inApp('npm', 'run', 'restore', '--', `data/${backup}`)
    await change(['dataType: number', 'dataType: string'])
    expect(await read('{ planner { lists { tasks { effort { value } } } } }')).toEqual(['3 hours, 1.5', ''])
  })

  test('stays as it was if a migration fails halfway', async () => {
    const {project, change, read, failure} = await planner()
    await change(['dataType: string', 'dataType: number'], ['            create#tag:\n', ''])
    // The checks before it pass; the migration itself fails, after the tags have gone.
    const failing = "if (process.env.npm_lifecycle_event === 'migrate' && ++calls > 6) throw new Error('Out of ink.')"
    project.fill('app/src/server/evolution/data-types.ts', 'imports', 'let calls = 0')
    project.fill('app/src/server/evolution/data-types.ts', 'convert', failing)
    expect(failure('migrate')).toContain('Out of ink.\nNothing was migrated.')
    await change(['dataType: number', 'dataType: string'], ['effort:\n', 'effort:\n            create#tag:\n'])
    expect((await read(`{ planner { ${LISTS} } }`))[0]).toBe('Home,Paint,3 hours,wall,blue,Cook, 1.5')
  })

  const BELOW_TASK = '          create#task:\n            singleRequired#effort:\n            create#tag:\n'
  test.each([
    {
      change: 'a type moved up',
      edits: [['            create#tag:', '          create#tag:']],
      said: /tag now stands below list. Moved: 2 rows\n.*"wall"/,
      query: 'lists { value tags { value } }',
      values: ['Home,wall,blue', 'Work'],
    },
    {
      change: 'a type moved below a new one',
      edits: [[BELOW_TASK, `          create#stage:\n${BELOW_TASK.replace(/^ /gm, '   ')}`]],
      said: /task now stands below stage. Moved: 3 rows[^]*Made to hold moved rows: 2 rows/,
      query: 'lists { stages { value tasks { value tags { value } } } }',
      values: ['Home,Paint,wall,blue,Cook', 'Work,Call'],
    },
    {
      change: 'a property moved up',
      edits: [
        ['            singleRequired#effort:\n', ''],
        ['create#tag:', 'create#tag:\n          singleRequired#effort:'],
      ],
      said: /Moved: 2 rows[^]*Each list now has one effort.*1 row\n.*" 1.5"/,
      query: 'lists { effort { value } }',
      values: ['3 hours', ''],
    },
    {
      change: 'a list made single',
      edits: [['create#tag', 'singleRequired#tag']],
      said: /Each task now has one tag.*1 row\n.*"blue"/,
      query: 'lists { tasks { tag { value } } }',
      values: ['wall,', ''],
    },
    {
      change: 'a type removed from between two others',
      edits: [[`        create#list:\n${BELOW_TASK}`, BELOW_TASK.replace(/^ {2}/gm, '')]],
      said: /Moved: 3 rows[^]*list is not in the model.*renamedFrom: list.*2 rows\n.*"Home"/,
      query: 'tasks { value tags { value } }',
      values: ['Paint,wall,blue,Cook', 'Call'],
    },
    {
      change: 'a constraint that hides rows',
      edits: [['    properties:', '    properties:\n      tag: {constraint: {by: Value, value: currentUser}}']],
      said: /No unit shows these.*2 rows/,
      query: 'lists { tasks { value tags { value } } }',
      values: ['Paint,Cook', 'Call'],
    },
  ])('waits for a migration after $change', async ({edits, said, query, values}) => {
    const {change, read, failure, migrate} = await planner()
    await change(...edits)
    expect(failure('start')).toMatch(said)
    expect(await migrate()).toMatch(said)
    expect(await read(`{ planner { ${query} } }`)).toEqual(values)
  })

  test('is not lost by a rename that was not said at first, nor opened by an earlier format', async () => {
    const {change, read, failure, script} = await planner()
    await change(['userClass: user', 'userClass: member'], ['#user', '#member'])
    expect(failure('start')).toContain('renamedFrom: user')
    await change(['    properties:', '    properties:\n      member: {renamedFrom: user}'])
    expect(await read('{ planner { lists { value } } }')).toEqual(['Home', 'Work'])
    await script("database.exec('UPDATE ns_model SET format = format + 1')")
    expect(failure('start')).toContain('a later version')
  })
})
