import {expect, onTestFinished, test, vi} from 'vitest'
import * as library from '../../src/index'
import {startRegistry} from '../support/registry'
import {lines, Starter} from '../support/starter'

const SOURCE = "npx:@acme/create@^1 $codeDir 'a; touch $(b)'"

/** A project's folder with a registry, in which each generator also counts its runs. */
async function withGenerator() {
  const project = new Starter()
  const registry = await startRegistry(project)
  project.write('npmrc', registry.npmrc)
  vi.stubEnv('npm_config_userconfig', project.at('npmrc'))
  onTestFinished(() => void vi.unstubAllEnvs())
  project.write('runs', '')
  const publish = (version, code, day) => {
    const start = `const fs = require('fs'), [dir, style] = process.argv.slice(2)
      fs.appendFileSync(${JSON.stringify(project.at('runs'))}, 'x')`
    registry.publish('create', version, {
      bin: 'run.js',
      day,
      files: {'run.js': `#!/usr/bin/env node\n${start}\n${code}`},
    })
  }
  return {project, publish, runs: () => project.read('runs').length}
}

function writing(text) {
  return `fs.mkdirSync(dir); fs.writeFileSync(dir + '/site.txt', [dir, style, ${JSON.stringify(text)}].join('\\n'))`
}

test('a generator runs only with trust, with no shell, and only for a version that is new', async () => {
  const {project, publish, runs} = await withGenerator()
  publish('1.0.0', writing(lines('line')))
  expect(await project.error({template: SOURCE})).toContain('--trust')
  await project.generate({template: SOURCE, trust: true})
  expect(project.read('app/site.txt')).toMatch(/^app\na; touch \$\(b\)\n/)

  project.copy('app', 'clone')
  project.edit('clone/site.txt', 'line 4', 'mine')
  const clone = project.at('clone')
  for (const command of ['test', 'generate', 'upgrade']) expect((await library[command](clone)).ok).toBe(true)
  publish('1.1.0', writing(lines('line').replace('line 9', 'newer')))
  expect((await library.outdated(clone)).results[0].versions[0]).toMatchObject({current: '1.0.0', wanted: '1.1.0'})
  expect([(await library.upgrade(clone)).error.message, runs()]).toEqual([expect.stringContaining('--trust'), 1])

  expect((await library.upgrade(clone, {trust: true})).ok).toBe(true)
  expect(project.read('clone/site.txt')).toMatch(/^app\n[^]*mine[^]*newer/)
})

test('an adoption starts from the version that was the newest at the first commit', async () => {
  const {project, publish, runs} = await withGenerator()
  for (const month of [1, 2, 3]) publish(`1.${month}.0`, writing(`month ${month}`), `2023-0${month}-01`)
  project.commitOn('2023-02-15', {'site.txt': 'app\na; touch $(b)\nmonth 2'}, 'app')
  const {adoption} = await project.adopt({template: SOURCE, trust: true})
  expect([adoption, runs()]).toMatchObject([{version: '1.2.0', foundBy: 'date', matching: ['site.txt']}, 1])
})

test.each([
  ['fails', "console.error('No such style'); process.exit(3)", /exit code 3[^]*No such style/],
  ['asks', "process.stdout.write('Which style? '); process.stdin.resume()", /waits for input[^]*Which style/],
  ['leaves nothing', "console.log('Cancelled')", /left nothing[^]*Cancelled/],
])('a generator that %s gets an error with its output', async (_, code, message) => {
  const {project, publish} = await withGenerator()
  publish('1.0.0', code)
  expect(await project.error({template: SOURCE, trust: true})).toMatch(message)
})

test('a source without $codeDir is told how to quote it', async () => {
  expect(await new Starter().error({template: 'npx:create-site  --dark', trust: true})).toContain('single quotes')
})
