import fc from 'fast-check'
import {load} from 'js-yaml'
import {expect, test} from 'vitest'
import {occurrencesOf} from '../../src/render/name/find-name'
import {markerReplacementsIn, toHandlebars} from '../../src/authoring/to-handlebars'
import {valueAt, withValueAt} from '../../src/common/data'
import {decode, encode, toLf} from '../../src/common/encoding'
import {mergeText} from '../../src/merge/merge-text'
import {readOutline, writeOutline} from '../../src/lock/outline'
import {rebuildText} from '../../src/lock/rebuild-text'
import {parseText, printText} from '../../src/markers/parse-text'
import {createRenderer} from '../../src/render/handlebars/create-renderer'
import {loadTemplate} from '../../src/template/load-template'
import {editYaml} from '../../src/yaml/edit-yaml'
import {readYaml} from '../../src/yaml/read-yaml'

const RUNS = {seed: 1, numRuns: 3000}

const TAGS = [
  'custom_start',
  'custom_end',
  'start_section',
  'end_section',
  'start_replacement',
  'end_replacement',
  'remove_import',
]
const FRAGMENTS = [
  '/*',
  '*/',
  '{/*',
  '*/}',
  '//',
  '#',
  '<!--',
  '-->',
  '--',
  '[//]: # (',
  ')',
  ' ',
  '\t',
  '\n',
  '\n',
  '\r\n',
  '\r',
]
const WORDS = [
  'a',
  'b',
  'a b',
  '%:',
  'import a',
  'unit: u, comp: c',
  ', loc: ',
  'ns__',
  'ns__file ',
  '// ns__file unit: u',
]
const marker = fc.tuple(
  fc.constantFrom('/* ', '// ', '#'),
  fc.constantFrom(...TAGS),
  fc.constantFrom('a', 'b'),
  fc.constantFrom(' */', '\n', ''),
)
const piece = fc.oneof(
  fc.constantFrom(...FRAGMENTS, ...WORDS, ...TAGS.map((tag) => `ns__${tag} `)),
  marker.map(([open, tag, name, close]) => `${open}ns__${tag} ${name}${close}`),
  fc.string({unit: 'binary', maxLength: 3}),
)
const textOf = (part) => fc.array(part, {maxLength: 40, size: 'max'}).map((parts) => parts.join(''))
const text = textOf(piece)

test('any text parses, and prints back the same', () => {
  fc.assert(
    fc.property(text, (given) => printText(parseText(given)) === given),
    RUNS,
  )
})

test('any text merged with itself has no edit, and stays the same', () => {
  fc.assert(
    fc.property(text, (given) => {
      const merged = mergeText({old: given, mine: given, next: given, path: 'a.txt'})
      expect(merged.print(() => '')).toBe(given)
      expect(merged).toMatchObject({
        edits: [],
        conflicts: [],
        orphans: [],
        broken: [],
      })
    }),
    RUNS,
  )
})

test('any text is rebuilt from its fingerprints and itself, but for white space in blank lines', () => {
  const plain = (given) => given.replace(/\r\n?/g, '\n').replace(/^[ \t\v\f]+$/gm, '')
  fc.assert(
    fc.property(text, (given) => {
      const old = toLf(given).replaceAll('\r', '\n')
      const rebuilt = rebuildText(readOutline(writeOutline(parseText(old))), {mine: old}, {syntax: {}})
      expect([plain(rebuilt.text), rebuilt.isPartial]).toEqual([plain(old), false])
    }),
    RUNS,
  )
})

test('any bytes decode, and encode back the same', () => {
  const bytes = fc.tuple(
    fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0xc3, 0xa9]),
    fc.uint8Array(),
  )
  fc.assert(
    fc.property(bytes, ([start, rest]) => {
      const given = Buffer.from([...start, ...rest])
      const {text, encoding} = decode(given)
      return encode(text, encoding).equals(given)
    }),
    RUNS,
  )
})

/** The work of parsing, as the number of characters that are read from the text, one at a time or in slices. */
function charactersRead(text) {
  let count = 0
  const {charCodeAt, slice} = String.prototype
  Object.assign(String.prototype, {
    charCodeAt(index) {
      count++
      return charCodeAt.call(this, index)
    },
    slice(start, end) {
      const part = slice.call(this, start, end)
      count += part.length
      return part
    },
  })
  try {
    parseText(text)
  } finally {
    Object.assign(String.prototype, {charCodeAt, slice})
  }
  return count
}

test('the work of parsing grows in step with the text', () => {
  const hard = [
    '/* ns__custom_start a */',
    '/* ns__custom_end a */\n',
    '// ns__start_section a b ',
    'ns__custom_start ',
    ' ',
    '#',
  ]
  for (const unit of [...hard, ...fc.sample(text, {seed: 1, numRuns: 40})]) {
    expect(charactersRead(unit.repeat(1600)), JSON.stringify(unit)).toBeLessThanOrEqual(
      charactersRead(unit.repeat(200)) * 8.5,
    )
  }
})

test('any text can be escaped for Handlebars', async () => {
  const template = loadTemplate('', new Map([['config.yml', {bytes: Buffer.from('')}]]))
  const {compile, render} = await createRenderer(template, async () => new Map())
  const markers = {delimiters: {open: '/*', close: '*/'}, header: ''}
  const parts = fc.constantFrom(
    '{',
    '{{',
    '}',
    '}}',
    '\\',
    '~',
    ' ',
    '\n',
    'name',
    'x',
    '#',
    '/* ns__start_section s */',
  )
  fc.assert(
    fc.property(textOf(parts), (given) => {
      const names = occurrencesOf('name', given).map((found) => ({...found, expression: '{{safe name}}'}))
      const source = toHandlebars(given, [...names, ...markerReplacementsIn(given, markers.delimiters, '')])
      expect(render(compile(source, 'x'), {name: 'name'}, {...markers, fileInfo: ''}), source).toBe(given)
    }),
    {...RUNS, numRuns: 1000},
  )
})

const LAYOUT = `# top
a:   1   # one
b:
    c: 'two' # two

    d:
    - x
    - k: 1
      l: 2
    # between
    e: >-
      folded
      text
f: {g: [1, 2], h: "q"}
i:
j: {}  # empty
m:
    n: |
      kept
# end
`

test('any edits to YAML give the data asked for, and keep the comments around them', () => {
  const paths = [
    'a',
    'b.c',
    'b.d.0',
    'b.d.1.k',
    'b.d.1.z',
    'b.e',
    'b.z',
    'f.g.0',
    'f.h',
    'f.z',
    'i',
    'i.z',
    'j.z',
    'm.n',
    'm.z',
    'z.y',
  ]
  const word = fc.oneof(
    fc.string({maxLength: 6}),
    fc.constantFrom('true', 'null', '1.0', 'a: b', '# c', 'x\ny', '<<', '0o7', ' é '),
  )
  const value = fc.oneof(
    word,
    fc.integer(),
    fc.constantFrom(undefined, null, [], {}),
    fc.array(word),
    word.map((inner) => ({key: inner})),
  )
  const edits = fc.uniqueArray(fc.tuple(fc.constantFrom(...paths), value), {
    maxLength: 3,
    selector: ([path]) => path.slice(0, 3).replace(/^i.*/, 'i'),
  })
  fc.assert(
    fc.property(edits, fc.constantFrom('\n', '\r\n', '\r'), (given, lineEnd) => {
      const yaml = readYaml(Buffer.from(LAYOUT.replaceAll('\n', lineEnd)), 'ns.yml')
      const steps = given
        .map(([path, value]) => ({path: path.split('.'), value}))
        .filter(({path, value}) => value !== undefined || valueAt(yaml.data, path) !== undefined)
      const {text} = editYaml(yaml, steps)
      expect(load(text)).toEqual(steps.reduce((data, {path, value}) => withValueAt(data, path, value), yaml.data))
      for (const comment of ['top', 'between', 'empty', 'end']) expect(text).toContain(`# ${comment}${lineEnd}`)
    }),
    {...RUNS, numRuns: 1000},
  )
})
