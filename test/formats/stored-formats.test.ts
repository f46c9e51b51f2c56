import {expect, test} from 'vitest'
import {Project} from '../support/project'
// A code base as a release stored it: lock, markers and one backup. It is never edited; a new format gets a new file.
import version1 from './version-1.json'

function stored() {
  const project = new Project()
  project.writeAll('app', version1)
  return project
}

test('a lock of format 1 still tells the old lines and defaults from the user’s', async () => {
  const project = stored()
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
    version1['a.ts']
      .replace('mine', 'edited')
      .replace('import a', '// ns__remove_import a')
      .replace('  let', 'let')
      .replace('old', 'fresh')
      .replace('v2', 'v3'),
  )
})

test('a backup of format 1 can still be undone', async () => {
  const project = stored()
  expect((await project.undo()).exitCode).toBe(0)
  expect(project.read('app/a.ts')).toBe(version1['a.ts'].replace('v2', 'v1'))
  expect(await project.findings()).toEqual([])
})
