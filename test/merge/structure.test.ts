import {describe, expect, test} from 'vitest'
import {merge} from '../support/merging'

// In these tables `|` stands for a line end.
const text = (lines) => `${lines.replaceAll('|', '\n')}\n`
const mergeLines = (path, ...versions) => merge(path, ...versions.map(text))

function expectMerges(cases) {
  test.each(cases)('%s', (_name, path, old, mine, next, expected) => {
    expect(mergeLines(path, old, mine, next)).toMatchObject({text: text(expected), conflicts: []})
  })
}

function expectConflicts(cases) {
  test.each(cases)('%s', (_name, path, old, mine, next, reason) => {
    const {conflicts} = mergeLines(path, old, mine, next)
    expect(conflicts.map((conflict) => conflict.reason).join()).toContain(reason)
  })
}

// prettier-ignore
describe('these merge', () => expectMerges([
  ['two whole functions at one place', 'a.js',
    'top()', 'top()|function a() {|  one()|}', 'top()|function b() {|  two()|}',
    'top()|function a() {|  one()|}|function b() {|  two()|}'],
  ['a line added to a block, and a new block that ends alike', 'a.js',
    'if (a) {|  one()|}', 'if (a) {|  one()|}|if (b) {|  mine()|}', 'if (a) {|  one()|  two()|}',
    'if (a) {|  one()|  two()|}|if (b) {|  mine()|}'],
  ['a statement added to a function, and a new function below it', 'a.py',
    'def a():|    one()', 'def a():|    one()|def b():|    mine()', 'def a():|    one()|    two()',
    'def a():|    one()|    two()|def b():|    mine()'],
  ['a new paragraph, and a line that ends the old one', 'a.md',
    'One.', 'One.||Mine.', 'One.|Two.',
    'One.|Two.||Mine.'],
  ['a line that starts a paragraph, and one that ends the paragraph above', 'a.md',
    'One.||Two.', 'One.||Mine.|Two.', 'One.|More.||Two.',
    'One.|More.||Mine.|Two.'],
  ['a statement and a `return`, which goes last', 'a.js',
    'function a() {|  one()|}', 'function a() {|  one()|  return 1|}', 'function a() {|  one()|  two()|}',
    'function a() {|  one()|  two()|  return 1|}'],
  ["the user's indentation and the template's text", 'a.py',
    'def a():|  one(1)', 'def a():|    one(1)', 'def a():|  one(2)',
    'def a():|    one(2)'],
  ['new lines in a block that the user indented with tabs', 'a.js',
    'if (a) {|  one()|}', 'if (a) {|\tone()|}', 'if (a) {|  one()|  if (b) {|    two()|  }|}',
    'if (a) {|\tone()|\tif (b) {|\t\ttwo()|\t}|}'],
  ['one addition on both sides, in a file that the template indented anew', 'a.js',
    'f(() => {|    one()|})', 'f(() => {|    one()|    if (b) {|        two()|    }|})',
    'f(() => {|  one()|  if (b) {|    two()|  }|})|end()',
    'f(() => {|  one()|  if (b) {|    two()|  }|})|end()'],
  ['a new line in the midst of lines that the user wrapped', 'a.py',
    'one()|two()', 'if mine:|    one()|    two()', 'one()|more()|two()',
    'if mine:|    one()|    more()|    two()'],
  ['a deleted line in a block that the template indented', 'a.js',
    'if (a) {|  if (b) {|    one()|  }|  two()|}', 'if (a) {|  if (b) {|    one()|  }|}',
    'if (c) {|  if (a) {|    if (b) {|      one()|    }|    two()|    more()|  }|}',
    'if (c) {|  if (a) {|    if (b) {|      one()|    }|    more()|  }|}'],
  ['a new line in a class, and a like class above it', 'a.py',
    'class App(object):|    a = 1|    b = 1', 'class Base(object):|    x = 1|class App(Base):|    a = 1|    b = 1',
    'class App(object):|    a = 1|    b = 1|    c = 1',
    'class Base(object):|    x = 1|class App(Base):|    a = 1|    b = 1|    c = 1'],
  ['a deleted line in an item, and a new item above it', 'a.js',
    '[{|  a: 1,|}, {|  b: 1,|  c: 1,|  d: 1,|}]', '[{|  a: 1,|}, {|  mine: 1,|}, {|  b: 1,|  c: 1,|  d: 1,|}]',
    '[{|  a: 1,|}, {|  b: 1,|  d: 1,|}]',
    '[{|  a: 1,|}, {|  mine: 1,|}, {|  b: 1,|  d: 1,|}]'],
  ['white space in a string, beside a change', 'a.js',
    'say("a b")|one(1)', 'say("a  b")|one(1)', 'say("a b")|one(2)',
    'say("a  b")|one(2)'],
  ['a file that did not parse before', 'a.js',
    'one(|a|b|c', 'one(|A|b|c', 'one(|a|b|C',
    'one(|A|b|C'],
]))

// prettier-ignore
describe('these conflict', () => expectConflicts([
  ['two changes to one line, at its two ends', 'a.js',
    'call(one, two)', 'call(ONE, two)', 'call(one, TWO)', 'the same lines'],
  ['two additions that share a line', 'a.js',
    'top()', 'top()|start()|mine()', 'top()|start()|theirs()', 'two versions'],
  ['two additions that define one name', 'a.py',
    'top()', 'top()|limit = 1', 'top()|limit = 2', 'two versions'],
  ['a line added to a block that the other side unwrapped', 'a.py',
    'if a:|    one()|    two()', 'one()|two()', 'if a:|    one()|    more()|    two()', 'different block'],
  ['a guard around lines that the other side deleted', 'a.js',
    'top()|one()|end()', 'top()|end()', 'top()|if (a) {|  one()|}|end()', 'deleted them'],
  ['one line that the two sides put in different blocks', 'a.py',
    'if a:|  one()|two()', 'if a:|  one()|  two()', 'if a:|  one()|if b:|  two()', 'different block'],
  ['two different indentations, where they have meaning', 'a.py',
    'if a:|  one()', 'if a:|    one()', 'if a:|\tone()', 'indentation'],
  ['white space in a string, and a change to its line', 'a.js',
    'say("a b", 1)', 'say("a  b", 1)', 'say("a b", 2)', 'the same lines'],
  ['one name imported from two modules', 'a.ts',
    'import a from "a"|import b from "b"', 'import x from "x"|import a from "a"|import b from "b"',
    'import a from "a"|import b from "b"|import x from "y"', 'x'],
  ['one Python import in two statements', 'a.py',
    'import a|import b', 'import x|import a|import b', 'import a|import b|import x, y', 'the import "x" twice'],
  ['one key of an object at two places', 'a.js',
    'f({|  a: 1,|  b: 1,|})', 'f({|  x: 1,|  a: 1,|  b: 1,|})', 'f({|  a: 1,|  b: 1,|  x: 2,|})', 'the key "x" twice'],
  ['one JSX attribute at two places', 'a.tsx',
    '<A|  a|  b|/>', '<A|  x={1}|  a|  b|/>', '<A|  a|  b|  x={2}|/>', 'the attribute "x" twice'],
  ['deletions that leave an `if` with no body', 'a.py',
    'if a:|    one()|    # and|    two()|end()', 'if a:|    # and|    two()|end()', 'if a:|    one()|    # and|end()',
    'would not parse'],
  ['two closing brackets for one, in a language with no parser', 'a.go',
    'f(|  a,|  // one|  // two', 'f(|  a,|)|  // one|  // two', 'f(|  a,|  // one|  // two|)', 'bracket'],
]))

test('a merge beyond git is pointed out with its line, and one that git makes is not', () => {
  const old = 'a()|b()|c()|d()|e()'
  expect(mergeLines('a.js', old, 'A()|b()|c()|d()|e()', 'a()|b()|c()|d()|E()').remarks).toEqual([])
  const {remarks} = mergeLines('a.js', old, 'a()|b()|c()|d(1)|e()', 'top()|a()|b()|c()|d()|e(2)')
  expect(remarks).toEqual([{line: 5, message: expect.stringContaining('git would conflict')}])
})
