import {create, dataOf, startApp} from '../../support/stack-app'
import {appWith} from './apps'

const PLANNER = `userClass: user
units:
  planner:
    hierarchy:
      constrain#user:
        create#list:
          create#task:
            singleRequired#effort:
            create#tag:
    properties:
      effort: {dataType: string}
`
export const LISTS = 'lists { value tasks { value effort { value } tags { value } } }'

/** An app with the data of two users. */
export async function planner(settings = '') {
  const app = await appWith(PLANNER + settings)
  const start = () => startApp(app.dir, {withClient: false})
  const server = await start()
  const [ann, bob] = [await server.register('ann'), await server.register('bob')]
  const home = await create(ann, 'List', 'Home')
  for (const [name, effort, tags] of [
    ['Paint', '3 hours', ['wall', 'blue']],
    ['Cook', ' 1.5', []],
  ]) {
    const task = await create(ann, 'Task', name, home)
    await create(ann, 'Effort', effort, task)
    for (const tag of tags) await create(ann, 'Tag', tag, task)
  }
  await create(bob, 'Task', 'Call', await create(bob, 'List', 'Work'))
  const before = await dataOf(ann(`{ planner { ${LISTS} } }`))
  await server.stop()

  /** Starts the server, and gives the values that each of the two reads. */
  const read = async (query) => {
    const running = await start()
    const answers = [
      await dataOf((await running.logIn('ann'))(query)),
      await dataOf((await running.logIn('bob'))(query)),
    ]
    await running.stop()
    return answers.map((data) =>
      [...JSON.stringify(data).matchAll(/"value":"?([^"},]*)/g)].map(([, value]) => value).join(),
    )
  }
  return {...app, start, before, read, migrate: (...flags) => app.inApp('npm', 'run', 'migrate', '--', ...flags)}
}
