import {describe, expect, test} from 'vitest'
import {merge} from '../support/merging'

// In these tables `¶` stands for a line end.
const text = (lines) => `${lines.replaceAll('¶', '\n')}\n`
const mergeLines = (path, ...versions) => merge(path, ...versions.map(text))

// prettier-ignore
const MERGES = {
  JSON: [
    ['two last keys', 'a.json',
      '{¶  "a": 1¶}', '{¶  "a": 1,¶  "mine": 1¶}', '{¶  "a": 1,¶  "b": 1¶}',
      '{¶  "a": 1,¶  "b": 1,¶  "mine": 1¶}'],
    ['comments of both sides, and a trailing comma', 'tsconfig.json',
      '{¶  "a": 1¶}', '{¶  "a": 1, // why¶}', '{¶  "a": 1,¶  // new¶  "b": 1¶}',
      '{¶  "a": 1, // why¶  // new¶  "b": 1,¶}'],
    ["a new map in the user's indentation", '.babelrc',
      '{¶  "a": 1¶}', '{¶\t"a": 2¶}', '{¶  "a": 1,¶  "b": {¶    "c": 1¶  }¶}',
      '{¶\t"a": 2,¶\t"b": {¶\t\t"c": 1¶\t}¶}'],
    ['two keys of one line', 'a.json',
      '{"a": 1, "b": 1}', '{"a": 2, "b": 1}', '{"a": 1, "b": 3}',
      '{"a": 2, "b": 3}'],
    ['a list, with no item twice', 'a.json',
      '["a"]', '["x", "a"]', '["a", "x", "y"]',
      '["x", "y", "a"]'],
    ['a key that the user deleted and the template moved', 'a.json',
      '{¶  "x": 1,¶  "a": 1,¶  "b": 1,¶  "c": 1¶}', '{¶  "a": 1,¶  "b": 1,¶  "c": 1¶}', '{¶  "a": 1,¶  "b": 1,¶  "x": 1,¶  "c": 1¶}',
      '{¶  "a": 1,¶  "b": 1,¶  "c": 1¶}'],
    ['the dependencies of a package below the root', 'web/package.json',
      '{"dependencies": {"a": "^1.0.0"}}', '{"dependencies": {"a": "^1.5.0"}, "devDependencies": {"b": "1"}}',
      '{"dependencies": {"a": "^2.0.0", "b": "1"}}',
      '{"dependencies": {"a": "^2.0.0"}, "devDependencies": {"b": "1"}}'],
  ],
  YAML: [
    ['one map that both add, at different places', 'a.yml',
      'a: 1¶b: 1¶c: 1', 'env:¶  X: 1¶a: 1¶b: 1¶c: 1', 'a: 1¶b: 1¶c: 1¶env:¶  X: 1¶  Y: 1',
      'env:¶  X: 1¶  Y: 1¶a: 1¶b: 1¶c: 1'],
    ['steps that pair up by `uses`', 'a.yml',
      '- uses: out@v1', '- uses: out@v1¶  with: {depth: 0}', '- uses: in@v1¶- uses: out@v2',
      '- uses: in@v1¶- uses: out@v2¶  with: {depth: 0}'],
    ['anchors and quotes', 'a.yml',
      'a: {x: 1}¶b: one', "a: &base {x: 1}¶b: 'one'¶c: *base", 'a: {x: 2}¶b: one',
      "a: &base {x: 2}¶b: 'one'¶c: *base"],
    ['a flow list and a block list', 'a.yml',
      'on:¶  - push', 'on: [push, mine]', 'on:¶  - pull¶  - push',
      'on: [pull, push, mine]'],
    ['a list that the two sides empty', 'a.yml',
      'a:¶  - x¶  - y¶b: 1', 'a:¶  - x¶b: 1', 'a:¶  - y¶b: 1',
      'a: []¶b: 1'],
    ['several documents', 'a.yml',
      'a: 1¶---¶b: 1', 'a: 1¶---¶x: 1¶b: 1', 'a: 1¶---¶b: 1¶x: 1',
      'a: 1¶---¶x: 1¶b: 1'],
  ],
  TOML: [
    ["a key stays out of the user's new table", 'a.toml',
      '[a]¶x = 1', '[a]¶x = 1¶¶[mine]¶y = 1', '[a]¶x = 1¶z = 1',
      '[a]¶x = 1¶z = 1¶¶[mine]¶y = 1'],
    ['one table that both add', 'a.toml',
      '[a]¶x = 1', '[b]¶y = 1¶¶[a]¶x = 1', '[a]¶x = 1¶¶[b]¶y = 1¶z = 1',
      '[b]¶y = 1¶z = 1¶¶[a]¶x = 1'],
    ['lists of tables pair up by name', 'a.toml',
      '[[bin]]¶name = "a"', '[[bin]]¶name = "a"¶¶[[bin]]¶name = "mine"', '[[bin]]¶name = "a"¶path = "p"',
      '[[bin]]¶name = "a"¶path = "p"¶¶[[bin]]¶name = "mine"'],
  ],
  'INI and its like': [
    ['a value of several lines', 'setup.cfg',
      '[a]¶deps =¶    one', '[a]¶deps =¶    two¶    one', '[a]¶deps =¶    one¶    two¶    three',
      '[a]¶deps =¶    two¶    three¶    one'],
    ['one variable that both add', '.env',
      'A=1¶B=1', 'X=1¶A=1¶B=1', 'A=1¶B=1¶X=1',
      'X=1¶A=1¶B=1'],
    ['an ignore file', '.dockerignore',
      'dist', 'dist¶tmp¶mine', 'dist¶logs¶tmp',
      'dist¶logs¶tmp¶mine'],
  ],
}

describe.each(Object.entries(MERGES))('%s', (_format, cases) => {
  test.each(cases)('%s', (_name, path, old, mine, next, expected) => {
    expect(mergeLines(path, old, mine, next)).toMatchObject({text: text(expected), conflicts: []})
  })
})

test('a conflict names its key, with the line and the three values, and the other keys merge', () => {
  const merged = mergeLines('a.yml', 'x: 1¶a:¶  b: 1', 'x: 1¶a:¶  b: 2', 'x: 5¶a:¶  b: 3')
  expect(merged.conflicts).toEqual([
    {line: 3, old: '1', mine: '2', next: '3', reason: expect.stringContaining(' a.b ')},
  ])
  expect(merged.text).toBe(text('x: 5¶a:¶<<<<<<< yours¶  b: 2¶=======¶  b: 3¶>>>>>>> template'))
})

// prettier-ignore
test.each([
  ['one key with two values, at different places', 'a.toml', 'a = 1¶b = 1', 'x = 1¶a = 1¶b = 1', 'a = 1¶b = 1¶x = 2'],
  ['a change in a map that the other side deleted', 'a.yml', 'a:¶  x: 1¶b: 1', 'b: 1', 'a:¶  x: 2¶b: 1'],
  ["the user's comment on a key that the template deleted", 'a.yml', 'a: 1¶b: 1', 'a: 1 # keep¶b: 1', 'b: 1'],
  ['two new versions of one list item', 'a.json', '["lint>=1"]', '["lint>=2"]', '["lint>=3"]'],
  ['one option with two values', 'a.json', '["run"]', '["run", "--port", "1"]', '["run", "--port", "2"]'],
  ['an alias of an anchor that the other side deleted', 'a.yml', 'a: &x 1¶b: 1¶c: 1', 'a: &x 1¶b: 1¶c: *x', 'b: 1¶c: 1'],
])('%s is a conflict', (_name, path, old, mine, next) => {
  expect(mergeLines(path, old, mine, next).conflicts).not.toEqual([])
})
