import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import {expect, onTestFinished} from 'vitest'
import {undo} from '../../src/use-cases/undo'
import * as library from '../../src/index'
import {SILENT_HOST} from '../../src/pipeline/host'
import {Box} from './box'

export const ROOT = path.resolve(import.meta.dirname, '../..')
export const BIN = path.join(ROOT, 'bin/run.js')

export const CONFIG = `category: test
dirs: {custom: custom}
format: {customFileFilter: '*.{ts,md}'}
static:
  page:
    files:
      page: {name: __slug__, suffix: .ts, directory: pages}
`

export const SETTINGS = `# The settings
general:
  title: First # a comment
static:
  page:
    home: {slug: home}
`

export const MAIN = `{{start imports}}
import a from 'a'
import {b} from 'b'
{{custom imports}}
{{end imports}}

const title = '{{general.title}}'
const one = 1
const two = 2
const three = 3

{{start outer}}
function run() {
  {{start inner}}
  return 'inner'
  {{end inner}}
}
{{end outer}}

{{customStart body}}
byDefault()
{{customEnd body}}
const version = 1
`

export const [FILE, SOURCE, NS_YML] = ['app/main.ts', 'tpl/standard/main.ts.hbs', 'app/meta/ns.yml']

const TEMPLATE = {
  'config.yml': CONFIG,
  'sample.ns.yml': SETTINGS,
  'standard/main.ts.hbs': MAIN,
  'static/page.hbs': 'page({{json slug}})\n{{custom body}}\n',
}

/** A template in `tpl`, and a place for its code base in `app`. */
export class Project extends Box {
  env = {...process.env}

  constructor(files = {}) {
    super()
    onTestFinished(() => this.remove('.'))
    this.writeAll('tpl', {...TEMPLATE, ...files})
  }

  /** Runs the built executable. */
  ns(args, {cwd = '.', input = undefined, bin = BIN} = {}) {
    const run = spawnSync(process.execPath, [bin, ...args], {cwd: this.at(cwd), env: this.env, encoding: 'utf8', input})
    expect(run.stderr).not.toMatch(/^\s+at .*:\d+:\d+/m)
    return {code: run.status, stdout: run.stdout, output: run.stdout + run.stderr}
  }

  async tryGenerate(options = {}) {
    const {ok, error, results} = await library.generate(this.at('app'), options)
    return {ok, error, ...results?.[0]}
  }

  async generate(options = {}) {
    const result = await this.tryGenerate(options)
    expect(result.ok, JSON.stringify(result)).toBe(true)
    return result
  }

  upgrade(options = {}) {
    return this.generate({template: this.at('tpl'), ...options})
  }

  /** Requires that an upgrade fails, and changes nothing. */
  async refusal(options = {}) {
    const before = this.exists('app') && this.snapshot()
    const result = await this.tryGenerate({template: this.at('tpl'), ...options})
    expect(result.ok).toBe(false)
    expect(this.exists('app') && this.snapshot()).toEqual(before)
    return result
  }

  async obstacles(options = {}) {
    const {findings, error} = await this.refusal(options)
    expect(error).toBeUndefined()
    return named(findings)
  }

  /** The error of a refused upgrade, as `file:line: message`. */
  async error(options = {}) {
    const {error} = await this.refusal(options)
    return `${error.file?.replace(`${this.root}/`, '')}:${error.line}: ${error.message}`
  }

  async findings(command = 'test', dir = 'app') {
    const report = await library[command](this.at(dir))
    expect(report.error).toBeUndefined()
    return named(report.results[0].findings)
  }

  undo() {
    return undo(this.at('app'), SILENT_HOST)
  }

  replaceSection(file, name, code) {
    const section = new RegExp(`ns__start_section ${name} \\*/[^]*?/\\* ns__end_section ${name} `)
    this.edit(file, section, `ns__start_replacement ${name} */\n${code}\n/* ns__end_replacement ${name} `)
  }

  git(cwd, ...args) {
    const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com']
    return spawnSync('git', [...identity, ...args], {cwd: this.at(cwd), env: this.env, encoding: 'utf8'})
  }

  commit(cwd) {
    this.git(cwd, 'add', '--all')
    expect(this.git(cwd, 'commit', '--message', 'A change').status).toBe(0)
  }
}

function named(findings) {
  return findings.map(({kind, path}) => `${kind} ${path}`)
}

export async function generated(files = {}, options = {}) {
  const project = new Project(files)
  await project.upgrade(options)
  return project
}

/** A template with only these files, and this config. */
export function bareProject(config, files = {}) {
  const project = new Project()
  project.remove('tpl')
  project.writeAll('tpl', {'config.yml': config, ...files})
  return project
}

export function messagesOf({notices}) {
  return notices.map(({path, message}) => `${path}: ${message}`).join('\n')
}

/** Lists Prettier in a folder's package.json and links it in. The result runs it there. */
export function withPrettier(project, dir = 'app') {
  const manifest = project.exists(`${dir}/package.json`) ? JSON.parse(project.read(`${dir}/package.json`)) : {}
  project.write(
    `${dir}/package.json`,
    `${JSON.stringify({...manifest, devDependencies: {prettier: '^3'}}, undefined, 2)}\n`,
  )
  const home = path.join(ROOT, 'node_modules/prettier')
  fs.mkdirSync(project.at(`${dir}/node_modules`), {recursive: true})
  fs.symlinkSync(home, project.at(`${dir}/node_modules/prettier`))
  return (...args) => spawnSync(process.execPath, [`${home}/bin/prettier.cjs`, ...args], {cwd: project.at(dir)}).status
}

export function addSetting(project, line) {
  project.write(NS_YML, `${line}\n${project.read(NS_YML)}`)
}
