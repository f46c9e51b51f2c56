import {load} from 'js-yaml'
import {expect, test} from 'vitest'
import {check} from '../../src/index'
import {bareProject, messagesOf, NS_YML} from '../support/project'
import {openTerminal} from '../support/terminal'

const CONFIG = `general:
  image: {type: string, defaultFrom: 'acme/{{general.name}}', pattern: '^[^ ]+$'}
  name: {type: string, default: a&b}
  cloud: {type: string, choices: [aws, none], default: none}
  isHosted: {type: boolean, defaultFrom: '{{#if (eq general.cloud "aws")}}true{{else}}false{{/if}}'}
  queue: {type: string, default: sqs, choices: [{value: sqs, when: (eq general.cloud "aws")}, redis]}
`
const answersOf = (project) => load(project.read(NS_YML)).general

test('a default is computed unescaped, in its type, and one that is not offered is none', async () => {
  const project = bareProject(CONFIG)
  await project.upgrade()
  expect(answersOf(project)).toEqual({name: 'a&b', image: 'acme/a&b', cloud: 'none', isHosted: false})
  project.remove('app')
  await project.upgrade({set: {cloud: 'aws'}})
  expect(answersOf(project)).toMatchObject({isHosted: true, queue: 'sqs'})
})

test('a withheld choice and a computed default that does not fit are refused', async () => {
  const project = bareProject(CONFIG)
  expect(await project.error({set: {queue: 'sqs'}})).toContain('"sqs" is offered only when (eq general.cloud "aws")')
  expect(await project.error({set: {name: 'a b'}})).toMatch(/config.yml:2: .*--set image=VALUE/)
})

test('settings refuse a withheld choice, and a run names one that is no longer offered', async () => {
  const project = bareProject(CONFIG)
  await project.upgrade()
  expect(project.ns(['settings', 'app', '--set', 'queue=sqs']).code).toBe(2)
  expect(project.ns(['settings', 'app', '--set', 'queue=sqs', '--set', 'cloud=aws']).code).toBe(0)
  expect(project.ns(['settings', 'app', '--set', 'cloud=none']).code).toBe(0)
  expect(messagesOf(await project.generate())).toMatch(/general.queue does not fit.*offered only when/)
})

test('check finds a mistake in either', async () => {
  const project = bareProject(CONFIG.replace('{{general.name}}', '{{general.name'))
  expect((await check(project.at('tpl'))).error).toMatchObject({line: 2})
  project.write('tpl/config.yml', CONFIG.replace('when: (eq general.cloud', 'when: (eq cloud'))
  expect((await check(project.at('tpl'))).error).toMatchObject({line: 6})
})

test('a terminal shows the computed default, and only the choices that are offered', async () => {
  const project = bareProject(CONFIG.replace('default: sqs', 'required: true'))
  const terminal = openTerminal(project, ['new', 'app', '-t', 'tpl', '--set', 'name=shop', '--set', 'cloud=none'])
  await terminal.answer('image (acme/shop)')
  await terminal.answer('isHosted')
  await terminal.asks('redis')
  expect(terminal.screen()).not.toContain('sqs')
  await terminal.choose('queue', 'redis')
  await terminal.exits(0)
  expect(answersOf(project)).toMatchObject({image: 'acme/shop', queue: 'redis'})
})
