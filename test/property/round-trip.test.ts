import assert from 'node:assert/strict'
import {expect, test} from 'vitest'
import {countOf} from '../../src/common/data'
import {backport, generate, test as testCodeBase} from '../../src/index'
import {Box} from '../support/box'
import {diceOf, pick, seeds} from './dice'

const COMMON = ['}', '', '  return', '// note']

function randomBlock(dice, depth = 0) {
  const {random, unique} = dice
  const plain = () => `line(${unique('t')})`
  const inner = () => (depth > 0 ? plain() : randomBlocks(dice, 1 + random(3), 1))
  return pick(random, [
    plain,
    plain,
    plain,
    () => pick(random, COMMON),
    () => `title(${unique('t')}, '{{general.title}}', ${unique('t')})`,
    () => `escaped(${unique('t')}, \\{{as is}})`,
    () => `{{!-- a comment --}}\n${plain()}`,
    () => `${pick(random, ['', '  '])}{{custom ${unique('region')}}}`,
    () => `{{#if general.on}}\n${inner()}\n{{else}}\n${plain()}\n{{/if}}`,
    () => `{{#unless general.on}}\n${plain()}\n{{/unless}}`,
    () => `{{#each general.items}}\nitem(${unique('t')}, {{this}})\n${plain()}\n{{/each}}`,
    () => `${pick(random, ['', '  '])}{{> shared}}`,
  ])()
}

function randomBlocks(dice, count, depth = 0) {
  return Array.from({length: count}, () => randomBlock(dice, depth)).join('\n')
}

function randomTemplate(dice) {
  const {random, unique} = dice
  const lines = (count) => Array.from({length: count}, () => `line(${unique('t')})\n`).join('')
  const layer = random(3) === 0 ? 'base/' : ''
  return {
    'config.yml': JSON.stringify({
      name: 'own',
      format: {customFileFilter: '*.code'},
      ...(layer && {extends: ['./base']}),
    }),
    ...(layer && {'base/config.yml': 'name: base'}),
    'sample.ns.yml': 'general: {title: Title, on: true, items: [a, b]}\n',
    [`${layer}partials/shared.hbs`]: lines(3),
    'standard/main.code.hbs': `${randomBlocks(dice, 4 + random(8))}\n`,
    [`${layer}standard/other.code.hbs`]: `${randomBlocks(dice, 2 + random(4))}\n`,
    'standard/copied.txt': lines(6).replaceAll('\n', random(3) === 0 ? '\r\n' : '\n'),
  }
}

/** Makes edits that lie apart, and returns the words that they added and removed. */
function editFile(box, file, {random, unique}) {
  const lineEnd = box.read(file).includes('\r') ? '\r\n' : '\n'
  const lines = box.read(file).split(lineEnd)
  const edits = {added: [], removed: [], custom: []}
  const fresh = (list = edits.added) => list[list.push(unique('user')) - 1]
  for (let at = lines.length - 2 - random(4); at > 0; at -= 1 + random(7)) {
    const line = lines[at]
    if (line.includes('ns__custom_end')) lines.splice(at, 0, `mine(${fresh(edits.custom)})`)
    if (line.includes('ns__')) continue
    pick(random, [
      () => lines.splice(at, 0, `write(${fresh()}, '$& {{x}} \\{{y}} {{{z}}}')`),
      () => lines.splice(at + 1, 0, '', `write(${fresh()})`),
      () => (lines[at] = line.replace(/t\d+|Title/, () => fresh())),
      () => (lines[at] = line.replace(/Title/, () => fresh())),
      () => (lines[at] = `${line} // ${fresh()}`),
      () => edits.removed.push(...(lines.splice(at, 1)[0].match(/\bt\d+/g) ?? [])),
    ])()
  }
  box.write(file, lines.join(lineEnd))
  return edits
}

async function checkRoundTrip(box, dice, tally) {
  const options = {template: box.at('tpl'), noSetup: true}
  const wordsIn = (file) => countOf(box.read(file).match(/\w+/g) ?? [])
  box.writeAll('tpl', randomTemplate(dice))
  assert.ok((await generate(box.at('app'), options)).ok)
  const files = ['main.code', 'other.code', 'copied.txt']
  const made = files.map((file) => wordsIn(`app/${file}`))
  const end = box.read('app/main.code').split('\n').slice(-4).join('\n')
  const edits = files.map((file) => editFile(box, `app/${file}`, dice))
  // The checkout may be ahead. Its new line would conflict with the deletion of the line above, as in any upgrade.
  const keepsEnd = box.read('app/main.code').endsWith(end)
  if (keepsEnd && dice.random(3) === 0) {
    box.write('tpl/standard/main.code.hbs', `${box.read('tpl/standard/main.code.hbs')}\nahead()\n`)
  }
  const project = box.snapshot()

  const {error, results} = await backport(box.at('app'), box.at('tpl'))
  assert.equal(error, undefined)
  assert.deepEqual(box.snapshot(), project, 'the project was changed')
  const listed = new Set(results[0].findings.flatMap(({diff}) => diff.match(/\w+/g) ?? []))
  assert.ok((await generate(box.at('fresh'), options)).ok)
  for (const [index, file] of files.entries()) {
    const [{added, removed, custom}, fresh] = [edits[index], wordsIn(`fresh/${file}`)]
    for (const word of added) {
      assert.ok(fresh.has(word) || listed.has(word), `${word} of ${file} was neither carried nor listed`)
      tally[fresh.has(word) ? 'carried' : 'listed']++
    }
    for (const word of removed) {
      assert.ok((fresh.get(word) ?? 0) < made[index].get(word) || listed.has(word), `${word} of ${file} is still there`)
    }
    for (const word of custom) assert.ok(!fresh.has(word), `${word} was carried out of its region`)
  }
  if (listed.size > 0) return

  const upgrade = await generate(box.at('app'), options)
  // A partial brings one file's edit into the other, which may have its own at that place.
  if (!upgrade.ok && results[0].changes.some(({path}) => path.includes('partials/'))) return
  assert.ok(upgrade.ok, JSON.stringify(upgrade))
  for (const [index, file] of files.entries()) {
    const [mine, fresh] = [wordsIn(`app/${file}`), wordsIn(`fresh/${file}`)]
    for (const word of edits[index].added) {
      assert.equal(mine.get(word), fresh.get(word), `${word} did not come back once`)
    }
    for (const word of edits[index].custom) assert.equal(mine.get(word), 1)
  }
  assert.deepEqual((await testCodeBase(box.at('app'))).results[0].findings, [])
  tally.whole++
}

test('each edit is carried into the template and comes back once, or is listed', {timeout: 0}, async () => {
  const tally = {carried: 0, listed: 0, whole: 0}
  const all = seeds(80)
  for (const seed of all) {
    const box = new Box()
    try {
      await checkRoundTrip(box, diceOf(seed), tally)
    } catch (error) {
      error.message = `Seed ${seed}: ${error.message}`
      throw error
    } finally {
      box.remove('.')
    }
  }
  // Listing everything would keep the promise too.
  expect(tally.carried).toBeGreaterThan(tally.listed * 2)
  expect(tally.whole).toBeGreaterThan(all.length / 5)
})
