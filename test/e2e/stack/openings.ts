import {expect, test} from 'vitest'
import {create, dataOf, openPage, startApp} from '../../support/stack-app'
import {appWith} from './apps'
import {planner} from './planner'

const BOARD = `  board:
    shared: true
    hierarchy:
      create#topic:
`
const TASKS = '          create#task:\n            singleRequired#effort:\n            create#tag:\n'

test('a private type that is moved below a shared one opens only with the flag, as does its former parent’s text', async () => {
  const {project, change, failure, migrate, read} = await planner(BOARD)
  await change(
    [TASKS, ''],
    ['    properties:\n      effort: {dataType: string}\n', ''],
    ['create#topic:\n', `create#topic:\n${TASKS.replace(/^ {2}/gm, '')}`],
  )
  const stored = project.bytes('app/data/app.db')
  for (const said of [failure('start'), await migrate('--dry-run'), failure('migrate')]) {
    expect(said).toMatch(/every user.* could then read and change each task here. Made by ann and bob: 3 rows/)
    expect(said).toMatch(/could then read the text of each list, as a topic.*\n.*"Home"/)
    expect(said).toContain('npm run migrate -- --open-rows')
  }
  expect(project.bytes('app/data/app.db').equals(stored)).toBe(true)
  expect(Object.keys(project.snapshot()).filter((file) => file.endsWith('.backup'))).toEqual([])

  await migrate('--open-rows')
  expect((await read('{ board { topics { value } } }'))[1]).toBe('Home,Work')
})

test('a misspelt constraint keeps the server from starting, until it is mended', async () => {
  const {change, failure, read} = await planner('      user: {constraint: {by: ID, value: currentUser}}\n')
  await change(['currentUser', 'currentuser'])
  for (const script of ['start', 'seed', 'migrate']) {
    expect(failure(script)).toMatch(/anybody who registers as one, could then read and change each list.*ann and bob/)
  }
  await change(['currentuser', 'currentUser'])
  expect(await read('{ planner { lists { value } } }')).toEqual(['Home', 'Work'])
})

const WORKSHOP = `userClass: user
units:
  parts:
    shared: true
    hierarchy:
      create#part:
        create#remark:
  memos:
    hierarchy:
      constrain#part:
        create#memo:
    properties:
      memo: {constraint: {by: ID, value: currentUser}}
joins:
  part_memos: {from: part__parts, to: part__memos}
`

test('a shared item with another user’s private row in it is neither counted nor deleted', async () => {
  const {dir, inApp} = await appWith(WORKSHOP)
  await inApp('npm', 'test')
  const app = await startApp(dir)
  const [ann, bob] = [await app.register('ann'), await app.register('bob')]
  const part = await create(bob, 'Part', 'Bolt')
  const memo = await create(ann, 'Memo', 'Too dear', part)
  await create(ann, 'Remark', 'Steel', part)
  await create(bob, 'Memo', 'Mine', part)

  const [count, remove] = [`{ _deletedWith(id: "${part}") { type count } }`, `mutation { deletePart(id: "${part}") }`]
  for (const query of [count, remove]) expect((await bob(query)).errors[0].extensions.code).toBe('FORBIDDEN')
  const page = await openPage(app.url, bob)
  await page.getByRole('button', {name: 'Delete part Bolt'}).click()
  await page.getByRole('button', {name: 'Yes, delete'}).click()
  await page.getByRole('alert').getByText('other users keep private items in it').waitFor()

  await dataOf(ann(`mutation { deleteMemo(id: "${memo}") }`))
  expect((await dataOf(bob(count)))._deletedWith).toEqual([
    {type: 'memo', count: 1},
    {type: 'remark', count: 1},
  ])
  await dataOf(bob(remove))
})
