import {expect, test} from 'vitest'
import {Project} from '../support/project'
// Code bases as releases stored them: lock, markers and one backup. They are never edited; a new format gets a new file.
import version1 from './version-1.json'
import version2 from './version-2.json'

const [LOCK, VERSIONS] = ['app/meta/ns.lock', Object.entries({1: version1, 2: version2})]

function stored(files) {
  const project = new Project()
  project.writeAll('app', files)
  return project
}

test.each(VERSIONS)('a lock of format %s tells the old lines and defaults from the user’s', async (_version, files) => {
  const project = stored(files)
  expect(await project.findings()).toEqual([])
  project.edit('app/a.ts', 'mine', 'edited')
  project.edit('app/a.ts', 'import a', '// ns__remove_import a')
  for (const [from, to] of [
    ["'a'", "'other'"],
    ['  let b', 'let b'],
    ['old()', 'fresh()'],
    ['v2', 'v3'],
  ]) {
    project.edit('app/meta/template/standard/a.ts.hbs', from, to)
  }
  await project.generate()
  expect(project.read('app/a.ts')).toBe(
    files['a.ts']
      .replace('mine', 'edited')
      .replace('import a', '// ns__remove_import a')
      .replace('  let', 'let')
      .replace('old', 'fresh')
      .replace('v2', 'v3'),
  )
})

test('a lock of format 1 is migrated by the first run that writes anything', async () => {
  const project = stored(version1)
  await project.findings()
  await project.generate()
  expect(project.read(LOCK)).toBe(version1['meta/ns.lock'])
  project.write('app/meta/template/standard/b.txt', 'new\n')
  await project.generate()
  expect(project.read(LOCK)).toMatch(/^{"lockVersion":2,[^]*"path":"a.ts".*"text":/)
  await project.undo()
  expect(project.read(LOCK)).toBe(version1['meta/ns.lock'])
})

test('with a lock of format 1, an upgrade renders the old text and shows it in a conflict', async () => {
  const project = stored(version1)
  project.remove('tpl')
  project.copy('app/meta/template', 'tpl')
  project.edit('app/a.ts', 'v2', 'mine2')
  project.edit('tpl/standard/a.ts.hbs', 'v2', 'v3')
  expect((await project.refusal()).findings[0].diff).toContain('@@ what the template gave\n-v2\n')
})

test.each(VERSIONS)('a backup from beside a lock of format %s can be undone', async (_version, files) => {
  const project = stored(files)
  expect((await project.undo()).exitCode).toBe(0)
  expect(project.read('app/a.ts')).toBe(files['a.ts'].replace('v2', 'v1'))
  expect(await project.findings()).toEqual([])
})

test('a pack of format 1 is read', async () => {
  const project = new Project()
  const pack = [
    '#### ns template pack 1: the copy of the template. You may edit the files in it.',
    '#### ns: "config.yml"',
    '#### ns: "standard/a.bin" base64',
    'AAE=',
    '#### ns: "standard/a.sh" crlf executable no-final-newline',
    '\\#### ns: text',
    'end',
  ]
  project.writeAll('app/meta', {'ns.yml': 'packTemplate: true\n', 'template.pack': `${pack.join('\n')}\n`})
  await project.generate()
  expect([project.read('app/a.bin'), project.read('app/a.sh')]).toEqual(['\0\u0001', '#### ns: text\r\nend'])
})

test('with a lock of format 1, a moved file is known', async () => {
  const project = stored(version1)
  project.write('app/b.ts', version1['a.ts'])
  project.remove('app/a.ts')
  expect(project.ns(['check', 'app', '--fix']).output).toContain('Moved from a.ts')
  expect(await project.findings()).toEqual([])
})

test("a template's record of format 2 gives the versions of its layers", () => {
  const project = stored({
    'meta/ns.yml': '',
    'meta/template/config.yml': 'name: own\nextends: [./layers/ci]\n',
    'meta/template/layers/ci/config.yml': 'name: ci\n',
    'meta/ns.lock': `{"lockVersion":2}
{"template":{"source":"github:o/own","version":"3","versionOf":"config","commit":"${'1a'.repeat(20)}","layers":[{"folder":"layers/ci","source":"npm:ci@^1","version":"1.2.0","versionOf":"package"}],"adopted":true,"skippedSetup":{"installs":{},"commands":"x"}}}
`,
  })
  expect(project.ns([], {cwd: 'app'}).stdout).toMatch(
    /own, version 3 \(1a1a1a1\), from github:o\/own\n.*ci, version 1.2.0, from npm:ci@\^1\nfindings +none/,
  )
})
