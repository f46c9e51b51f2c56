import {expect, test} from 'vitest'
import {create, dataOf} from '../../support/stack-app'
import {LISTS, planner} from './planner'

const OWN_TABLES = `database.exec(\`
  CREATE TABLE "my files" (id INTEGER PRIMARY KEY, item TEXT REFERENCES instances (id) ON DELETE CASCADE, bytes BLOB);
  CREATE TABLE views (file REFERENCES "my files" ON DELETE CASCADE, times);
  CREATE TABLE pins (name TEXT PRIMARY KEY, item TEXT REFERENCES instances (id) ON DELETE SET NULL);
  INSERT INTO "my files" (item, bytes) SELECT id, x'00ff' FROM instances WHERE type IN ('list', 'tag') ORDER BY position;
  CREATE TABLE stars (item REFERENCES instances (id) ON DELETE SET NULL, colour);
  INSERT INTO stars SELECT id, 'gold' FROM instances WHERE type = 'tag';
  INSERT INTO views SELECT id, id FROM "my files";
  INSERT INTO pins SELECT value, id FROM instances WHERE type = 'tag';
\`)`
const DUMP = `console.log(JSON.stringify(['"my files"', 'views', 'pins', 'stars'].map((table) =>
  database.prepare('SELECT * FROM ' + table + ' ORDER BY 1').all())))`
const TAG = '            create#tag:\n'

test('rows of one’s own tables that a migration takes along are listed, set aside and put back', async () => {
  const {change, script, migrate, failure, read} = await planner()
  await script(OWN_TABLES)
  const before = await script(DUMP)
  await change([TAG, ''])
  for (const said of [failure('start'), await migrate()]) {
    expect(said).toMatch(/table my files go along.*2 rows[^]*table pins lose.*2 rows[^]*table views go along.*2 rows/)
  }
  expect((await script(DUMP)).map((rows) => rows.length)).toEqual([2, 2, 2, 2])
  expect(await migrate('--put-back')).toMatch(
    /stay in ns_set_aside_pins[^]*tag is not in the model[^]*nothing to put back/,
  )

  await change(['effort:\n', `effort:\n${TAG}`])
  expect(await migrate('--put-back', '--dry-run')).toMatch(/Put back: 2 rows[^]*Nothing was changed/)
  await migrate('--put-back')
  expect(await script(DUMP)).toEqual(before)
  expect(await read('{ planner { lists { tasks { tags { value } } } } }')).toEqual(['wall,blue', ''])
})

test('a table that does not let its rows go is named', async () => {
  const {change, script, failure} = await planner()
  await script(OWN_TABLES.replace(' ON DELETE SET NULL', ''))
  await change([TAG, ''])
  expect(failure('migrate')).toMatch(/look in: pins\).*\nNothing was migrated/)
})

test.each([
  ['a type with others below it', {task: 'chore'}],
  ['three types, one below the other', {list: 'folder', task: 'chore', effort: 'hour'}],
  ['a class', {user: 'member'}],
])('after a migration, a forgotten renamedFrom of %s brings the data and the code back', async (_what, names) => {
  const {project, change, migrate, start, before, failure, inApp} = await planner()
  const rule = "if (value === 'Nap') return 'No naps.'"
  project.fill('app/src/server/units/planner/TaskRules.ts', 'validation', rule)
  const pairs = Object.entries(names)
  await change(...pairs.map(([from, to]) => [new RegExp(`\\b${from}\\b`, 'g'), to]))
  expect(failure('start')).toContain(`renamedFrom: ${pairs[0][0]}`)
  await migrate()

  const keys = pairs.map(([from, to]) => `      ${to}: {renamedFrom: ${from}}\n`).join('')
  await change([/(?<= {4}properties:\n)[^]*/, keys])
  await inApp('ns', 'test')
  expect(await migrate()).toContain('npm run migrate -- --put-back')
  await migrate('--put-back')
  expect(await migrate('--put-back')).toMatch(/^[^:]*nothing to put back/)

  const ann = await (await start()).logIn('ann')
  const fields = LISTS.replace(/(list|task|effort)(s?)/g, (field, type, s) => `${field}: ${names[type] ?? type}${s}`)
  expect(await dataOf(ann(`{ planner { ${fields} } }`))).toEqual(before)
  const list = await create(ann, names.list ? 'Folder' : 'List', 'Rest')
  const nap = `mutation { create${names.task ? 'Chore' : 'Task'}(value: "Nap", parentId: "${list}") { id } }`
  expect((await ann(nap)).errors[0].message).toBe('No naps.')
})

test('a value that could not be converted comes back, unless its item has another by now', async () => {
  const {change, migrate, read, script} = await planner()
  await script(`database.exec("UPDATE instances SET value = '\\"a day\\"' WHERE value = '\\" 1.5\\"'")`)
  await change(['dataType: string', 'dataType: number'])
  await migrate()
  await script(
    `database.exec("UPDATE instances SET value = '8' WHERE id IN (SELECT id FROM ns_set_aside WHERE value LIKE '%day%')")`,
  )
  await change(['dataType: number', 'dataType: string'])
  await migrate('--put-back')
  expect((await read('{ planner { lists { tasks { effort { value } } } } }'))[0]).toBe('3 hours,8')
})

test('what was private when it was set aside does not come back shared without the flag', async () => {
  const {change, migrate, failure} = await planner('      user: {constraint: {by: ID, value: currentUser}}\n')
  await change([TAG, ''])
  await migrate()
  await change(['effort:\n', `effort:\n${TAG}`], ['currentUser', 'anybody'])
  expect(await migrate('--open-rows')).not.toContain('"wall"')
  expect(failure('migrate', '--put-back')).toMatch(/could then read and change each tag.*\n.*"wall"/)
})
