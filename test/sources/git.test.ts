import fs from 'node:fs'
import {create} from 'tar'
import {describe, expect, test} from 'vitest'
import {findTemplate} from '../../src/sources/find-template'
import {urlBeside} from '../../src/sources/git/git-source'
import {Publisher} from '../support/publishing'

test.each([
  ['git+ssh://git@host:o/r.git#v1', {url: 'git@host:o/r.git', ref: 'v1'}],
  ['git+ssh://git@host:2222/o/r.git', {url: 'ssh://git@host:2222/o/r.git'}],
  ['git+ssh://git@host:1st/r.git', {url: 'git@host:1st/r.git'}],
  ['ssh://git@[::1]:22/r', {url: 'ssh://git@[::1]:22/r'}],
  ['work:o/r.git#semver:%5E1', {url: 'work:o/r.git', range: '^1'}],
  ['[::1]:r', {url: '[::1]:r'}],
  ['codecommit::eu-west-1://r', {url: 'codecommit::eu-west-1://r'}],
  ['gitlab:o/g/r#path:/a/b/::main', {url: 'https://gitlab.com/o/g/r', ref: 'main', folder: 'a/b'}],
  ['bitbucket:o/r#path:.', {url: 'https://bitbucket.org/o/r', folder: undefined}],
  ['https://github.com/o/r/tree/v2/templates/api', {url: 'https://github.com/o/r', ref: 'v2', folder: 'templates/api'}],
])('%s is a repository', (given, source) => {
  expect(findTemplate(given)).toMatchObject({kind: 'git', ...source})
})

test.each([
  ['github:o/r#main::semver:^1', 'two versions'],
  ['github:o/r#path:a/../../b', 'not a folder inside'],
  ['owner/name', 'Did you mean "github:owner/name"'],
])('%s is refused', (given, message) => {
  expect(() => findTemplate(given)).toThrow(message)
})

test.each([
  ['https://host/o/r.git', '../tools.git', 'https://host/o/tools.git'],
  ['git@host:o/r.git', '../../p/tools', 'git@host:p/tools'],
  ['file:///srv/r/', './tools', 'file:///srv/r/tools'],
])('beside %s, %s is %s', (outer, given, url) => {
  expect(urlBeside(outer, given)).toBe(url)
})

test('a range takes the newest tag in it, and a pre-release only if it names one', async () => {
  const project = new Publisher()
  project.releaseAll(['v1.2.0', '1.10.0', 'v1.9.0', 'v1', 'v2.0.0-rc.2', 'v2.0.0-rc.10', 'nightly'])
  const from = (fragment) => project.versionFrom(`${project.url()}#${fragment}`)
  expect(await from('semver:^1')).toBe('1.10.0')
  expect(await from('semver:*')).toBe('1.10.0')
  expect(await from('semver:>=1 <1.10')).toBe('v1.9.0')
  expect(await from('semver:^2.0.0-rc.1')).toBe('v2.0.0-rc.10')
  expect(project.record()).toMatchObject({version: 'v2.0.0-rc.10', commit: expect.stringMatching(/^\w{40}$/)})
})

test('a short tag stays a version when full ones of another major come', async () => {
  const project = new Publisher()
  project.releaseAll(['v1', 'v2.0.0', '20260101'])
  expect(await project.versionFrom(`${project.url()}#semver:^1`)).toBe('v1')
  expect(await project.versionFrom(`${project.url()}#semver:*`)).toBe('v2.0.0')
})

test('every kind of ref is found, also one that no branch leads to', async () => {
  const project = new Publisher()
  project.releaseAll(['v1.0.0'])
  project.git('tpl', 'switch', '--create', 'side/one')
  const side = project.release(undefined, {'standard/version.txt': 'side'})
  project.git('tpl', 'switch', '--detach')
  project.git('tpl', 'update-ref', 'refs/pull/1/head', project.release(undefined, {'standard/version.txt': 'pull'}))
  project.git('tpl', 'switch', 'main')
  const from = (ref) => project.versionFrom(`${project.url()}#${ref}`)
  for (const ref of ['side/one', 'refs/heads/side/one', 'origin/side/one', side.slice(0, 8)]) {
    expect(await from(ref)).toBe('side')
  }
  expect(await from('refs/tags/v1.0.0')).toBe('v1.0.0')
  expect(await from('refs/pull/1/head')).toBe('pull')
  expect(await project.versionFrom(`${project.at('tpl')}#side/one`)).toBe('side')
  expect(project.read('app/meta/ns.lock')).not.toContain(project.root)
})

test("a folder's own tags win over the repository's", async () => {
  const project = new Publisher()
  project.writeAll('tpl', {'t/api/config.yml': '', 't/web/config.yml': ''})
  project.releaseAll(['api@1.0.0', 'api/v1.1.0', 'v1.5.0', 'other@1.9.0'], 't/api/')
  project.releaseAll(['v1.6.0', 'api-2@1.7.0'], 't/web/')
  expect(await project.versionFrom(`${project.url()}#semver:^1::path:t/api`)).toBe('api/v1.1.0')
  expect(await project.versionFrom(`${project.url()}#path:t/web::semver:^1`)).toBe('v1.6.0')
  expect(await project.error({template: `${project.url()}#path:t/none`})).toContain('has no folder "t/none"')
  expect(await project.error({template: `${project.url()}#path:t`})).toContain('is not a template')
})

test('what is not there is told apart, with the nearest versions, and nothing is written', async () => {
  const project = new Publisher()
  project.releaseAll(['v1.0.0', 'v1.1.0', 'v1.2.0', 'v3.0.0', 'v3.1.0', 'v4.0.0', 'v5.0.0'])
  const errorOf = (tail) => project.error({template: project.url() + tail})
  expect(await errorOf('-gone')).toContain('cannot be reached')
  expect(await errorOf('#semver:^2')).toMatch(
    /No tag .* fits the range "\^2".*: v1.1.0, v1.2.0, v3.0.0, v3.1.0, v4.0.0/,
  )
  expect(await errorOf('#1.0.1')).toMatch(/no branch, tag or commit "1.0.1".*: v1.0.0, v1.1.0/)
  expect(await errorOf('#refs/none')).toContain('no branch, tag or commit')
  expect(await errorOf('#--upload-pack=x')).toContain('no branch, tag or commit')
  expect(await errorOf('#semver:newest')).toContain('not a range')
})

test("an SSH alias and npm's spelling of SSH reach git", () => {
  const project = new Publisher()
  project.releaseAll(['v1.0.0'])
  project.write('ssh', `#!/bin/sh\ncd '${project.root}'\nfor last; do :; done\nexec sh -c "$last"\n`)
  fs.chmodSync(project.at('ssh'), 0o755)
  Object.assign(project.env, {GIT_SSH_COMMAND: project.at('ssh'), GIT_SSH_VARIANT: 'simple'})
  for (const [dir, source] of Object.entries({a: 'work:tpl#semver:^1', b: 'git+ssh://git@work:tpl'})) {
    expect(project.ns(['new', dir, '-t', source]).code).toBe(0)
    expect(project.record(dir)).toMatchObject({source, version: 'v1.0.0'})
    expect(project.ns(['outdated', dir]).code).toBe(0)
  }
})

test("the user's git settings change no byte, and the template's own attributes hold", () => {
  const project = new Publisher({
    '.gitattributes': '*.bat text eol=crlf\n*.txt text\n',
    'standard/a.txt': '$Id$ a\n',
    'standard/run.bat': 'a\n',
  })
  project.link('a.txt', 'tpl/standard/link')
  project.release('v1.0.0')
  project.write('attributes', '*.txt ident filter=shout\n')
  project.write('hooks/post-checkout', '#!/bin/sh\necho hooked > standard/a.txt\n')
  fs.chmodSync(project.at('hooks/post-checkout'), 0o755)
  const core = `autocrlf = true\neol = crlf\nsymlinks = false\nattributesFile = ${project.at('attributes')}`
  const more =
    '[filter "shout"]\nsmudge = tr a-z A-Z\n[safe]\nbareRepository = explicit\n[clone]\ndefaultRemoteName = up'
  project.write('settings', `[core]\n${core}\nhooksPath = ${project.at('hooks')}\n${more}\n`)
  const variables = {GIT_CONFIG_COUNT: '1', GIT_CONFIG_KEY_0: 'core.eol', GIT_CONFIG_VALUE_0: 'crlf'}
  Object.assign(project.env, {GIT_CONFIG_GLOBAL: project.at('settings'), ...variables})
  expect(project.ns(['new', 'app', '-t', project.url()]).code).toBe(0)
  expect([project.read('app/a.txt'), project.read('app/run.bat')]).toEqual(['$Id$ a\n', 'a\r\n'])
  expect(fs.readlinkSync(project.at('app/link'))).toBe('a.txt')
})

describe('submodules', () => {
  function addSubmodule(project, repository, name, folder) {
    project.git(repository, '-c', 'protocol.file.allow=always', 'submodule', 'add', `../${name}`, folder)
    return project.release(undefined, {}, {repository})
  }

  test('arrive at any depth, at their recorded commits, and one that is gone fails the run', async () => {
    const project = new Publisher()
    project.release(undefined, {'deep.txt': 'deep'}, {repository: 'inner'})
    project.release(undefined, {'lint.sh': 'recorded'}, {repository: 'tools'})
    addSubmodule(project, 'tools', 'inner', 'inner')
    project.release()
    addSubmodule(project, 'tpl', 'tools', 'standard/tools')
    project.release(undefined, {'lint.sh': 'later'}, {repository: 'tools'})
    await project.generate({template: project.url()})
    expect([project.read('app/tools/lint.sh'), project.read('app/tools/inner/deep.txt')]).toEqual(['recorded', 'deep'])

    project.remove('inner')
    expect(await project.error({template: undefined, upgrade: true})).toMatch(/submodule inner .*cannot be reached/)
    project.remove('tpl/.gitmodules')
    project.release()
    expect(await project.error({template: undefined, upgrade: true})).toContain('.gitmodules gives no URL')
  })

  test("are not fetched outside the template's folder, which may itself lie in one", async () => {
    const project = new Publisher()
    project.release(undefined, {'api/config.yml': '', 'api/standard/version.txt': 'api'}, {repository: 'shared'})
    project.release(undefined, {a: ''}, {repository: 'private'})
    project.release()
    addSubmodule(project, 'tpl', 'shared', 'vendor')
    addSubmodule(project, 'tpl', 'private', 'private')
    project.remove('private')
    expect(await project.versionFrom(`${project.url()}#path:vendor/api`)).toBe('api')
  })
})

test('the pointer of a file in Git LFS is never taken for the file', async () => {
  const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'a'.repeat(64)}\nsize 5\n`
  const project = new Publisher()
  project.release(undefined, {'standard/logo.png': pointer})
  project.write('tpl/.gitattributes', '*.png filter=lfs\n')
  project.git('tpl', 'add', '.gitattributes')
  project.git('tpl', 'commit', '--message', 'Use LFS')
  expect(await project.error({template: project.url()})).toContain('fetch the Git LFS files')
})

test("a tarball's entries for macOS are left out", async () => {
  const project = new Publisher({'._config.yml': '\0', 'standard/._main.ts.hbs': '\0'})
  project.writeAll('.', {'._tpl': '\0', '__MACOSX/tpl/a': '\0'})
  await create({gzip: true, cwd: project.root, file: project.at('a.tgz')}, ['._tpl', '__MACOSX', 'tpl'])
  await project.generate({template: project.at('a.tgz')})
  expect(Object.keys(project.snapshot()).filter((file) => file.includes('._'))).toEqual([])
})

test.each([
  [['v2025.11.20', 'v2026.03.02', 'v2026.1.5'], '*', 'v2026.03.02'],
  [['2026-03-02', '2026-03-02.1', '2025-12-31'], '*', '2026-03-02.1'],
  [['20251120', '20260302'], '^2025', '20251120'],
  [['24.04', '24.10', '25.04'], '~24.04', '24.04'],
])('among %j, the range %s takes %s', async (tags, range, newest) => {
  const project = new Publisher()
  project.releaseAll(tags)
  expect(await project.versionFrom(`${project.url()}#semver:${range}`)).toBe(newest)
})

test('--to latest never goes down', async () => {
  const project = new Publisher()
  project.releaseAll(['v1.0.0', 'v2.0.0-rc.1'])
  await project.versionFrom(`${project.url()}#v2.0.0-rc.1`)
  const {notices} = await project.generate({upgrade: true, to: 'latest'})
  expect([project.read('app/version.txt'), notices.at(-1).message]).toEqual([
    'v2.0.0-rc.1',
    expect.stringContaining('is older'),
  ])
})

test('origin/main of a repository on this machine is what git there means by it', async () => {
  const project = new Publisher()
  project.releaseAll(['v1.0.0'])
  project.git('.', 'clone', 'tpl', 'clone')
  project.release(undefined, {'standard/version.txt': 'not pushed'}, {repository: 'clone'})
  expect(await project.versionFrom(`${project.at('clone')}#origin/main`)).toBe('v1.0.0')
  expect(await project.versionFrom(`${project.at('clone')}#main`)).toBe('not pushed')
})

test('a missing git is reported as missing', () => {
  const project = new Publisher()
  project.env.PATH = project.at('tpl')
  const {code, output} = project.ns(['new', 'app', '-t', project.url()])
  expect([code, output]).toEqual([2, expect.stringContaining('The program "git" was not found')])
  expect(output).not.toContain('cannot be reached')
})
