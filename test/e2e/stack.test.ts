import {expect, test} from 'vitest'
import {run} from '../support/programs'
import {Project} from '../support/project'
import {openPage, startApp} from '../support/stack-app'
import {appFrom, GARDEN, shared} from './stack/apps'
// These share the one setup, and so run in this file.
import './stack/accounts'
import './stack/backups'
import './stack/evolution'
import './stack/openings'
import './stack/put-back'
import './stack/random-models'
import './stack/released'
import './stack/sharing'
import './stack/size'
import './stack/typing'

const AWKWARD = `<img src=x onerror="alert('x')"> '); DROP TABLE instances; -- \\ \${x}`

test('with no flow it gives an app in which every script works', async () => {
  const inApp = (command, options = {}) => run(shared.at('first'), command, options)
  await inApp(['npm', 'run', 'build'])
  expect(await inApp(['npm', 'test'])).toMatch(/pass 3/)
  expect(await inApp(['npm', 'run', 'seed'])).toContain('user2')
  await inApp(['npm', 'run', 'moderator', '--', '-u', 'root', '-e', 'root@example.com'], {input: 'a password\n'})
  shared.writeAll('first', {
    'data/q.graphql': 'query ($all: Boolean!) { planner { lists { tasks @include(if: $all) { done { value } } } } }',
    'data/v.json': '{"all": true}',
  })
  const listsOf = async (user) =>
    JSON.parse(
      await inApp(['npm', 'run', '--silent', 'callapi', '--', '-u', user, '-q', 'data/q.graphql', '-v', 'data/v.json']),
    ).data.planner.lists
  expect(await listsOf('user1')).toEqual(Array(2).fill({tasks: [{done: {value: true}}, {done: {value: false}}]}))
  expect(await listsOf('root')).toHaveLength(4)
  await inApp(['ns', 'test'])
})

test('in a browser: nested items outlive a restart, and data and custom code outlive a new type', async () => {
  const {project, dir, inApp} = await appFrom(GARDEN)
  let app = await startApp(dir)
  const page = await openPage(app.url)
  const button = (name) => page.getByRole('button', {name, exact: true})
  const add = async (type, text) => {
    await page.getByLabel(`New ${type}`).first().fill(text)
    await page.keyboard.press('Enter')
    await button(`Edit ${type} ${text}`).waitFor()
  }
  const values = () => page.locator('.row > .value').allTextContents()

  await button('Create an account').click()
  await page.getByLabel('Name').fill('gardener')
  await page.getByLabel('Password').fill('short')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').getByText('at least 8').waitFor()
  await page.getByLabel('Password').fill('a password')
  await page.keyboard.press('Enter')
  await page.getByText('No beds yet.').waitFor()
  await add('bed', 'Herbs')
  for (const plant of ['Basil', 'Mint', AWKWARD]) await add('plant', plant)

  await button('Edit plant Basil').press('Enter')
  await page.keyboard.type('Thyme\n')
  await button('Edit plant Thyme').waitFor()
  await Promise.all([
    page.waitForResponse('**/graphql'),
    page.locator('.plant-item').getByLabel('watered').first().press('Space'),
  ])
  await button('Delete plant Mint').press('Enter')
  await page.keyboard.press('Enter')
  await expect.poll(values).toEqual(['Herbs', 'Thyme', AWKWARD])

  await app.stop()
  await page.getByLabel('New plant').fill('Sage')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').getByText('cannot be reached').waitFor()
  app = await startApp(dir, {port: app.port})
  await page.reload()
  await expect.poll(values, {timeout: 10_000}).toEqual(['Herbs', 'Thyme', AWKWARD])
  await app.stop()

  project.fill('app/src/client/units/planting/PlantItem.tsx', 'inline', '<em>{data.value.length} letters</em>')
  project.fill('app/src/server/units/planting/PlantRules.ts', 'validation', "if (value === 'Weed') return 'Not here.'")
  project.write(
    'app.flow',
    `${GARDEN}newType height planting plant number singleRequired\nnewSelection planting height\n`,
  )
  await inApp('ns', 'import', '.', '../app.flow')
  await inApp('ns', 'generate')
  await inApp('ns', 'test')
  await inApp('npm', 'run', 'build')
  await startApp(dir, {port: app.port})
  await page.reload()
  await page.getByText('5 letters').waitFor()
  expect(await values()).toEqual(['Herbs', 'Thyme', AWKWARD])
  expect(await page.locator('.plant-item').getByLabel('watered').first().isChecked()).toBe(true)
  await button('Edit height 0').first().click()
  await page.keyboard.type('1.5\n')
  await button('Edit height 1.5').waitFor()
  await page.getByLabel('New plant').fill('Weed')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').getByText('Not here.').waitFor()
  await button('Log out').click()
  await button('Log in').waitFor()
})

test.each([
  ['joined', GARDEN],
  ['not joined', GARDEN.replace(/connectSources.*/, '')],
])('through the API nobody reaches what is not theirs, with the units %s', async (_name, flow) => {
  const other = 'newUserClass visitor\nnewSource notes visitor\nnewType note notes visitor\nnewSelection notes note\n'
  const {dir} = await appFrom(`${flow}\n${other}`)
  const app = await startApp(dir, {withClient: false})
  const [owner, stranger, visitor] = [
    await app.register('owner'),
    await app.register('stranger'),
    await app.register('visitor', 'visitor'),
  ]
  const bed = (await owner('mutation ($value: String!) { createBed(value: $value) { id } }', {value: AWKWARD})).data
    .createBed.id
  const plant = (await owner(`mutation { createPlant(value: "Basil", parentId: "${bed}") { id watered { id } } }`)).data
    .createPlant
  const everything = '{ beds { beds { value plants { value watered { value } } } } }'
  const before = await owner(everything)
  expect(before.data.beds.beds).toEqual([{value: AWKWARD, plants: [{value: 'Basil', watered: {value: false}}]}])

  const inBed = `{ planting(currentBedId: "${bed}") { plants { id } } }`
  expect((await owner(inBed)).data.planting.plants).toEqual([{id: plant.id}])
  for (const query of [inBed, '{ planting { plants { id } } }']) {
    expect((await stranger(query)).data.planting.plants).toEqual([])
  }
  expect((await stranger(everything)).data.beds.beds).toEqual([])

  const codeOf = ({errors}) => errors?.[0].extensions.code
  for (const write of [
    `createBed(value: "x", parentId: "${owner.id}") { id }`,
    `updateBed(id: "${bed}", value: "x") { id }`,
    `deleteBed(id: "${bed}")`,
    `createPlant(value: "x", parentId: "${bed}") { id }`,
    `updatePlant(id: "${plant.id}", value: "x") { id }`,
    `deletePlant(id: "${plant.id}")`,
    `createWatered(value: true, parentId: "${plant.id}") { id }`,
    `updateWatered(id: "${plant.watered.id}", value: true) { id }`,
    `deleteWatered(id: "${plant.watered.id}")`,
  ]) {
    const answers = [
      await stranger(`mutation { ${write} }`),
      await visitor(`mutation { ${write} }`),
      await app.call('', `mutation { ${write} }`),
    ]
    expect(answers.map(codeOf), write).toEqual(['NOT_FOUND', 'FORBIDDEN', 'UNAUTHENTICATED'])
  }
  expect(codeOf(await visitor(`mutation { deleteNote(id: "${bed}") }`))).toBe('NOT_FOUND')
  for (const query of [everything, inBed]) expect(codeOf(await visitor(query))).toBe('FORBIDDEN')
  for (const query of [`{ _deletedWith(id: "${bed}") { count } }`, '{ _deletedWith(id: "none") { count } }']) {
    expect(codeOf(await stranger(query))).toBe('NOT_FOUND')
  }
  expect(codeOf(await stranger(`{ beds { beds(after: "${bed}") { id } } }`))).toBe('BAD_INPUT')
  expect((await stranger(`{ planting { plants(id: "${plant.id}") { id } _count { plants } } }`)).data.planting).toEqual(
    {plants: [], _count: {plants: 0}},
  )
  expect(await owner(everything)).toEqual(before)
})

test('reserved words work as names', async () => {
  const types = [
    'order default user',
    'class default order',
    'query default class set',
    'string default order number singleRequired',
    'object default user boolean',
  ]
  const declarations = types.map((type) => `newType ${type}\nnewSelection default ${type.split(' ')[0]}\n`)
  const {inApp} = await appFrom(
    `newUserClass user\nnewSource default user\nnewConstraint currentUser default user ID\n${declarations.join('')}`,
  )
  await inApp('npm', 'run', 'build')
  expect(await inApp('npm', 'test')).toMatch(/pass 3/)
})

test.each([
  ['my-type', 'cannot be a name in GraphQL'],
  ['id', 'taken by the API'],
  ['constructor', 'taken by the API'],
])('the type %s is refused before anything is written', async (name, said) => {
  const project = new Project()
  project.write('app.flow', `${GARDEN}newType ${name} beds bed singleRequired\nnewSelection beds ${name}\n`)
  const error = await project.error({template: 'stack', flow: project.at('app.flow'), noSetup: true})
  expect(error).toMatch(new RegExp(`app.flow:18: .*${said}`))
})

test('a link to a type of another unit is refused at its line', async () => {
  const project = new Project()
  project.write('app.flow', `${GARDEN}useType gardener planting plant selectable beds\n`)
  const error = await project.error({template: 'stack', flow: project.at('app.flow'), noSetup: true})
  expect(error).toMatch(/app.flow:18: .*has no links/)
})
