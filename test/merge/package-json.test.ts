import {expect, test} from 'vitest'
import {generated, messagesOf} from '../support/project'

const [INFO, PACKAGE] = ['general/packageInfo.json.hbs', 'app/package.json']

async function merged(old, mine, next) {
  const project = await generated({[INFO]: JSON.stringify(old, undefined, 1)})
  project.write(PACKAGE, typeof mine === 'string' ? mine : JSON.stringify(mine))
  expect(await project.findings()).toEqual([])
  project.write(`tpl/${INFO}`, JSON.stringify(next, undefined, 1))
  const said = messagesOf(await project.upgrade())
  expect(await project.findings()).toEqual([])
  return {said, text: project.read(PACKAGE), data: JSON.parse(project.read(PACKAGE))}
}

test("keys follow the template at any depth, unless they are the user's", async () => {
  const {data, said} = await merged(
    {a: {b: {follows: 1, mine: 1, dropped: 1, removed: 1}}, gone: {x: 1}, list: [1], shape: {x: 1}},
    {a: {b: {follows: 1, mine: 5, dropped: 1, own: 1}}, gone: {x: 1}, list: [1, 9], shape: {x: 1}},
    {a: {b: {follows: 2, mine: 2, removed: 2, added: 2}}, list: [1, 2], shape: 'flat'},
  )
  expect(data).toEqual({a: {b: {follows: 2, mine: 5, own: 1, added: 2}}, list: [1, 9], shape: 'flat'})
  expect(said).toContain('Kept your a.b.mine')
})

test('among dependencies the higher range wins, and what is not semver or was removed stays so', async () => {
  const {data, said} = await merged(
    {
      dependencies: {
        up: '^1.0.0',
        ahead: '^1.0.0',
        behind: '^1.0.0',
        down: '^3.0.0',
        local: '^1.0.0',
        removed: '^1.0.0',
      },
    },
    {dependencies: {up: '^1.0.0', ahead: '^9.0.0', behind: '^1.5.0', down: '^3.0.0', local: 'workspace:*'}},
    {
      dependencies: {
        up: '^2.0.0',
        ahead: '^2.0.0',
        behind: '^2.0.0',
        down: '^2.0.0',
        local: '^2.0.0',
        removed: '^2.0.0',
      },
    },
  )
  expect(data.dependencies).toEqual({
    up: '^2.0.0',
    ahead: '^9.0.0',
    behind: '^2.0.0',
    down: '^2.0.0',
    local: 'workspace:*',
  })
  expect(said).toContain('npm install')
})

test('order, indentation, line ends and untouched spelling stay', async () => {
  const mine = '{\r\n\t"z": [1, 2],\r\n\t"2": 1.0,\r\n\t"a": 1\r\n}'
  const {text} = await merged({a: 1}, mine, {a: 2, b: {c: true}})
  expect(text).toBe('{\r\n\t"z": [1, 2],\r\n\t"2": 1.0,\r\n\t"a": 2,\r\n\t"b": {\r\n\t\t"c": true\r\n\t}\r\n}')
})

test('a value stays text, and files see package.json as the run leaves it', async () => {
  const title = 'a "b" \\ <c>\n&'
  const project = await generated({
    'sample.ns.yml': JSON.stringify({general: {title}}),
    'standard/package.json.hbs': '{"name": "{{general.title}}", "again": "{{general.json.name}}"}',
    'standard/out.txt.hbs': '{{json general.json.again}}',
  })
  expect(JSON.parse(project.read(PACKAGE))).toEqual({name: title, again: title})
  expect(JSON.parse(project.read('app/out.txt'))).toBe(title)
  expect(await project.findings()).toEqual([])
})

test('a broken package.json is named with its line, and a deleted one is written again', async () => {
  const project = await generated({[INFO]: '{"name": "x"}'})
  project.write(PACKAGE, '{\n  "name": "x"\n  "oops": 1\n}')
  expect(await project.error()).toMatch(/^package.json:3: Invalid JSON/)
  project.remove(PACKAGE)
  expect(await project.findings()).toEqual(['missing package.json'])
  await project.generate()
  expect(project.read(PACKAGE)).toBe('{\n  "name": "x"\n}\n')
})

test('a range that allows all of the new one stays, and an untouched one may get wider', async () => {
  const {data} = await merged(
    {dependencies: {own: '^2.0.0', wider: '^2.0.0'}},
    {dependencies: {own: '^2 || ^3', wider: '^2.0.0'}},
    {dependencies: {own: '^2.7', wider: '>=1'}},
  )
  expect(data.dependencies).toEqual({own: '^2 || ^3', wider: '>=1'})
})

test('a package stands in one group, with peerDependencies beside it', async () => {
  const {data, said} = await merged(
    {name: 'x'},
    {name: 'x', dependencies: {a: '1'}},
    {name: 'x', devDependencies: {a: '2'}, peerDependencies: {a: '2'}},
  )
  expect(data).toEqual({name: 'x', dependencies: {a: '1'}, peerDependencies: {a: '2'}})
  expect(said).toContain('you have a in dependencies')
})

test('a new key goes where the template has it', async () => {
  const {text} = await merged(
    {exports: {import: 'i', default: 'd'}},
    {exports: {import: 'i', mine: 'm', default: 'd'}},
    {exports: {types: 't', import: 'i', require: 'r', default: 'd'}},
  )
  expect(text).toBe('{"exports":{"types":"t","import":"i","require":"r","mine":"m","default":"d"}}')
})
