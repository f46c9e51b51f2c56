import assert from 'node:assert/strict'
import {countOf} from '../../src/common/data'
import {adopt} from '../../src/index'
import {SILENT_HOST} from '../../src/pipeline/host'
import {fix} from '../../src/use-cases/fix'
import {undo} from '../../src/use-cases/undo'
import {History} from './history'
import {nameOf, outputOf, wordsOf} from './random-project'

function writingIn(text) {
  return (text.match(/write\(user\d+, '\$& \{\{x\}\} é'\)|user\d+/g) ?? []).sort()
}

/** Checks both promises on one random history. Returns how each of its upgrades ended. */
export async function checkHistory(seed) {
  const history = new History(seed)
  const {random} = history.dice
  const endings = []
  try {
    const made = await history.run()
    assert.equal(made.exitCode, 0, made.error?.message)
    checkArrival(history, [...wordsOf(history.template).keys()], {notices: [], findings: []})
    if (history.template.isPlain && random(10) === 0) endings.push(await adoptLate(history))
    else if (random(8) === 0) await adoptAnew(history)
    if (random(25) === 0) endings.push(...(await mergeBranches(history)))
    const second = random(6) === 0 ? await addTemplate(history) : undefined
    for (let round = random(2); round >= 0; round--) {
      history.editFiles()
      if (random(4) === 0) history.moveFiles()
      if (random(8) === 0) await checkFix(history)
      const words = history.release()
      if (random(4) === 0) history.anticipate(words)
      endings.push(await checkUpgrade(history, words, random(3) === 0 ? 'markers' : 'stop'))
    }
    if (second && endings.at(-1) === 'merged') endings.push(await removeTemplate(history, second))
    return endings
  } catch (error) {
    error.message = `Seed ${seed}: ${error.message}`
    throw error
  } finally {
    history.remove('.')
  }
}

/** A project that was copied from a starter meets ns after the starter has moved on. Nothing between is skipped. */
async function adoptLate(history) {
  history.remove('app/meta')
  history.commit('tpl')
  history.commit('app')
  const words = history.release()
  history.commit('tpl')
  await adoptAnew(history)
  const ending = await checkUpgrade(history, words, 'stop')
  return ending === 'merged' ? 'adopted' : ending
}

async function adoptAnew(history) {
  history.forget()
  history.editFiles()
  const before = history.text()
  const {ok, error} = await adopt(history.at('app'), {template: history.at('tpl')})
  assert.ok(ok, error?.message)
  assert.equal(history.text(), before, 'an adoption changed code')
}

/** Two branches take two versions of the template, git merges them, and a third version comes. */
async function mergeBranches(history) {
  history.commit()
  for (const branch of ['older', 'newer']) {
    history.git('checkout', '-b', branch, 'main')
    history.editFiles()
    history.release()
    const {exitCode} = await history.run()
    history.commit()
    if (exitCode !== 0) return []
  }
  history.merge('older')
  const ending = await checkUpgrade(history, history.release(), 'stop')
  return ending === 'merged' ? [ending, 'joined'] : [ending]
}

/** Runs without a new version of the first template, and requires that all that the user wrote is kept. */
async function runKeeping(history, options) {
  const [before, written] = [history.snapshot(), writingIn(history.text())]
  const outcome = await history.run({template: undefined, ...options})
  assert.equal(outcome.error, undefined)
  if (outcome.isStopped) assert.deepEqual(history.snapshot(), before, 'a stopped run changed something')
  else assert.deepEqual(writingIn(history.text()), written, 'lost or repeated')
  return outcome
}

function countsOf(history, words) {
  const present = countOf(history.text().match(/\w+/g) ?? [])
  return words.map((word) => present.get(word) ?? 0)
}

/** Its lines stay as they were, but that a deleted file may come back. */
function checkFirstTemplate(history, words, before) {
  const given = wordsOf(history.template)
  for (const [index, count] of countsOf(history, words).entries()) {
    const most = Math.max(before[index], given.get(words[index]).count)
    assert.ok(before[index] <= count && count <= most, `${words[index]} stood ${before[index]} times, and now ${count}`)
  }
}

/** Returns the words of the added template, if it could be added. */
async function addTemplate(history) {
  history.editFiles()
  const [words, others] = [history.secondTemplate(), [...wordsOf(history.template).keys()]]
  const before = countsOf(history, others)
  const {isStopped, leftAlone, notices} = await runKeeping(history, {add: [history.at('second')]})
  if (isStopped) return undefined
  checkFirstTemplate(history, others, before)
  const isNamed = leftAlone.length > 0 || notices.some(({message}) => /deleted/.test(message))
  if (!isNamed) assert.deepEqual(countsOf(history, words), [1, 1], 'the added template did not arrive once')
  return words
}

async function removeTemplate(history, words) {
  const others = [...wordsOf(history.template).keys()]
  const before = countsOf(history, others)
  const {isStopped, findings, notices, leftAlone} = await runKeeping(history, {remove: ['second']})
  if (isStopped) return 'stopped'
  checkFirstTemplate(history, others, before)
  assert.ok(!history.exists('app/meta/template/added.layers'), 'the copy still has the removed template')
  const isNamed = findings.length + notices.length + leftAlone.length > 0
  if (!isNamed) assert.deepEqual(countsOf(history, words), [0, 0], 'lines of the removed template stayed')
  return 'removed'
}

async function checkFix(history) {
  const code = () =>
    history
      .text()
      .split(/\r?\n/)
      .filter((line) => line.trim() !== '' && !line.includes('ns__'))
  const before = code()
  await fix(history.at('app'), SILENT_HOST)
  assert.deepEqual(code(), before, 'check --fix changed code')
}

/** Each word is there as often as the template gives it, or its file is named. A kept edit names nothing. */
function checkArrival(history, words, {notices, findings, leftAlone = []}) {
  const [given, present] = [wordsOf(history.template), countOf(history.text().match(/\w+/g) ?? [])]
  const told = [
    ...notices.filter(
      ({message}) =>
        !/^Moved from|Check the result|The dependencies|already have|new major|becomes|is repeated|stands once|could not format/.test(
          message,
        ),
    ),
    ...findings.filter(({kind}) => kind !== 'edited'),
    ...leftAlone,
  ]
  const named = new Set(told.map(({path = ''}) => nameOf(path)))
  for (const word of words) {
    const {count, names} = given.get(word)
    const found = present.get(word) ?? 0
    assert.ok(
      found === count || names.some((name) => named.has(name)),
      `${word} of ${names[0]} stands ${found} times, not ${count}, and its file is not named`,
    )
  }
}

/** Where ns was unsure of a move and said so, the change arrives once the user records the move. */
async function checkLateArrival(history, words, {notices}) {
  const sources = Object.keys(history.template.files).filter((source) => !history.template.names[source])
  const from = sources
    .map(outputOf)
    .find((file) => notices.some(({path, message}) => path === file && /deleted/.test(message)))
  const to = history.moves.get(from)
  if (!to || !history.exists(`app/${to}`) || history.exists(`app/${from}`)) return
  history.changeSettings(({moved}) => ({moved: {...moved, [from]: to}}))
  const outcome = await history.run({template: undefined})
  const own = words.filter((word) => wordsOf(history.template).get(word).names[0] === nameOf(from))
  if (outcome.exitCode === 0) checkArrival(history, own, outcome)
}

async function checkUpgrade(history, words, conflicts) {
  const {isPlain, settings, instances} = history.template
  history.changeSettings(() => (isPlain ? settings : {static: {item: instances}}))
  const [before, written] = [history.snapshot(), writingIn(history.text())]
  const outcome = await history.run({conflicts})
  const {exitCode, isStopped, error, findings} = outcome
  const after = history.snapshot()
  if (isStopped || error) {
    assert.ok(isStopped || error.message.startsWith('Two outputs'), error?.message)
    assert.deepEqual(
      findings.filter(({path}) => path.startsWith('meta/')),
      [],
      'nobody edited the copy',
    )
    assert.deepEqual(after, before, 'a stopped run changed something')
    return 'stopped'
  }

  const kept = writingIn(history.text())
  // Between conflict markers a region stands on both sides.
  assert.deepEqual(
    exitCode === 0 ? kept : [...new Set(kept)],
    exitCode === 0 ? written : [...new Set(written)],
    'lost or repeated',
  )
  if (exitCode === 0) checkArrival(history, words, outcome)
  assert.ok(!isPlain || history.textOf('package.json').includes('"name": "app"'), 'the project lost its name')
  if (history.dice.random(3) === 0) {
    const second = await history.run()
    assert.deepEqual(history.snapshot(), after, 'a second run changed something')
    assert.equal(second.exitCode, exitCode, 'a second run ended otherwise')
  }
  if (JSON.stringify(after) === JSON.stringify(before)) return 'unchanged'

  if (history.dice.random(4) === 0) {
    assert.equal((await undo(history.at('app'), SILENT_HOST)).exitCode, 0)
    assert.deepEqual(history.snapshot(), before, 'undo did not restore the bytes')
    await history.run({conflicts})
  }
  if (exitCode === 0) await checkLateArrival(history, words, outcome)
  return exitCode === 0 ? 'merged' : 'marked'
}
