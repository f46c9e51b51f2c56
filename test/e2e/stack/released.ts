import fs from 'node:fs'
import path from 'node:path'
import {brotliDecompressSync} from 'node:zlib'
import {expect, test} from 'vitest'
import {NS_YML, Project, ROOT} from '../../support/project'
import {create, dataOf, openPage, startApp} from '../../support/stack-app'
import {installed} from './apps'

/**
 * The garden app as a release generated it: JSON from path to bytes (as Latin-1), under Brotli. These files are never
 * edited. Their own servers write the databases of these tests.
 */
function released(version) {
  const project = new Project()
  const packed = fs.readFileSync(path.join(ROOT, `test/formats/stack-${version}.json.br`))
  for (const [file, bytes] of Object.entries(JSON.parse(brotliDecompressSync(packed).toString()))) {
    project.write(`app/${file}`, Buffer.from(bytes, 'latin1'))
  }
  return installed(project)
}

/** Makes a replacement of a section, with the text that it has. */
function takeOver(project, file, section) {
  for (const end of ['start', 'end']) {
    project.edit(file, `ns__${end}_section ${section} `, `ns__${end}_replacement ${section} `)
  }
}

const EVERYTHING = '{ beds { beds { id value plants { id value watered { id value } } } } }'

async function sow(dir, count = 25) {
  const server = await startApp(dir, {withClient: false})
  const [ann, bob] = [await server.register('ann'), await server.register('bob')]
  const bed = await create(ann, 'Bed', 'Herbs')
  for (let index = 10; index < 10 + count; index++) {
    await create(ann, 'Watered', index % 2 === 0, await create(ann, 'Plant', `Plant ${index}`, bed))
  }
  await create(bob, 'Bed', 'Roses')
  return {server, ann, bob, bed}
}

async function upgrade({inApp}) {
  await inApp('ns', 'generate', '--upgrade', '--noSetup')
  await inApp('ns', 'test')
}

test.each([1, 2, 3])('an app of version %s upgrades with its data, custom code and operations', async (version) => {
  const app = released(version)
  const {project, dir, inApp} = app
  const fill = (file, region, code) => project.fill(`app/src/${file}`, region, code)
  fill('server/units/planting/PlantRules.ts', 'validation', "if (value === 'Weed') return 'Not here.'")
  fill('server/api.ts', 'imports', "import {childrenOf, type Instance} from './instances'")
  fill('server/api.ts', 'extraTypeDefs', "'extend type BedInstance { plantCount: Int! }',")
  fill(
    'server/api.ts',
    'extraResolvers',
    "BedInstance: {plantCount: ({id}: Instance, _args: unknown, {database}: Context) => childrenOf(database, id, 'plant').length},",
  )
  fill('client/units/beds/BedItem.tsx', 'data', 'plantCount: number')
  fill('client/units/beds/BedItem.tsx', 'fields', "'plantCount',")
  fill('client/units/beds/BedItem.tsx', 'inline', '<em>{data.plantCount} in all</em>')
  fill('client/units/planting/PlantList.tsx', 'beforeRender', 'const shown = data.toReversed()')
  project.edit('app/src/client/units/planting/PlantItem.tsx', '{/* ns__custom_start below */}', '<small>mine</small>')
  project.edit('app/src/client/units/planting/PlantItem.tsx', '{/* ns__custom_end below */}', '')
  takeOver(project, 'app/src/client/units/planting/PlantItem.tsx', 'render')
  takeOver(project, 'app/src/client/units/beds/BedList.tsx', 'component')
  if (version > 1) {
    // Bob reaches all.
    project.edit('app/src/server/access.ts', 'if (!isOwn)', "if (!isOwn && user.name !== 'bob')")
    if (version > 2) project.edit('app/src/server/access.ts', 'isAsGenerated = true', 'isAsGenerated = false')
    takeOver(project, 'app/src/server/access.ts', 'access')
    takeOver(project, 'app/src/server/api.ts', 'api')
  }

  const {server, ann, bob, bed} = await sow(dir)
  const queries = [
    EVERYTHING,
    '{ me { id name userClass } beds { beds { plantCount } } }',
    `{ planting(currentBedId: "${bed}") { plants { value } } }`,
    `mutation { createPlant(value: "Weed", parentId: "${bed}") { id } }`,
    `mutation { updateBed(id: "${bed}", value: "Herbs") { value plants { watered { value } } } }`,
  ]
  // The sessions from before the upgrade go on.
  const answers = ({call}) =>
    Promise.all([ann.token, bob.token, ''].flatMap((token) => queries.map((query) => call(token, query))))
  const before = await answers(server)
  expect(before[2].data.planting.plants).toHaveLength(25)
  expect(before[7].data.planting.plants).toHaveLength(version > 1 ? 25 : 0)
  await server.stop()

  await upgrade(app)
  await inApp('npm', 'run', 'build')
  const upgraded = await startApp(dir, {withClient: false})
  expect(await answers(upgraded)).toEqual(before)

  const page = await openPage(upgraded.url, await upgraded.logIn('ann'))
  await page.getByText('25 in all').waitFor()
  await page.getByLabel('New plant').fill('Sage')
  await page.keyboard.press('Enter')
  await page.getByText('26 in all').waitFor()
  expect((await page.locator('.plant-item > .row > .value').allTextContents()).slice(0, 2)).toEqual([
    'Sage',
    'Plant 34',
  ])
  expect(await page.getByText('mine').count()).toBe(26)
})

test.each(
  [2, 3].flatMap((version) => [
    [version, 'imports'],
    [version, 'code'],
  ]),
)(
  'an app of version %s whose every section of %s is replaced builds and works after an upgrade',
  async (version, kind) => {
    const app = released(version)
    const {project, dir, inApp} = app
    for (const file of Object.keys(project.snapshot()).filter((name) => /^(src|test)\/.*\.tsx?$/.test(name))) {
      for (const [, section] of project.read(`app/${file}`).matchAll(/ns__start_section (\w+)/g)) {
        if ((section === 'imports') === (kind === 'imports')) takeOver(project, `app/${file}`, section)
      }
    }
    await upgrade(app)
    await inApp('npm', 'run', 'build')
    await inApp('npm', 'test')
    const {server, ann} = await sow(dir, 1)
    const page = await openPage(server.url, ann)
    await page.getByLabel('New plant').fill('Sage')
    await page.keyboard.press('Enter')
    await page.getByRole('button', {name: 'Edit plant Sage'}).waitFor()
  },
)

test('a database of format 1 is checked, though it records no model', async () => {
  const app = released(1)
  const {server, ann} = await sow(app.dir, 2)
  await server.stop()
  app.project.edit(NS_YML, 'create#plant:', 'create#herb:')
  app.project.edit(NS_YML, 'dataType: boolean', 'dataType: number')
  await upgrade(app)
  expect(app.failure('start')).toMatch(/plant is not in the model[^]*watered is now a number/)
  await app.change([/ +watered:\n/, '      herb: {renamedFrom: plant}\n      watered:\n'])
  await app.inApp('npm', 'run', 'migrate')
  const upgraded = await startApp(app.dir, {withClient: false})
  const {planting} = await dataOf(upgraded.call(ann.token, '{ planting { herbs { watered { value } } } }'))
  expect(planting.herbs).toEqual([{watered: {value: 1}}, {watered: {value: 0}}])
})

test('a constraint that is misspelt in the upgrade itself is caught, from the record of the earlier version', async () => {
  const app = released(3)
  await (await sow(app.dir, 2)).server.stop()
  app.project.edit(NS_YML, 'value: currentUser', 'value: currentuser')
  await upgrade(app)
  expect(app.failure('start')).toMatch(/could then read and change each bed here[^]*each plant here/)
})
