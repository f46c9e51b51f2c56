import {expect, test} from 'vitest'
import {Project} from '../support/project'

const OLD = {
  'package.json':
    '{\n  "name": "acme-tool",\n  "scripts": {\n    "old": "old"\n  },\n  "dependencies": {\n    "lib": "^1.0.0"\n  }\n}\n',
  'main.js': '// acme-tool, the first\nstart()\nlisten(3000)\nlog()\n',
  'notes.txt': 'notes\n',
  Dockerfile: 'FROM node:18\nRUN build\n',
  'dropped.txt': 'of acme-tool\n',
  'tuned.txt': 'tuned\n',
}

/** A template in `tpl` that was made from `old`, and the same files in `new`. */
function modelled() {
  const project = new Project()
  project.remove('tpl')
  for (const dir of ['old', 'new']) project.writeAll(dir, OLD)
  project.ns(['newtemplate', '-m', 'old', '-t', 'tpl'])
  return project
}

const since = (project, ...flags) => project.ns(['newtemplate', '-m', 'new', '-t', 'tpl', '--since', 'old', ...flags])

test("the author's question, region and optional file stay, and take the model's changes", async () => {
  const project = modelled()
  project.edit(
    'tpl/config.yml',
    'general:\n',
    'files: {Dockerfile: {when: general.docker}}\ngeneral:\n  port: {type: number, default: 3000}\n  docker: {type: boolean, default: false}\n',
  )
  project.edit(
    'tpl/standard/main.js.hbs',
    'start()\nlisten(3000)',
    'start()\n{{custom setup}}\nlisten({{general.port}})',
  )
  await project.upgrade({noSetup: true, set: {docker: true, port: 80}})
  project.fill('app/main.js', 'setup', 'mine()')

  project.writeAll('new', {
    'package.json': '{"name": "next-one", "scripts": {"go": "next-one go"}, "dependencies": {"lib": "^2.0.0"}}',
    'main.js': '// The second next-one\nawait start()\nawait listen(3000)\nlog()\n',
    'notes.txt': 'notes on next-one\n',
    Dockerfile: 'FROM node:22\nRUN build\n',
  })
  project.remove('new/dropped.txt')
  const before = project.snapshot('tpl')
  expect(since(project, '--dry-run').output).toContain('+await listen({{general.port}})')
  expect(project.snapshot('tpl')).toEqual(before)
  expect(since(project).code).toBe(0)
  expect(since(project).output).toContain('nothing to carry')

  await project.upgrade({noSetup: true})
  expect(project.read('app/main.js')).toMatch(
    /^\/\/ The second app\nawait start\(\)\n.*\nmine\(\)\n.*\nawait listen\(80\)\n/,
  )
  expect([project.read('app/notes.txt'), project.read('app/Dockerfile')]).toEqual([
    'notes on app\n',
    'FROM node:22\nRUN build\n',
  ])
  expect(project.exists('app/dropped.txt')).toBe(false)
  expect(JSON.parse(project.read('app/package.json'))).toEqual({
    name: 'app',
    scripts: {go: 'app go'},
    dependencies: {lib: '^2.0.0'},
  })
})

test('what the author changed too is listed, and the rest is made', () => {
  const project = modelled()
  project.write('tpl/standard/tuned.txt', 'tuned by the author\n')
  project.edit('tpl/standard/main.js.hbs', 'start()', 'begin()')
  project.remove('tpl/standard/notes.txt')
  project.remove('new/tuned.txt')
  project.writeAll('new', {
    'main.js': OLD['main.js'].replace('start', 'boot').replace('log', 'trace'),
    'notes.txt': 'more\n',
  })
  const {code, output} = since(project)
  expect(code).toBe(1)
  expect(output).toMatch(
    /main.js.hbs:2[^]*deletion of tuned.txt[^]*changed notes.txt, which the template does not make/,
  )
  expect(project.read('tpl/standard/main.js.hbs')).toMatch(/begin\(\)[^]*trace\(\)/)
  expect(project.exists('tpl/standard/tuned.txt')).toBe(true)
})

test("a renamed file keeps its condition and its users' edits, and new uses of the name are listed", async () => {
  const project = modelled()
  project.edit(
    'tpl/config.yml',
    'general:\n',
    'files: {Dockerfile: {when: general.registry}}\ngeneral:\n  registry: {type: string}\n',
  )
  await project.upgrade({noSetup: true, set: {registry: 'ours'}})
  project.edit('app/Dockerfile', '18', '20')
  project.remove('new/Dockerfile')
  project.write('new/Containerfile', `${OLD.Dockerfile}CMD acme-tool\n`)
  expect(since(project)).toMatchObject({
    code: 0,
    output: expect.stringContaining('replaced in: CMD {{safe general.name}}'),
  })
  expect(project.read('tpl/config.yml')).toContain('{Containerfile: {when: general.registry}}')
  await project.upgrade({noSetup: true})
  expect(project.read('app/Containerfile')).toBe('FROM node:20\nRUN build\nCMD app\n')
})
