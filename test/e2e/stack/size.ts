import {expect, test} from 'vitest'
import {create, dataOf, openPage, startApp} from '../../support/stack-app'
import {appFrom, GARDEN} from './apps'

/** A script's opening: `grow` gives the user robin beds with plants, of which every other is watered. */
const GROWING = `
import {createUser, findUser} from '../src/server/accounts'
import {insertInstance} from '../src/server/instances'
const user = findUser(database, 'robin') ?? (await createUser(database, {name: 'robin', password: 'a password'}))
const add = (type, parentId, value) => insertInstance(database, {type, parentId, value, creatorId: user.id}).id
const grow = database.transaction((beds, plants) => {
  for (let bed = 0; bed < beds; bed++) {
    const bedId = add('bed', user.id, 'Bed ' + bed)
    for (let plant = 0; plant < plants; plant++) {
      const plantId = add('plant', bedId, 'Plant ' + plant)
      if (plant % 2) add('watered', plantId, true)
    }
  }
  // As after an import in SQL, the others have no row for that.
  database.exec("DELETE FROM instances WHERE type = 'watered' AND value = 'false'")
})
`

test('a request takes as many statements with 20,000 items as with 200, and a read writes nothing', async () => {
  const {script} = await appFrom(GARDEN)
  const plant = '{ id value watered { id value } }'
  const queries = [
    `{ beds { beds(first: 5) { id plants(first: 5) ${plant} _count { plants } } _count { beds } } }`,
    `{ planting { plants(first: 5) ${plant} _count { plants } } }`,
    `{ beds { beds { id plants ${plant} } } }`,
    `{ planting { plants ${plant} } }`,
    `{ planting { plants(first: 5, search: "T 1", order: DESCENDING) ${plant} _count { plants(search: "T 1") } } }`,
    `{ beds { beds(first: 5, order: NEWEST) { plants(first: 5, search: "t 1") ${plant} _count { plants(search: "t 1") } } } }`,
  ]
  const [small, large] = await script(`${GROWING}
    import Sqlite from 'better-sqlite3'
    import {callApi, createApi} from '../src/server/api'
    const measure = async (query, readonly) => {
      let statements = 0
      const api = createApi(new Sqlite(database.name, {readonly, verbose: () => statements++}), user)
      const {data, errors} = await callApi(api, query)
      return {errors, statements, items: JSON.stringify(data).split('"watered"').length - 1}
    }
    const results = []
    for (const [beds, plants] of [[10, 20], [99, 200]]) {
      grow(beds, plants)
      const id = database.prepare("SELECT id FROM instances WHERE type = 'plant'").pluck().get()
      const update = 'mutation { updatePlant(id: "' + id + '", value: "x") ${plant} }'
      const reads = await Promise.all(${JSON.stringify(queries)}.map((query) => measure(query, true)))
      results.push([...reads, await measure(update, false)])
    }
    console.log(JSON.stringify(results))`)
  expect([small, large].map((results) => results.map(({errors, items}) => errors ?? items))).toEqual([
    [25, 5, 200, 200, 5, 25, 1],
    [25, 5, 20_000, 20_000, 5, 25, 1],
  ])
  expect(large.map(({statements}) => statements)).toEqual(small.map(({statements}) => statements))
})

async function browse(dir) {
  const app = await startApp(dir)
  const user = await app.logIn('robin')
  const page = await openPage(app.url, user)
  const bed = page.locator('.bed-item').first()
  const plants = () => bed.locator('.plant-item > .row > .value').allTextContents()
  return {user, page, bed, plants, shows: (expected) => expect.poll(plants, {timeout: 10_000}).toEqual(expected)}
}

const named = (from, to) => Array.from({length: to - from}, (_, index) => `Plant ${from + index}`)

test('in a browser lists come in pages, and a change is one request', async () => {
  const {dir, script} = await appFrom(GARDEN)
  await script(`${GROWING} grow(1, 130); grow(21, 1)`)
  const {user, page, bed, shows} = await browse(dir)
  const button = (name) => bed.getByRole('button', {name, exact: true})
  await shows(named(0, 20))
  await bed.getByText('20 of 130').waitFor()

  const requests = []
  page.on('request', (request) =>
    requests.push(/create|update|deleteP|_deletedWith|unit/.exec(request.postData())?.[0]),
  )
  await Promise.all([
    page.waitForResponse('**/graphql'),
    bed.locator('.plant-item').getByLabel('watered').first().check(),
  ])
  await bed.getByLabel('New plant').fill('Late')
  await page.keyboard.press('Enter')
  await button('Delete plant Plant 19').click()
  await button('Yes, delete').click()
  await shows(['Late', ...named(0, 19)])
  expect(requests.filter((name) => name !== '_deletedWith')).toEqual(['update', 'create', 'deleteP'])
  await button('Show more plants').click()
  await shows(['Late', ...named(0, 19), ...named(20, 70)])

  // The last item of the page is deleted elsewhere.
  const {plants} = (await user('{ planting { plants(first: 69) { id } } }')).data.planting
  await user(`mutation { deletePlant(id: "${plants.at(-1).id}") }`)
  await button('Show more plants').click()
  await shows(['Late', ...named(0, 19), ...named(20, 69), ...named(70, 121)])
  await button('Show more plants').click()
  await shows([...named(0, 19), ...named(20, 69), ...named(70, 130), 'Late'])
  expect(await button('Show more plants').count()).toBe(0)
  expect(await bed.locator('.plant-item').getByLabel('watered').first().isChecked()).toBe(true)

  expect(await page.locator('.bed-item').count()).toBe(20)
  await page.getByRole('button', {name: 'Show more beds'}).click()
  await expect.poll(() => page.locator('.bed-item').count()).toBe(22)
})

test('custom code that reads a list gets all of it, and a resolver of one’s own gets pages', async () => {
  const {project, dir, script} = await appFrom(GARDEN)
  await script(`${GROWING} grow(1, 25); grow(21, 0)`)
  project.fill('app/src/client/units/beds/BedItem.tsx', 'inline', '<em>{data.plants.length} in all</em>')
  project.fill('app/src/server/api.ts', 'imports', "import {childrenOf} from './instances'")
  project.fill(
    'app/src/server/api.ts',
    'extraResolvers',
    "BedsUnit: {beds: (_unit, _args, {database, user}) => childrenOf(database, user.id, 'bed').slice(0, -1)},",
  )
  const {page, bed, shows} = await browse(dir)
  await bed.getByText('25 in all').waitFor()
  await shows(named(0, 25))
  await page.getByText('20 of 21').waitFor()
  await page.getByRole('button', {name: 'Show more beds'}).click()
  await expect.poll(() => page.locator('.bed-item').count()).toBe(21)
})

test.each([
  ['in SQL', false],
  ['over code of one’s own', true],
])('a list is searched, sorted and cut into pages %s, and a search’s text stays text', async (_how, isCustom) => {
  const {project, dir} = await appFrom(GARDEN)
  if (isCustom) project.edit('app/src/server/read.ts', 'isAsGenerated = true', 'isAsGenerated = false')
  const ann = await (await startApp(dir, {withClient: false})).register('ann')
  const awkward = `100% "a_b" \\ '); DROP TABLE instances; --`
  const beds = [await create(ann, 'Bed', 'Herbs'), await create(ann, 'Bed', 'Roses')]
  for (const [index, name] of ['Row 10', 'Épice', 'row 2', awkward, 'Zinnia', 'Row 2'].entries()) {
    await create(ann, 'Plant', name, beds[index < 5 ? 0 : 1])
  }
  /** One at a time, as the unit lists them and as the first bed does. */
  const list = async (view) => {
    const page =
      'plants(first: 1, after: $after, search: $search, order: $order) { id value } _count { plants(search: $search) }'
    const lists = []
    for (const path of [`planting { ${page} }`, `beds { beds(id: "${beds[0]}") { ${page} } }`]) {
      const found = []
      for (;;) {
        const query = `query ($after: ID, $search: String, $order: InstanceOrder) { unit: ${path} }`
        const {unit} = await dataOf(ann(query, {...view, after: found.at(-1)?.id}))
        const {plants, _count} = unit.beds?.[0] ?? unit
        found.push(...plants)
        if (plants.length > 0) continue
        expect(_count.plants).toBe(found.length)
        break
      }
      lists.push(found.map(({value}) => value))
    }
    expect(lists[1]).toEqual(lists[0].filter((value) => value !== 'Row 2'))
    return lists[0]
  }
  const ascending = [awkward, 'Épice', 'row 2', 'Row 2', 'Row 10', 'Zinnia']
  expect(await list({order: 'ASCENDING'})).toEqual(ascending)
  expect(await list({order: 'DESCENDING'})).toEqual(ascending.toReversed())
  expect(await list({search: 'ROW', order: 'NEWEST'})).toEqual(['Row 2', 'row 2', 'Row 10'])
  expect(await list({search: 'epi'})).toEqual(['Épice'])
  for (const search of ['%', '_', '"', '\\', awkward]) expect(await list({search})).toEqual([awkward])
  expect(await list({search: "' OR 1 = 1 --"})).toEqual([])
})

test('in a browser a list of 1,000 has its form in view, and is searched and sorted', async () => {
  const {dir, script} = await appFrom(GARDEN)
  await script(`${GROWING} grow(1, 1000)`)
  const {page, bed, shows} = await browse(dir)
  await shows(named(0, 20))
  for (const label of ['New bed', 'New plant']) {
    expect((await page.getByLabel(label).boundingBox()).y).toBeLessThan(page.viewportSize().height / 2)
  }

  await page.getByLabel('Search plants').fill('t 99')
  await shows(['Plant 99', ...named(990, 1000)])
  await page.getByLabel('Sort plants').selectOption('Z to A')
  await shows(['Plant 99', ...named(990, 1000)].toReversed())
  await page.getByLabel('Search plants').fill('"}')
  await bed.getByText('No plants match.').waitFor()
  await page.getByLabel('Search plants').fill('')
  await shows(named(980, 1000).toReversed())
  await page.getByRole('button', {name: 'Show more plants'}).click()
  await shows(named(930, 1000).toReversed())

  await page.getByLabel('New plant').fill('Late')
  await page.keyboard.press('Enter')
  await shows(['Late', ...named(930, 1000).toReversed()])
  await page.getByLabel('Sort plants').selectOption('Newest first')
  await bed.getByText('70 of 1,001').waitFor()
  await page.reload()
  await shows(['Late', ...named(981, 1000).toReversed()])
})
