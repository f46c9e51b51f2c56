import {expect, test} from 'vitest'
import {create, dataOf, openPage, startApp} from '../../support/stack-app'
import {appFrom, GARDEN} from './apps'

const FLOW = `${GARDEN}newType height planting plant number singleRequired\nnewSelection planting height\n`
const WAIT = {timeout: 10_000}

async function garden() {
  const app = await startApp((await appFrom(FLOW)).dir)
  const ann = await app.register('ann')
  const plant = await create(ann, 'Plant', 'Basil', await create(ann, 'Bed', 'Herbs'))
  await create(ann, 'Height', 12, plant)
  const stored = async (user = ann) => {
    const {beds} = (await dataOf(user('{ beds { beds { value plants { value height { value } } } } }'))).beds
    return beds.flatMap((bed) => [bed.value, ...bed.plants.map(({value, height}) => `${value} ${height.value}`)])
  }
  return {app, stored}
}

async function logIn(page, name) {
  await page.getByLabel('Name').fill(name)
  await page.getByLabel('Password').fill('a password')
  await page.keyboard.press('Enter')
  await page.getByRole('button', {name: 'Log out'}).waitFor()
}

async function add(page, type, text) {
  await page.getByLabel(`New ${type}`).fill(text)
  await page.keyboard.press('Enter')
}

test('a page acts only as the user whom it shows, and follows another tab', async () => {
  const {app, stored} = await garden()
  const bob = await app.register('bob')
  const first = await openPage(app.url)
  await logIn(first, 'ann')

  // The storage changes, and the page has not heard of it yet.
  const annsToken = await first.evaluate((token) => [localStorage.token, (localStorage.token = token)][0], bob.token)
  await add(first, 'bed', 'Mine')
  await first.getByRole('button', {name: 'Edit bed Mine'}).waitFor()
  expect([await stored(), await stored(bob)]).toEqual([['Herbs', 'Basil 12', 'Mine'], []])
  await first.evaluate((token) => (localStorage.token = token), annsToken)

  const second = await first.context().newPage()
  await second.goto(app.url)
  await second.getByRole('button', {name: 'Log out'}).click()
  await first.getByRole('button', {name: 'Log in'}).waitFor()
  await logIn(second, 'bob')
  await first.locator('.account').getByText('bob').waitFor()
  await first.getByText('No beds yet.').waitFor()
})

test('what was typed outlives a failed request and a reload, and is stored once', async () => {
  const {app, stored} = await garden()
  const page = await openPage(app.url, await app.logIn('ann'))
  const button = (name) => page.getByRole('button', {name, exact: true})
  /** The server stores the next item, and its answer is lost. */
  const loseAnswer = (meanwhile = () => undefined) =>
    page.route(
      '**/graphql',
      (route) =>
        route
          .fetch()
          .then(meanwhile)
          .then(() => route.abort()),
      {times: 1},
    )
  await button('Edit plant Basil').waitFor()

  await loseAnswer()
  await page.getByLabel('height', {exact: true}).fill('3')
  await add(page, 'plant', 'Mint')
  await page.getByRole('alert').waitFor()
  expect(await page.getByLabel('New plant').inputValue()).toBe('Mint')
  await page.keyboard.press('Enter')
  await button('Edit plant Mint').waitFor()

  await loseAnswer(() => page.getByLabel('New plant').fill('The next'))
  await add(page, 'plant', 'Sage')
  await page.getByText('Not saved: Sage').waitFor()
  expect(await page.getByLabel('New plant').inputValue()).toBe('The next')
  await page.reload()
  await button('Try again').click()
  await expect.poll(() => page.getByText('Not saved').count()).toBe(0)

  // The same text, meant twice, is stored twice.
  await add(page, 'plant', 'Sage')
  await expect.poll(() => button('Edit plant Sage').count(), WAIT).toBe(2)
  expect(await stored()).toEqual(['Herbs', 'Basil 12', 'Mint 3', 'Sage 0', 'Sage 0'])
})

test('a held key confirms no deletion, and an emptied number is not saved', async () => {
  const {app, stored} = await garden()
  const page = await openPage(app.url, await app.logIn('ann'))
  await page.getByRole('button', {name: 'Edit height 12'}).click()
  await page.keyboard.press('Delete')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').getByText('Enter a number.').waitFor()

  await page.getByRole('button', {name: 'Delete plant Basil'}).focus()
  await page.keyboard.down('Enter')
  await page.getByText('Delete the plant “Basil”?').waitFor()
  for (let repeat = 0; repeat < 5; repeat++) await page.keyboard.down('Enter')
  await page.keyboard.up('Enter')
  // Requests go in turn, so a deletion would come before this.
  await add(page, 'bed', 'Roses')
  await page.getByRole('button', {name: 'Edit bed Roses'}).waitFor()
  expect(await stored()).toEqual(['Herbs', 'Basil 12', 'Roses'])
})

test('an item and its properties are one transaction, so a server that dies between them stores neither', async () => {
  const {project, dir, script} = await appFrom(FLOW)
  project.fill('app/src/server/units/planting/HeightRules.ts', 'validation', "process.kill(process.pid, 'SIGKILL')")
  const app = await startApp(dir, {withClient: false})
  const ann = await app.register('ann')
  const mutation = `mutation { createPlant(value: "Mint", parentId: "${await create(ann, 'Bed', 'Herbs')}", with: {height: 3}) { id } }`
  await expect(ann(mutation)).rejects.toThrow()
  const types =
    "console.log(JSON.stringify(database.prepare('SELECT type FROM instances ORDER BY position').pluck().all()))"
  expect(await script(types)).toEqual(['gardener', 'bed'])
})
