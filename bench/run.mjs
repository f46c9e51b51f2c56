// npm run bench [-- SUITE ... [--against COMMIT]]: times ns against its peers, and prints Markdown tables.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {parseArgs} from 'node:util'
import {execaSync} from 'execa'
import * as fixtures from './fixtures.mjs'
import {measure} from './measure.mjs'

const PEERS = ['hygen@6.2.11', 'plop@4.0.5', 'geenee-spell@0.0.20']

const {values: options, positionals: suites} = parseArgs({
  options: {against: {type: 'string', default: 'ead475a'}},
  allowPositionals: true,
})
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ns-bench-'))
const at = (name) => path.join(scratch, name)
process.env.NS_CACHE_DIR = at('cache')

function ns(command, {code, bin}) {
  return {cwd: code, args: [bin, command], output: code, env: envFor(bin)}
}

/** Two builds that shared a cache would each throw the other's compiled code out. */
function envFor(bin) {
  return bin === fixtures.NS ? {} : {NS_CACHE_DIR: at('earlier-cache')}
}

function buildCommit(commit) {
  execaSync('git', ['clone', '--quiet', fileURLToPath(new URL('..', import.meta.url)), at('earlier')])
  execaSync('git', ['checkout', '--quiet', commit], {cwd: at('earlier')})
  execaSync('npm', ['ci'], {cwd: at('earlier')})
  return at('earlier/bin/run.js')
}

function peersAt(count) {
  if (!fs.existsSync(at('peers'))) {
    fs.mkdirSync(at('peers'))
    fs.writeFileSync(at('peers/package.json'), '{}')
    execaSync('npm', ['install', '--ignore-scripts', ...PEERS], {cwd: at('peers')})
  }
  const made = (name, fixture) => fixture(at(`${name}${count}`), count, at('peers'))
  return {
    hygen: made('hygen', fixtures.hygenFixture),
    plop: made('plop', fixtures.plopFixture),
    geenee: made('geenee', fixtures.geeneeFixture),
  }
}

function everyFileChanges({template, code, bin}) {
  let version = 1
  const before = () => fixtures.writeItemTemplate(template, {version: ++version})
  return {cwd: code, args: [bin, 'generate', '-t', template, '--noSetup'], before, output: code, env: envFor(bin)}
}

function report(title, contenders, rounds, references) {
  const results = measure(contenders, rounds, scratch)
  console.log(`\n${title}, median of ${rounds}\n`)
  console.log(`| | Time | ${references.map((name) => `× ${name} | `).join('')}Peak memory |`)
  console.log(`| --- | ${'---: | '.repeat(references.length + 2).trim()}`)
  for (const [name, {milliseconds, mebibytes}] of Object.entries(results)) {
    const ratios = references.map((reference) => `${(milliseconds / results[reference].milliseconds).toFixed(3)} | `)
    console.log(`| ${name} | ${milliseconds.toFixed(0)} ms | ${ratios.join('')}${mebibytes.toFixed(0)} MiB |`)
  }
}

function compare(count, contenders, rounds) {
  const all = {...contenders, ...peersAt(count)}
  report(`${count} files`, all, rounds, ['floor', 'hygen', 'geenee'])
  for (const {output} of Object.values(all)) fixtures.checkOutput(output, count)
}

const SUITES = {
  small() {
    const [plain, crowded] = [fixtures.nsFixture(at('plain'), 50), fixtures.nsFixture(at('crowded'), 50)]
    const helped = fixtures.nsFixture(at('helped'), 50, {helpers: true})
    fixtures.fillNodeModules(crowded.code, 100_000)
    const contenders = {
      'ns generate': ns('generate', plain),
      'ns test': ns('test', plain),
      'ns generate, five TypeScript helpers': ns('generate', helped),
      'ns test, five TypeScript helpers': ns('test', helped),
      'ns test, 100,000 files in node_modules': ns('test', crowded),
      'ns --version': ns('--version', plain),
      ...fixtures.floorsFor(plain),
    }
    compare(50, contenders, 31)
  },
  large() {
    const [still, changing] = [fixtures.nsFixture(at('still'), 5000), fixtures.nsFixture(at('changing'), 5000)]
    const contenders = {
      'ns generate': ns('generate', still),
      'ns test': ns('test', still),
      'ns generate, every file changes': everyFileChanges(changing),
      ...fixtures.floorsFor(still),
    }
    compare(5000, contenders, 5)
  },
  earlier() {
    const bin = buildCommit(options.against)
    for (const [count, rounds] of [
      [50, 61],
      [5000, 15],
    ]) {
      const [now, then] = [fixtures.NS, bin].map((one, index) =>
        fixtures.nsFixture(at(`turn${count}-${index}`), count, {bin: one}),
      )
      for (const command of ['generate', 'test']) {
        const contenders = {'this build': ns(command, now), [options.against]: ns(command, then)}
        report(`ns ${command} on ${count} files`, contenders, rounds, [options.against])
      }
    }
  },
  scale() {
    const [some, many] = [fixtures.nsFixture(at('some'), 5000), fixtures.nsFixture(at('many'), 50_000)]
    for (const [title, run] of [
      ['ns generate', (fixture) => ns('generate', fixture)],
      ['ns test', (fixture) => ns('test', fixture)],
      ['ns generate, every file changes', everyFileChanges],
    ]) {
      report(title, {'5,000 files': run(some), '50,000 files': run(many)}, 3, ['5,000 files'])
    }
  },
  formatted() {
    const made = (name, formatted) => fixtures.prettierFixture(at(name), 50, {formatted})
    const [unformatted, recorded, unrecorded] = [made('raw', false), made('recorded', true), made('unrecorded', true)]
    execaSync(process.execPath, [fixtures.NS, 'generate'], {cwd: recorded.code})
    const contenders = {
      unformatted: ns('test', unformatted),
      formatted: ns('test', recorded),
      'formatted since the last ns generate': ns('test', unrecorded),
    }
    report('ns test on 50 files', contenders, 31, ['unformatted'])
  },
  setup() {
    const contenders = {}
    for (const [name, flags] of Object.entries({'with setup': [], '--noSetup': ['--noSetup']})) {
      contenders[name] = fixtures.setupFixture(at(`setup${flags.length}`), flags)
    }
    report('An upgrade of ts-package that changes no dependency', contenders, 15, ['--noSetup'])
  },
  adoption() {
    const [some, many] = [200, 2000].map((commits) => fixtures.adoptionFixture(at(`adoption${commits}`), commits))
    report('ns adopt under a plain starter', {'200 commits': some, '2,000 commits': many}, 5, ['200 commits'])
    for (const {check} of [some, many]) check()
  },
  data() {
    for (const name of Object.keys(fixtures.DATA_FILES)) {
      const [some, many] = [2000, 20_000].map((count) => fixtures.dataFixture(at(`${name}${count}`), name, count))
      report(name, {'2,000 keys': some, '20,000 keys': many}, 3, ['2,000 keys'])
      for (const {check} of [some, many]) check()
    }
  },
}

try {
  const chosen = suites.length > 0 ? suites : Object.keys(SUITES)
  if (!chosen.every((name) => Object.hasOwn(SUITES, name))) {
    throw new Error(`The suites are: ${Object.keys(SUITES).join(', ')}.`)
  }
  console.log(`Node ${process.version}, ${os.type()}, ${os.availableParallelism()} cores of ${os.cpus()[0]?.model}`)
  for (const name of chosen) SUITES[name]()
} finally {
  fs.rmSync(scratch, {force: true, recursive: true})
}
