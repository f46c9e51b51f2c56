import {spawn} from 'node:child_process'
import {once} from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import {chromium} from 'playwright-core'
import {expect, onTestFinished} from 'vitest'
import {userEnv} from './programs'

/** Runs `npm start` in a generated app, on a free port of the loopback address unless one is given. */
export async function startApp(dir, {port = '0', withClient = true} = {}) {
  const server = spawn('npm', ['start', ...(withClient ? [] : ['--ignore-scripts'])], {
    cwd: dir,
    detached: true,
    env: userEnv({HOST: '127.0.0.1', PORT: port}),
  })
  let output = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk))
  const closed = once(server, 'close')
  const stop = async () => {
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid)
    await closed
  }
  onTestFinished(stop)
  await expect.poll(() => server.exitCode !== null || /Running at \S+\n/.test(output), {timeout: 120_000}).toBe(true)
  expect(output).toContain('Running at')
  const url = /Running at (\S+)/.exec(output)[1]

  const call = async (token, query, variables = {}) => {
    const headers = {'content-type': 'application/json', authorization: `Bearer ${token}`}
    return (await fetch(`${url}/graphql`, {method: 'POST', headers, body: JSON.stringify({query, variables})})).json()
  }
  const caller = ({token, user}) =>
    Object.assign((query, variables = {}) => call(token, query, variables), {...user, token})
  /** Returns a way to call the API as a new user. */
  const register = async (name, userClass = undefined) => {
    const mutation =
      'mutation ($name: String!, $userClass: String) { register(name: $name, password: "a password", userClass: $userClass) { token user { id } } }'
    return caller((await call('', mutation, {name, userClass})).data.register)
  }
  const logIn = async (name) => {
    const mutation = 'mutation ($name: String!) { logIn(name: $name, password: "a password") { token user { id } } }'
    return caller((await call('', mutation, {name})).data.logIn)
  }
  return {url, port: new URL(url).port, stop, call, register, logIn}
}

/** With a user, the page is signed in. */
export async function openPage(url, user = undefined) {
  const onPath = process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, 'chromium'))
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file))
  const browser = await chromium.launch({executablePath, args: ['--disable-quic', '--disable-gpu']})
  onTestFinished(() => browser.close())
  const page = await (await browser.newContext()).newPage()
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  onTestFinished(() => expect(errors).toEqual([]))
  if (user) await page.addInitScript((token) => (localStorage.token ??= token), user.token)
  await page.goto(url)
  return page
}

/** The data of an answer that must have no errors. */
export async function dataOf(answer) {
  const {data, errors} = await answer
  expect(errors).toBeUndefined()
  return data
}

/** Creates an instance through the API, and returns its id. */
export async function create(user, type, value, parentId = null) {
  const args = `value: ${JSON.stringify(value)}, parentId: ${JSON.stringify(parentId)}`
  return (await dataOf(user(`mutation { made: create${type}(${args}) { id } }`))).made.id
}
