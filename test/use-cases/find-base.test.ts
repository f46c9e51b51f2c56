import {expect, test} from 'vitest'
import {messagesOf} from '../support/project'
import {lines, Starter} from '../support/starter'

/** The starter changes one more line of ci.txt each month. Returns the commits, from January's on. */
function advance(starter, months) {
  return months.map((month) => {
    starter.edit('tpl/ci.txt', `step ${month}\n`, `changed ${month}\n`)
    return starter.commitOn(`2023-0${month}-10`)
  })
}

test('a commit that both share comes first, also after the project merged a later one', async () => {
  const starter = new Starter()
  starter.git('.', 'clone', 'tpl', 'app')
  starter.commitOn('2023-01-20', {'mine.txt': ''}, 'app')
  const [february] = advance(starter, [2])
  starter.git('app', 'pull', '--no-rebase', '--no-edit')
  advance(starter, [3])
  expect((await starter.adopt()).adoption).toMatchObject({commit: february, foundBy: 'shared-commit'})
})

test('the first commits count, not a later change that was copied by hand', async () => {
  const starter = new Starter()
  starter.commitOn('2023-01-15', {'README.md': 'Only a README so far.\n'}, 'app')
  starter.copyTo('fresh')
  starter.copy('fresh', 'app')
  starter.commitOn('2023-01-16', {}, 'app')
  advance(starter, [2, 3])
  starter.commitOn('2023-04-10', {'lint.txt': lines('rule', 60)})
  for (const day of [1, 2, 3]) starter.commitOn(`2023-05-0${day}`, {'mine.txt': String(day)}, 'app')
  starter.commitOn('2023-05-10', {'lint.txt': lines('rule', 60)}, 'app')

  const result = await starter.adopt()
  expect(result.adoption).toMatchObject({commit: starter.first, date: '2023-01-10', foundBy: 'first-commits'})
  expect(messagesOf(result)).toMatch(/starts from \w+ of 2023-01-10, which its first commits match best/)
  await starter.generate({upgrade: true})
  expect(starter.read('app/ci.txt')).toBe(starter.read('tpl/ci.txt'))
})

test('the files outweigh the date, where the copy was old when it was committed', async () => {
  const starter = new Starter()
  starter.copyTo('app')
  advance(starter, [2, 3])
  starter.commitOn('2023-08-01', {}, 'app')
  expect((await starter.adopt()).adoption.commit).toBe(starter.first)
})

test("in a larger repository, the folder's first commits count", async () => {
  const starter = new Starter()
  starter.commitOn('2020-01-01', {'README.md': lines('monorepo')}, 'all')
  const [, march] = advance(starter, [2, 3])
  starter.copyTo('all/apps/shop')
  starter.commitOn('2023-03-20', {}, 'all')
  advance(starter, [4])
  expect((await starter.adopt({}, 'all/apps/shop')).adoption.commit).toBe(march)
})

test.each(['no history', 'a shallow clone'])(
  "with %s it goes by today's files, and says how sure it is",
  async (kind) => {
    const starter = new Starter()
    const [february] = advance(starter, [2])
    starter.copyTo(kind === 'no history' ? 'app' : 'full')
    starter.commitOn('2023-03-01', {'later.txt': ''})
    advance(starter, [4])
    if (kind !== 'no history') {
      for (const day of ['2023-02-20', '2023-09-01']) starter.commitOn(day, {'mine.txt': day}, 'full')
      starter.git('.', 'clone', '--depth=1', `file://${starter.at('full')}`, 'app')
    }
    const result = await starter.adopt()
    expect(result.adoption).toMatchObject({commit: february, foundBy: 'todays-files'})
    expect(messagesOf(result)).toMatch(/fairly sure: 2 of that version's 2 files are unchanged/)
  },
)

test('--from names the base, and an upgrade still reaches the newest', async () => {
  const starter = new Starter()
  const [february] = advance(starter, [2])
  starter.copyTo('app')
  advance(starter, [3])
  expect((await starter.adopt({from: february.slice(0, 8)})).adoption).toMatchObject({commit: february})
  await starter.generate({upgrade: true})
  expect(starter.read('app/ci.txt')).toContain('changed 3')
})

test('a project that matches nothing is told so', async () => {
  const starter = new Starter()
  starter.commitOn('2023-02-01', {'README.md': lines('something else'), 'main.go': ''}, 'app')
  expect(messagesOf(await starter.adopt())).toContain('may not come from this starter')
})
