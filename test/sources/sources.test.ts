import {once} from 'node:events'
import {createServer} from 'node:http'
import {execa} from 'execa'
import {create} from 'tar'
import {expect, onTestFinished, test} from 'vitest'
import {withoutCredentials} from '../../src/common/credentials'
import {openTerminal} from '../support/terminal'
import {BIN, CONFIG, FILE, generated, Project, SOURCE} from '../support/project'

const CODE = {'helpers/a.js': "require('fs').writeFileSync(process.env.MARK, '')"}

function published(files = {}) {
  const project = new Project(files)
  project.env.MARK = project.at('ran')
  project.git('tpl', 'init')
  project.commit('tpl')
  return {project, url: `git+file://${project.at('tpl')}`}
}

test('a template from git is followed by --upgrade, from a fresh clone too, or pinned by a ref', async () => {
  const {project, url} = published()
  const first = project.git('tpl', 'rev-parse', 'HEAD').stdout.trim()
  await project.generate({template: url})
  project.remove('app/meta/.ns')
  project.edit(SOURCE, 'version = 1', 'version = 2')
  project.commit('tpl')
  await project.generate({upgrade: true})
  expect(project.read(FILE)).toContain('version = 2')
  await project.generate({template: `${url}#${first}`})
  await project.generate({upgrade: true})
  expect(project.read(FILE)).toContain('version = 1')
  expect(await project.error({template: `${url}#nowhere`})).toContain('no branch, tag or commit "nowhere"')
  expect(await project.error({template: `${url}-gone`})).toContain('failed')
})

test('--upgrade finds a local template on this machine only', async () => {
  const project = await generated()
  project.edit(SOURCE, 'version = 1', 'version = 2')
  await project.generate({upgrade: true})
  expect(project.read(FILE)).toContain('version = 2')
  project.remove('app/meta/.ns')
  expect(await project.error({template: undefined, upgrade: true})).toContain('ns generate -t SOURCE')
})

test('fetched code runs only with --trust, and what would run is listed', () => {
  const {project, url} = published({
    ...CODE,
    'config.yml': `${CONFIG}setupSequence: {preCommands: [{file: git, arguments: [--version]}]}`,
  })
  const refused = project.ns(['new', 'app', '-t', url, '--yes'])
  expect(refused).toMatchObject({code: 2, output: expect.stringMatching(/helpers\/a.js\n {2}git --version\n.*--trust/)})
  expect([project.exists('ran'), project.exists('app')]).toEqual([false, false])
  expect(project.ns(['new', 'app', '-t', url, '--trust']).code).toBe(0)
  expect(project.exists('ran')).toBe(true)
})

async function pack(project, version) {
  project.remove('package')
  project.copy('tpl', 'package/src/template')
  project.write('package/package.json', JSON.stringify({name: 'a-template', version}))
  await create({gzip: true, cwd: project.root, file: project.at(`${version}.tgz`)}, ['package'])
}

test('a tarball is a template, and is not trusted', async () => {
  const project = new Project()
  await pack(project, '1.0.0')
  await project.generate({template: project.at('1.0.0.tgz')})
  project.writeAll('tpl', CODE)
  await pack(project, '2.0.0')
  expect(await project.error({template: project.at('2.0.0.tgz')})).toContain('--trust')
  project.write('broken.tgz', 'not a tarball')
  expect(await project.error({template: project.at('broken.tgz')})).toContain('Cannot unpack')
})

/** A stand-in for the npm registry, on loopback. Returns a way to run ns against it. */
async function startRegistry(project, versions) {
  const server = createServer((request, response) => {
    const {pathname, searchParams} = new URL(request.url, registry)
    const json = (data) => response.setHeader('content-type', 'application/json').end(JSON.stringify(data))
    const release = (version) => [version, {name: 'a-template', version, dist: {tarball: `${registry}${version}.tgz`}}]
    const keyword = /keywords:(\S+)/.exec(searchParams.get('text'))?.[1]
    const found = (_, index) => ({
      package: {
        name: `${keyword}-react${index || ''}`,
        version: '1.0.0',
        description: 'For react, and many more',
        keywords: [keyword],
        maintainers: [],
      },
    })
    const length = searchParams.get('text')?.includes('many') ? Number(searchParams.get('size')) : 1
    if (pathname === '/-/v1/search') json({objects: Array.from({length}, found)})
    else if (pathname.endsWith('.tgz')) response.end(project.bytes(pathname))
    else if (pathname !== '/a-template') response.writeHead(404).end('{}')
    else {
      json({
        name: 'a-template',
        'dist-tags': {latest: versions.at(-1)},
        versions: Object.fromEntries(versions.map(release)),
      })
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const registry = `http://127.0.0.1:${server.address().port}/`
  const env = {
    npm_config_registry: registry,
    npm_config_cache: project.at('cache'),
    npm_config_noproxy: '127.0.0.1',
    npm_config_update_notifier: 'false',
  }
  return {
    server,
    registry,
    ns: (...args) => execa(process.execPath, [BIN, ...args], {cwd: project.root, env, all: true, reject: false}),
  }
}

test('a template from npm is upgraded within its range, and a registry that is down changes nothing', async () => {
  const project = new Project()
  const versions = ['1.0.0']
  const {server, ns} = await startRegistry(project, versions)
  await pack(project, '1.0.0')
  expect((await ns('new', 'app', '-t', 'npm:a-template@^1')).exitCode).toBe(0)
  for (const version of ['1.1.0', '2.0.0']) {
    project.edit(SOURCE, /version = .*/, `version = ${version}`)
    await pack(project, version)
    versions.push(version)
  }
  expect(await ns('outdated', 'app')).toMatchObject({exitCode: 1, stdout: expect.stringMatching(/1.0.0 +1.1.0 +2.0.0/)})
  expect((await ns('generate', 'app', '--upgrade')).stdout).toMatch(/from 1.0.0 to 1.1.0[^]*newer version.*2.0.0/)
  expect(project.read(FILE)).toContain('version = 1.1.0')
  expect((await ns('generate', 'app', '--upgrade', '--to', '^3')).all).toMatch(/fits "\^3".*1.0.0, 1.1.0, 2.0.0/)
  await ns('generate', 'app', '--upgrade', '--to', 'latest')
  expect(project.read(FILE)).toContain('version = 2.0.0')

  const before = project.snapshot()
  expect(await ns('generate', 'app', '-t', 'npm:unknown')).toMatchObject({
    exitCode: 2,
    all: expect.stringContaining('404'),
  })
  server.close().closeAllConnections()
  expect(await ns('generate', 'app', '--upgrade')).toMatchObject({
    exitCode: 2,
    all: expect.stringContaining('npm:a-template@^2.0.0 cannot be reached'),
  })
  expect(project.snapshot()).toEqual(before)
})

test("a tarball's URL needs no package.json, and its credentials are neither printed nor stored", async () => {
  const project = new Project()
  const {registry, ns} = await startRegistry(project, [])
  await create({gzip: true, cwd: project.root, file: project.at('kit.tgz')}, ['tpl'])
  const withSecrets = (file) => `${registry.replace('//', '//me:s3cret@')}${file}?ref=main&token=s3cret`
  const made = await ns('generate', 'app', '-t', withSecrets('kit.tgz'), '--summary', 'summary.md')
  const failed = await ns('generate', 'app', '-t', withSecrets('gone.tar.gz'), '--json')
  expect([made.exitCode, failed.exitCode]).toEqual([0, 2])
  const lock = project.read('app/meta/ns.lock')
  expect(lock).toContain(`"${registry}kit.tgz?ref=main"`)
  expect(made.all + failed.all + lock + project.read('summary.md')).not.toContain('s3cret')
})

test.each([
  ['git+https://me:p@ss@host/a.git#api@1.0.0', 'git+https://host/a.git#api@1.0.0'],
  ["failed: 'https://me:p/ss@host/a.git?sig=x'", "failed: 'https://host/a.git'"],
  ['ssh://git:secret@host/a.git', 'ssh://git@host/a.git'],
  ['http://host:4873/@scope/a', 'http://host:4873/@scope/a'],
])('%s is shown as %s', (given, shown) => {
  expect(withoutCredentials(given)).toBe(shown)
})

test('on a terminal, a fetch that fails at once is an error that shows no password', async () => {
  const project = new Project()
  project.env.PATH = project.at('empty')
  const terminal = openTerminal(project, ['new', 'app', '-t', 'git+https://me:s3cret@127.0.0.1:1/a.git'])
  await terminal.exits(2)
  await terminal.shows('"git" was not found')
  expect(terminal.screen()).not.toMatch(/s3cret|^ +at /m)
})

test('templates lists the bundled ones, and searches for both keywords', async () => {
  const project = new Project()
  const {server, ns} = await startRegistry(project, [])
  const {templates} = JSON.parse((await ns('templates', 'react', '--json')).stdout)
  expect(templates.map(({source}) => source)).toEqual([
    'oclif-cli',
    'stack',
    'ts-package',
    'npm:ns-template-react',
    'npm:geenee-react',
  ])
  expect((await ns('templates', 'many')).stdout).toContain('There are more results than these 40.')
  server.close().closeAllConnections()
  expect((await ns('templates')).exitCode).toBe(0)
  expect(await ns('templates', 'vue')).toMatchObject({exitCode: 2, all: expect.stringContaining('failed')})
})
