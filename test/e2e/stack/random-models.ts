import {dump} from 'js-yaml'
import {expect, test} from 'vitest'
import {diceOf, pick, seeds} from '../../property/dice'
import {NS_YML} from '../../support/project'
import {appWith} from './apps'

const CLASSES = ['clerk', 'guest']
const CHANGES = 14

/** A model of six types. Each stands below a class, another type or nothing, in its parent's unit or in its own. */
function modelOf({random, unique}) {
  const mostly = (usual, ...others) => (random(3) > 0 ? usual : pick(random, others))
  const traits = {
    parent: (index) => (index > 0 && random(2) === 0 ? random(index) : pick(random, [...CLASSES, 'clerk', null])),
    userClass: () => mostly('clerk', 'guest'),
    unit: () => mostly('parents', 'own', 'joined'),
    own: () => mostly(null, 'ID', 'ID', 'Value'),
    isSingle: () => random(5) === 0,
    isSelected: () => random(6) > 0,
    isShown: () => random(6) === 0,
    isThere: () => random(6) > 0,
  }
  const types = Array.from({length: 6}, (_, index) => ({
    name: unique('thing'),
    renamedFrom: [],
    ...Object.fromEntries(Object.entries(traits).map(([trait, roll]) => [trait, roll(index)])),
  }))
  const variables = {clerk: 'currentUser', guest: 'currentUser'}

  const change = () => {
    const [index, trait] = [random(types.length), pick(random, [...Object.keys(traits), 'parent', 'name', 'variable'])]
    const type = types[index]
    if (trait === 'variable') variables[pick(random, CLASSES)] = mostly('currentUser', 'currentuser')
    else if (trait === 'name') {
      Object.assign(type, {name: unique('thing'), renamedFrom: [type.name, ...type.renamedFrom]})
    } else type[trait] = typeof type[trait] === 'boolean' ? !type[trait] : traits[trait](index)
  }

  const settings = () => {
    const [units, joins, places] = [{}, {}, new Map()]
    const addUnit = (name, userClass, root) => {
      units[name] = {userClass, hierarchy: root ? {[`constrain#${root}`]: {}} : {}, properties: {}}
      return {unit: name, below: root ? units[name].hierarchy[`constrain#${root}`] : units[name].hierarchy}
    }
    for (const name of CLASSES) {
      places.set(name, addUnit(`${name}Home`, name, name))
      units[`${name}Home`].properties[name] = {constraint: {by: 'ID', value: variables[name]}}
    }
    for (const [index, type] of types.entries()) {
      const {name, parent, own, renamedFrom} = type
      const [above, parentName] = [places.get(parent), types[parent]?.name ?? parent]
      if (!type.isThere || (parent !== null && !above)) continue
      const isApart = parent === null || (types[parent] && type.unit !== 'parents')
      const {unit, below} = isApart ? addUnit(`unit${index}`, type.userClass, parentName) : above
      if (isApart && above && type.unit === 'joined') {
        joins[unit] = {from: `${parentName}__${above.unit}`, to: `${parentName}__${unit}`}
      }
      places.set(index, {unit, below: (below[`${type.isSingle && above ? 'singleRequired' : 'create'}#${name}`] = {})})
      units[unit].properties[name] = {
        selected: type.isSelected,
        ...(own && {constraint: {by: own, value: 'currentUser'}}),
        ...(renamedFrom.length > 0 && {renamedFrom}),
      }
      if (type.isShown && types[parent]) addUnit(`view${index}`, 'guest', parentName).below[`use#${name}`] = {}
    }
    const general = {packageName: 'app', title: 'app', ci: false, lint: 'none'}
    return dump({allow: ['extra'], userClass: 'clerk', userClasses: CLASSES, units, joins, general}, {noRefs: true})
  }
  return {change, settings}
}

/**
 * Migrates, first with no flag, and then adds rows. Before and after, it asks the app's own `reaches` what each user
 * has. Two of the users registered last and made nothing, and so stand for strangers.
 */
const STEP = `
import {randomUUID} from 'node:crypto'
import {reaches} from '../src/server/access'
import {createUser, findUser} from '../src/server/accounts'
import {openDatabase} from '../src/server/database'
import {evolve} from '../src/server/evolution/evolve'
import {instancesOf} from '../src/server/instances'
import {nodeIn, nodesOf, types, units} from '../src/server/model'
import {create} from '../src/server/write'

let database, isRefused = false
try {
  database = openDatabase()
} catch (error) {
  database = error.database ?? (() => { throw error })()
}
try {
  evolve(database, () => true, {putsBack: true})
} catch (error) {
  if (!error.message.includes('--open-rows')) throw error
  isRefused = true
  evolve(database, () => true, {putsBack: true, opensRows: true})
}
const viewers = []
for (const name of ['clerk a', 'clerk b', 'guest a', 'clerk z', 'guest z']) {
  const registration = {name, password: 'a password', userClass: name.split(' ')[0]}
  viewers.push({database, user: findUser(database, name) ?? (await createUser(database, registration))})
}
const look = () => viewers.flatMap((viewer) => types.flatMap(({name}) => instancesOf(database, name)).flatMap((row) => {
  const nodes = nodesOf(row.type).filter((node) => reaches(viewer, node, row))
  const rights = [
    nodes.length > 0 && 'reach',
    nodes.some((node) => node.isSelected || node.isWritable) && 'read',
    nodes.some((node) => node.isWritable) && 'change',
  ].filter(Boolean)
  const {id, value, creatorId} = row
  return {user: viewer.user.name, id, value, rights, isOwn: creatorId === viewer.user.id}
}))
const migrated = look()
for (const node of units.flatMap(({nodes}) => nodes).filter(({isWritable}) => isWritable)) {
  for (const viewer of viewers.slice(0, 3)) {
    const above = nodeIn(node.unit, node.parent)
    const parent = above && instancesOf(database, above.type).findLast((row) => reaches(viewer, above, row))
    try {
      create(viewer, node.type, node.constraint?.by === 'Value' ? viewer.user.name : 'text ' + randomUUID(), parent?.id)
    } catch (error) {
      if (!error.extensions?.code) throw error
    }
  }
}
console.log(JSON.stringify({isRefused, migrated, filled: look()}))
`

/** What anybody has now, and did not have when the row, or the text of a new one, was last in the app. */
function gainsOf(sights, known) {
  return sights.filter(({user, id, value, rights, isOwn}) => {
    const had = known.get(`${user} ${id}`)
    const source = had ?? known.get(`${user} ${value}`)
    const asked = had ? rights : rights.filter((right) => right !== 'change')
    return (
      source &&
      asked.some(
        (right) => right !== 'reach' && !source.rights.includes((had ? isOwn : source.isOwn) ? 'reach' : right),
      )
    )
  })
}

test(
  'no change of a random model gives anybody a row that they did not have, unless with the flag',
  {timeout: 0},
  async () => {
    const endings = {quiet: 0, opened: 0, needless: 0}
    for (const seed of seeds(3)) {
      const model = modelOf(diceOf(seed))
      const {project, inApp} = await appWith(
        'userClass: clerk\nunits: {first: {hierarchy: {constrain#clerk: {create#note: }}}}\n',
      )
      project.write('app/data/step.ts', STEP)
      const known = new Map()
      for (let round = 0; round < CHANGES; round++, model.change()) {
        project.write(NS_YML, model.settings())
        // The template refuses some of these models.
        if (!(await project.tryGenerate()).ok) continue
        const {isRefused, migrated, filled} = JSON.parse(await inApp('node', '--import', 'tsx', 'data/step.ts'))
        const gains = gainsOf(migrated, known)
        if (!isRefused) expect(gains, `Seed ${seed}, change ${round}`).toEqual([])
        endings[isRefused ? (gains.length > 0 ? 'opened' : 'needless') : 'quiet']++
        for (const sight of filled) known.set(`${sight.user} ${sight.id}`, sight)
        for (const sight of filled.filter(({value}) => value.startsWith('text '))) {
          known.set(`${sight.user} ${sight.value}`, sight)
        }
      }
    }
    // A check that always refused would keep the promise too.
    expect(endings.opened).toBeGreaterThan(2 * endings.needless)
    expect(endings.quiet).toBeGreaterThan(endings.opened)
  },
)
