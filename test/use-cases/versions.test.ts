import {expect, test} from 'vitest'
import {outdated} from '../../src/index'
import {CONFIG, FILE, messagesOf, SOURCE} from '../support/project'
import {Publisher} from '../support/publishing'

async function pinned(fragment, files = {}) {
  const project = new Publisher({'config.yml': `name: demo\n${CONFIG}`, ...files})
  project.releaseAll(['v1.0.0'])
  await project.generate({template: project.url() + fragment})
  return project
}

async function standingOf(project) {
  const before = project.snapshot()
  const {ok, results, error} = await outdated(project.at('app'))
  expect([error, project.snapshot()]).toEqual([undefined, before])
  return {ok, ...results[0].versions.at(-1)}
}

test('a pinned code base is behind a newer tag, is told so, and moves with --to', async () => {
  const project = await pinned('#v1.0.0')
  expect(await standingOf(project)).toMatchObject({ok: true, name: 'demo', current: 'v1.0.0', latest: 'v1.0.0'})
  project.releaseAll(['v1.1.0', 'v2.0.0', 'v3.0.0-rc.1'])
  expect(await standingOf(project)).toMatchObject({ok: false, wanted: 'v1.0.0', latest: 'v2.0.0', changes: false})
  const {output} = project.ns(['generate', 'app', '--upgrade'])
  expect(output).toContain('has a newer version than v1.0.0: v2.0.0')
  expect(output).not.toContain('up to date')

  const moveTo = async (to) => [messagesOf(await project.generate({upgrade: true, to})), project.record().source]
  expect(await moveTo('latest')).toEqual([expect.stringContaining('from v1.0.0 to v2.0.0'), `${project.url()}#v2.0.0`])
  expect(await moveTo('~1.0 || ~1.1')).toEqual([
    expect.stringContaining('goes down from v2.0.0 to v1.1.0'),
    `${project.url()}#semver:~1.0 || ~1.1`,
  ])
  expect((await moveTo('latest'))[1]).toBe(`${project.url()}#semver:^2.0.0`)
  expect((await moveTo('main'))[1]).toBe(`${project.url()}#main`)
  expect(await project.error({template: undefined, upgrade: true, to: '^7'})).toContain('The nearest versions')
  expect(await project.error({template: undefined, to: 'latest'})).toContain('Give both')
  await project.undo()
  expect(project.record().version).toBe('v2.0.0')
})

test('a branch is compared by its commits, and a folder of one by its files', async () => {
  const project = await pinned('')
  const first = project.record().commit
  const second = project.release(undefined, {'README.md': 'More'})
  expect(await standingOf(project)).toMatchObject({ok: false, current: 'v1.0.0', wanted: second.slice(0, 7)})
  await project.generate({upgrade: true})
  expect((await standingOf(project)).ok).toBe(true)
  expect(messagesOf(await project.generate({upgrade: true, to: first}))).toContain('goes down')

  project.release(undefined, {'t/static/page.hbs': '', 't/config.yml': `version: 1.10\n${CONFIG}`})
  await project.generate({template: `${project.url()}#path:t`})
  expect(project.record().version).toBe('1.10')
  project.release(undefined, {'README.md': 'Elsewhere'})
  expect((await standingOf(project)).ok).toBe(true)
  project.release(undefined, {'t/standard/a': ''})
  expect((await standingOf(project)).ok).toBe(false)
})

test('a directory is compared by its files, not by edits in the copy, and none of its code runs', async () => {
  const project = new Publisher()
  await project.upgrade()
  project.edit('app/meta/template/standard/main.ts.hbs', 'one = 1', 'one = 11')
  expect((await standingOf(project)).ok).toBe(true)
  project.write('tpl/helpers/a.js', `require('fs').writeFileSync(${JSON.stringify(project.at('ran'))}, '')`)
  expect(project.ns(['outdated', 'app'])).toMatchObject({code: 1, stdout: expect.stringContaining('its files changed')})
  expect(project.exists('ran')).toBe(false)
  const {code, output} = project.ns(['outdated', 'app', 'none'])
  expect([code, output]).toEqual([2, expect.stringMatching(/behind[^]*none: failed/)])
})

test('a lock with no version is compared by the source and the files', async () => {
  const project = await pinned('#v1.0.0')
  project.edit('app/meta/ns.lock', /,"version":.*(?=}})/, '')
  expect(await standingOf(project)).toMatchObject({ok: true, current: 'v1.0.0'})
  project.releaseAll(['v1.1.0'])
  expect(messagesOf(await project.generate({upgrade: true, to: 'latest'}))).toContain('from v1.0.0 to v1.1.0')
})

test('a template of another name gets a notice', async () => {
  const project = await pinned('')
  project.edit('tpl/config.yml', 'name: demo', 'name: other')
  expect(messagesOf(await project.upgrade())).toContain('The template demo is replaced by one of another name: other.')
})

test('a migration runs when the tags pass its version, though the config has none', async () => {
  const project = await pinned('#semver:*')
  const command = "{file: node, arguments: [-e, \"fs.appendFileSync('../log', 'ran ')\"], since: 2.0.0}"
  project.write('tpl/config.yml', `name: demo\n${CONFIG}setupSequence: {postCommands: [${command}]}`)
  for (const tag of ['v1.5.0', 'v2.1.0', 'v2.2.0']) {
    project.releaseAll([tag])
    const preview = messagesOf(await project.generate({upgrade: true, dryRun: true}))
    expect([preview.includes('for version 2.0.0'), preview.includes('run it yourself')]).toEqual([
      tag === 'v2.1.0',
      false,
    ])
    await project.generate({upgrade: true, trust: true})
    expect(project.exists('log') && project.read('log')).toBe(tag !== 'v1.5.0' && 'ran ')
  }
})

test('after a git merge, the version is that of the copy that was kept', async () => {
  const project = await pinned('#v1.0.0')
  const older = project.read('app/meta/ns.lock')
  project.releaseAll(['v2.0.0'])
  await project.generate({upgrade: true, to: 'latest'})
  project.write('app/meta/ns.lock', older + project.read('app/meta/ns.lock'))
  expect(await standingOf(project)).toMatchObject({ok: true, current: 'v2.0.0'})
})

test("a summary replaces an earlier one, but never a file of the project's", async () => {
  const project = new Publisher()
  await project.upgrade()
  for (let run = 0; run < 2; run++) await project.upgrade({summary: project.at('app/report.md')})
  expect(await project.error({summary: project.at('app/main.ts')})).toContain('would be overwritten')
})

test('the summary has the entries of the changelog between the versions, the files and the places to look over', async () => {
  const project = await pinned('#semver:^1')
  project.edit(FILE, 'one = 1', 'one = 11')
  project.edit(SOURCE, 'two = 2', 'two = 22')
  const entries = [
    'Unreleased\nLater',
    '[1.2.0] - 2026-01-02\n### 2 fixes\nTwo <!-- open',
    'v1.1.0\nOne',
    '1.0.0\nFirst',
  ]
  project.release('v1.2.0', {'CHANGELOG.md': `# Changes\n${entries.map((entry) => `\n## ${entry}\n`).join('')}`})
  await project.generate({upgrade: true, summary: project.at('out/summary.md')})
  const summary = project.read('out/summary.md')
  expect(summary).toContain('| demo v1.0.0 → v1.2.0 | 1 file changed |')
  expect(summary).toContain('> ### 2 fixes\n> Two \\<!-- open\n>\n> ## v1.1.0\n> One\n\n')
  expect(summary).not.toMatch(/Later|First/)
  expect(summary).toMatch(
    /## Places to check\n\n- `main.ts:\d+`: You and the template changed neighbouring[^]*- Updated `main.ts`/,
  )
})

test('without a changelog it has the subjects, as text, and it is written for a run that stops', async () => {
  const project = await pinned('#semver:^1')
  project.edit(FILE, 'one = 1', 'one = 11')
  project.edit(SOURCE, 'one = 1', 'one = 12')
  project.release('v1.1.0', {}, {subject: 'Fixes #1 with <b>*stars*</b> for @all'})
  const options = {template: undefined, upgrade: true}
  expect(await project.error({...options, summary: project.at('tpl')})).toContain('Cannot write the summary')
  expect(await project.obstacles({...options, summary: project.at('summary.md')})).toEqual(['conflict main.ts'])
  const summary = project.read('summary.md')
  expect(summary).toMatch(/\*\*Stopped\*\*[^]*## Conflicts\n\n- `main.ts:\d+`[^]*one = 11[^]*one = 12/)
  expect(summary).toContain('- Fixes `#1` with \\<b\\>\\*stars\\*\\</b\\> for `@all`')
})
