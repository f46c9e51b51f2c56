import {expect, test} from 'vitest'
import {addSetting, FILE, generated, messagesOf, SOURCE} from '../support/project'
import {json, lines, started} from '../support/starter'

const UPGRADE = {upgrade: true}

function leftAlone({notices}) {
  return notices.filter(({message}) => message.startsWith('Left alone')).map(({path}) => path)
}

test('a rewritten file is left alone and named once, and --force --only takes the new version', async () => {
  const starter = await started({'logo.png': Buffer.from([0, 1])})
  const ours = lines('about', 5) + lines('ours')
  starter.writeAll('app', {'README.md': ours, 'logo.png': Buffer.from([0, 2])})
  starter.edit('app/ci.txt', 'step 1\nstep 2\nstep 3\n', 'mine\n')
  const changed = (word) => lines(word).replace(`${word} 9`, 'newer')
  starter.commitOn('2023-02-01', {
    'README.md': changed('about'),
    'ci.txt': changed('step'),
    'logo.png': Buffer.from([0, 3]),
  })
  expect(leftAlone(await starter.generate({...UPGRADE, summary: starter.at('summary.md')}))).toEqual([
    'README.md',
    'logo.png',
  ])
  expect([starter.read('app/README.md'), starter.bytes('app/logo.png')]).toEqual([ours, Buffer.from([0, 2])])
  expect(starter.read('app/ci.txt')).toMatch(/mine[^]*newer/)
  expect(starter.read('summary.md')).toMatch(/README.md[^]*^-about 9\n\+newer/m)
  expect([leftAlone(await starter.generate(UPGRADE)), await starter.findings()]).toEqual([[], []])

  await starter.generate({force: true, only: ['README.md']})
  expect(starter.read('app/README.md')).toBe(changed('about'))
})

test('in a rewritten data file, the keys that only the starter changed arrive', async () => {
  const starter = await started({'a.json': json({a: 1, b: 1, c: 1, d: 1})})
  starter.write('app/a.json', json({a: 'mine', b: 'mine', c: 'mine', d: 1}))
  starter.commitOn('2023-02-01', {'a.json': json({a: 2, b: 1, c: 1, d: 2, e: 2})})
  expect(leftAlone(await starter.generate(UPGRADE))).toEqual(['a.json'])
  expect(JSON.parse(starter.read('app/a.json'))).toEqual({a: 'mine', b: 'mine', c: 'mine', d: 2, e: 2})
})

test("the project's own file stays where the starter adds one, unless the two merge by key", async () => {
  const starter = await started()
  const own = {'NOTES.md': 'mine\n', 'clash.json': json({a: 1}), 'joined.json': json({a: 1})}
  starter.writeAll('app', own)
  starter.commitOn('2023-02-01', {'NOTES.md': 'theirs\n', 'clash.json': json({a: 2}), 'joined.json': json({b: 2})})
  expect(leftAlone(await starter.generate(UPGRADE))).toEqual(['NOTES.md', 'clash.json'])
  expect([starter.read('app/NOTES.md'), starter.read('app/clash.json')]).toEqual([own['NOTES.md'], own['clash.json']])
  expect(JSON.parse(starter.read('app/joined.json'))).toEqual({a: 1, b: 2})
})

test('a new file does not come into a folder that the project has made its own, until it is asked for', async () => {
  const starter = await started({'src/a.txt': lines('a'), 'src/b.txt': lines('b'), 'tools/c.txt': lines('c')})
  starter.write('app/src/a.txt', lines('ours'))
  starter.remove('app/src/b.txt')
  starter.commitOn('2023-02-01', {'src/deep/sample.txt': 'sample\n', 'tools/d.txt': ''})
  expect(leftAlone(await starter.generate(UPGRADE))).toEqual(['src/deep/sample.txt'])
  expect([starter.exists('app/src/deep'), starter.exists('app/tools/d.txt')]).toEqual([false, true])
  await starter.generate({force: true, only: ['src/deep/sample.txt']})
  expect(starter.read('app/src/deep/sample.txt')).toBe('sample\n')
})

test('a new file that imports what the project removed does not come, unless a file of the starter needs it', async () => {
  const starter = await started({'src/index.ts': 'export const sample = 1\n', 'tools/run.ts': 'run()\n'})
  starter.write('app/src/index.ts', 'export function shop() {}\n')
  starter.commitOn('2023-02-01', {
    'play.ts': "import {sample as value} from './src'\n",
    'start.ts': "import './src'\n",
    'needed.ts': "import {sample} from './src'\n",
    'tools/run.ts': "import '../needed'\nrun()\n",
  })
  expect(leftAlone(await starter.generate(UPGRADE))).toEqual(['play.ts'])
  expect(['play', 'start', 'needed'].map((name) => starter.exists(`app/${name}.ts`))).toEqual([false, true, true])
})

test('with a template, a conflict in a rewritten file mentions the setting, which then leaves it alone', async () => {
  const project = await generated({'standard/README.md': lines('about')})
  project.write('app/README.md', lines('ours'))
  project.edit('tpl/standard/README.md', 'about 3', 'newer')
  project.edit(SOURCE, 'version = 1', 'version = 2')
  expect((await project.refusal()).findings[0].remedy).toContain('rewritten')
  addSetting(project, 'allow: [rewritten]')
  expect(messagesOf(await project.upgrade())).toMatch(/^README.md: Left alone/m)
  expect([project.read('app/README.md'), project.read(FILE)]).toEqual([lines('ours'), expect.stringContaining('= 2')])
})

test('a file with other quotes and semicolons is not rewritten, so a new one beside it arrives', async () => {
  const calls = (spell) => lines('call').replace(/call (\d+)/g, spell)
  const starter = await started({'test/a.js': calls("f('$1')")})
  starter.write('app/test/a.js', calls('f("$1");'))
  starter.commitOn('2023-02-01', {'test/b.js': 'g()\n'})
  expect([leftAlone(await starter.generate(UPGRADE)), starter.exists('app/test/b.js')]).toEqual([[], true])
})

test("the starter's rename of a file arrives in the upgrade that first follows its moved folder", async () => {
  const starter = await started({'src/a.txt': lines('first'), 'src/b.txt': lines('second')})
  starter.copy('app/src', 'app/lib')
  for (const gone of ['app/src', 'tpl/src/a.txt']) starter.remove(gone)
  starter.commitOn('2023-02-01', {'src/c.txt': lines('first')})
  await starter.generate(UPGRADE)
  expect(Object.keys(starter.snapshot()).filter((file) => /^(lib|src)\//.test(file))).toEqual([
    'lib/b.txt',
    'lib/c.txt',
  ])
})

test('an export, a dependency and a script that the starter drops are named where the project uses them', async () => {
  const manifest = {name: 'app', scripts: {lint: 'x', 'lint:fix': 'y'}, dependencies: {ms: '^2.0.0', unused: '^1.0.0'}}
  const starter = await started({'package.json': json(manifest), 'log.js': 'export const warn = console.warn\n'})
  starter.writeAll('app', {
    'own.js': "import ms from 'ms'\nimport {warn, neverThere} from './log.js'\n",
    'own.sh': 'npm run lint:fix\nnpm run lint\n',
    'sleep.js': 'export const nap = 1\n',
  })
  starter.commitOn('2023-02-01', {
    'package.json': json({name: 'app', scripts: {'lint:fix': 'y'}}),
    'log.js': "import {sleep} from './sleep.js'\nexport const warning = console.warn\n",
    'sleep.js': 'export function sleep() {}\n',
  })
  const {notices} = await starter.generate(UPGRADE)
  const uses = notices.filter(({message}) => /^This file (imports|uses)/.test(message))
  expect(uses.map(({path, line, message}) => `${path}:${line} ${message.split(',')[0]}`)).toEqual([
    'log.js:1 This file imports sleep',
    'own.js:2 This file imports warn',
    'own.js:1 This file uses the dependency ms',
    'own.sh:2 This file uses the script lint',
  ])
})
