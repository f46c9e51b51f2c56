import {spawnSync} from 'node:child_process'
import {expect, onTestFinished, test} from 'vitest'
import {mergeCleanly} from '../../src/merge/lines/merge-like-git'
import {Box} from '../support/box'
import {merge} from '../support/merging'
import {diceOf, pick, seeds} from './dice'

// A program is a list of statements. Each has a name of its own, and a block has a body too.

function randomBody(dice, depth, who) {
  return Array.from({length: 1 + dice.random(3)}, () => ({
    name: dice.unique(who),
    body: depth > 0 && dice.random(2) === 0 ? randomBody(dice, depth - 1, who) : undefined,
  }))
}

function change(body, dice, who) {
  const {random, unique} = dice
  const at = random(body.length)
  if (body[at].body && random(3) > 0) return change(body[at].body, dice, who)
  const add = () => body.splice(random(body.length + 1), 0, ...randomBody(dice, 1, who).slice(0, 1))
  return pick(random, [
    add,
    add,
    () => body.length > 1 && body.splice(at, 1),
    () => (body[at].argument = unique(`${who}Argument`)),
    () => body.splice(at, 0, {name: unique(who), body: body.splice(at, 1 + random(2))}),
    () => body.splice(at, 1, ...(body[at].body ?? [body[at]])),
  ])()
}

const LANGUAGES = {
  'a.ts': {open: (call) => `if (${call}) {`, close: ['}']},
  'a.py': {open: (call) => `if ${call}:`, close: []},
}

function print(body, language, indent) {
  return body.flatMap(({name, argument = '', body: inner}) => {
    const call = `${name}(${argument})`
    const lines = inner && print(inner, language, indent).map((line) => indent + line)
    return lines ? [language.open(call), ...lines, ...language.close] : call
  })
}

/** For each statement, the blocks that it is in, from the inside out. It fails on a text that would not parse. */
function blocksOf(text, language) {
  const [blocks, open] = [new Map(), []]
  const isIndented = language.close.length === 0
  const top = {name: '', width: -1, inner: 0}
  for (const line of text.split('\n').filter(Boolean)) {
    const width = line.search(/\S/)
    if (line.trim() === '}') expect(open.pop()).toBeDefined()
    while (isIndented && width <= open.at(-1)?.width) expect(open.pop().inner).toBeDefined()
    const name = /\w+\d/.exec(line)?.[0]
    if (!name) continue
    if (isIndented) expect(width).toBe(((open.at(-1) ?? top).inner ??= width))
    expect(blocks.has(name)).toBe(false)
    blocks.set(name, open.map((block) => block.name).reverse())
    if (/[:{]$/.test(line)) open.push({name, width})
  }
  expect(open.filter(({inner}) => !isIndented || inner === undefined)).toEqual([])
  return blocks
}

function expectSound(texts, language) {
  const [old, mine, next, merged] = texts.map((text) => blocksOf(text, language))
  const wanted = [...new Set([...mine.keys(), ...next.keys()])].filter(
    (name) => !old.has(name) || (mine.has(name) && next.has(name)),
  )
  // git cannot tell a moved line from a new one, and so keeps it though the other side deleted it.
  if (mergeCleanly({old: texts[0], mine: texts[1], next: texts[2]}) === texts[3]) {
    expect([...merged.keys()]).toEqual(expect.arrayContaining(wanted))
  } else {
    expect([...merged.keys()].sort()).toEqual(wanted.sort())
  }
  for (const argument of (texts[1] + texts[2]).match(/\w+Argument\d+/g) ?? []) {
    expect(texts[3]).toContain(`${argument})`)
  }
  for (const [own, other] of [
    [mine, next],
    [next, mine],
  ]) {
    // What takes the place of an old line is a change to it, and goes where that line goes.
    const hasRemoved = [...old.keys()].some((name) => !own.has(name))
    // A new line stays in its block, though the other side may wrap it in a new one, or put one in that block's place.
    for (const [name, [parent]] of [...own].filter(([name]) => !old.has(name))) {
      const isNew = (block) => other.has(block) && !old.has(block)
      if (parent && !merged.has(parent)) expect(isNew(merged.get(name)[0]) || hasRemoved).toBe(true)
      else expect(merged.get(name).find((block) => !isNew(block))).toBe(parent)
    }
  }
}

test.each(Object.entries(LANGUAGES))(
  'a clean merge of %s parses, holds all changes, and leaves each new line in its block',
  {timeout: 0},
  (path, language) => {
    const all = seeds(1000)
    let [clean, beyondGit] = [0, 0]
    for (const seed of all) {
      const dice = diceOf(seed)
      const old = randomBody(dice, 3, 'old')
      const [mine, next] = ['mine', 'next'].map((who) => {
        const body = structuredClone(old)
        for (let count = 1 + dice.random(2); count > 0; count--) change(body, dice, who)
        return body
      })
      const indents = ['  ', pick(dice.random, ['  ', '  ', '    ', '\t']), '  ']
      const texts = [old, mine, next].map((body, at) => `${print(body, language, indents[at]).join('\n')}\n`)
      const {text, conflicts, remarks} = merge(path, ...texts)
      if (conflicts.length > 0) continue
      const story = [`Seed ${seed}`, ...texts, text].join('\n---\n')
      expect(() => expectSound([...texts, text], language), story).not.toThrow()
      clean++
      beyondGit += Number(remarks.length > 0)
    }
    expect(clean).toBeGreaterThan(all.length * 0.5)
    expect(beyondGit).toBeGreaterThan(all.length * 0.05)
  },
)

test('prose that git merges cleanly merges to the same text', {timeout: 0}, () => {
  const box = new Box()
  onTestFinished(() => box.remove('.'))
  const all = seeds(400)
  let clean = 0
  for (const seed of all) {
    const {random, unique} = diceOf(seed)
    const line = () => pick(random, ['', '', 'again', '  again', unique('a'), unique('a'), unique('a'), unique('a')])
    const old = Array.from({length: 10 + random(20)}, line)
    const edited = () => {
      const lines = [...old]
      for (let count = 1 + random(3); count > 0; count--) {
        lines.splice(random(lines.length), random(3), ...Array.from({length: random(3)}, line))
      }
      return lines
    }
    const texts = [old, edited(), edited()].map((lines) => `${lines.join('\n')}\n`)
    box.writeAll('.', {old: texts[0], mine: texts[1], next: texts[2]})
    const git = spawnSync('git', ['merge-file', '-p', 'mine', 'old', 'next'], {cwd: box.root, encoding: 'utf8'})
    if (git.status !== 0) continue
    expect(merge('a.txt', ...texts).text, `Seed ${seed}`).toBe(git.stdout)
    clean++
  }
  expect(clean).toBeGreaterThan(all.length * 0.3)
})
