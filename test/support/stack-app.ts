import {spawn} from 'node:child_process'
import {once} from 'node:events'
import fs from 'node:fs'
import path from 'node:path'
import {chromium} from 'playwright-core'
import {expect, onTestFinished} from 'vitest'
import {userEnv} from './programs'

/** Runs `npm start` in a generated app, on a free port of the loopback address unless one is given. */
export async function startApp(dir, port = '0') {
  const server = spawn('npm', ['start'], {cwd: dir, detached: true, env: userEnv({HOST: '127.0.0.1', PORT: port})})
  let output = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk))
  const closed = once(server, 'close')
  const stop = async () => {
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid)
    await closed
  }
  onTestFinished(stop)
  await expect.poll(() => output, {timeout: 120_000}).toMatch(/Running at \S+\n/)
  const url = /Running at (\S+)/.exec(output)[1]

  const call = async (token, query, variables = {}) => {
    const headers = {'content-type': 'application/json', authorization: `Bearer ${token}`}
    return (await fetch(`${url}/graphql`, {method: 'POST', headers, body: JSON.stringify({query, variables})})).json()
  }
  /** Returns a way to call the API as a new user. */
  const register = async (name, userClass = undefined) => {
    const mutation =
      'mutation ($name: String!, $userClass: String) { register(name: $name, password: "a password", userClass: $userClass) { token user { id } } }'
    const {token, user} = (await call('', mutation, {name, userClass})).data.register
    return Object.assign((query, variables = {}) => call(token, query, variables), {id: user.id})
  }
  return {url, port: new URL(url).port, stop, call, register}
}

export async function openPage(url) {
  const onPath = process.env.PATH.split(path.delimiter).map((dir) => path.join(dir, 'chromium'))
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file))
  const browser = await chromium.launch({executablePath, args: ['--disable-quic', '--disable-gpu']})
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  onTestFinished(() => expect(errors).toEqual([]))
  await page.goto(url)
  return page
}
