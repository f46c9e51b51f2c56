import {loadAll} from 'js-yaml'
import {parse} from 'jsonc-parser'
import {getStaticTOMLValue, parseTOML} from 'toml-eslint-parser'
import {pick} from './dice'

// Random data, changes to it, and its text in each format. A map is a list of {key, value, comment}, a list holds words
// or maps with an `id`, and a word is new each time, so that it tells who wrote it.

const KEYS = ['alpha', 'beta', 'gamma', 'delta', 'omega', 'sigma', 'kappa', 'theta']

export function randomMap(dice, depth, who) {
  const entries = []
  for (let count = 1 + dice.random(5); count > 0; count--) addKey(entries, dice, depth, who)
  return {entries}
}

/** The key decides the shape, so that two sides that add one key have something to merge. */
function randomValue(key, dice, depth, who) {
  const {random, unique} = dice
  const some = (make) => ({items: Array.from({length: 1 + random(3)}, make)})
  const choice = KEYS.indexOf(key) % (depth > 0 ? 8 : 5)
  if (choice === 7) return some(() => randomItem(dice, depth, who))
  return choice > 4 ? randomMap(dice, depth - 1, who) : choice === 4 ? some(() => unique(who)) : unique(who)
}

function randomItem(dice, depth, who) {
  return {entries: [{key: 'id', value: dice.unique(who)}, ...randomMap(dice, depth - 1, who).entries]}
}

function addKey(entries, dice, depth, who) {
  const key = pick(dice.random, dice.keys ?? KEYS)
  const first = entries[0]?.key === 'id' ? 1 : 0
  const entry = {key, value: randomValue(key, dice, depth, who)}
  if (!entries.some((other) => other.key === key)) entries.splice(first + dice.random(entries.length + 1), 0, entry)
}

/** Makes one change somewhere in a map or list. None is ever left empty. */
export function change(node, dice, depth, who) {
  const {random, unique} = dice
  const all = node.entries ?? node.items
  const at = random(all.length)
  const child = node.entries ? all[at].value : all[at]
  if (typeof child === 'object' && random(4) > 0) return change(child, dice, node.entries ? depth - 1 : depth, who)
  const remove = () => all.length > 1 && all[at].key !== 'id' && all.splice(at, 1)
  if (node.items) {
    const item = typeof child === 'object' ? randomItem(dice, depth + 1, who) : unique(who)
    return random(3) === 0 ? remove() : all.splice(random(all.length + 1), 0, item)
  }
  return pick(random, [
    remove,
    () => addKey(all, dice, depth, who),
    () => addKey(all, dice, depth, who),
    () => typeof child === 'string' && all[at].key !== 'id' && (all[at].value = unique(who)),
    () => all[at].key !== 'id' && (all[at].comment = unique(`${who}Comment`)),
  ])()
}

export function dataOf(node) {
  if (typeof node === 'string') return node
  return node.items?.map(dataOf) ?? Object.fromEntries(node.entries.map(({key, value}) => [key, dataOf(value)]))
}

const isWords = ({items}) => typeof items?.[0] === 'string'
const above = (comment, sign) => (comment ? [`${sign} ${comment}`] : [])

function json(node, style) {
  if (typeof node === 'string') return [`"${node}"`]
  if (style.isFlow && isWords(node)) return [`[${node.items.map((word) => `"${word}"`).join(', ')}]`]
  const members = (node.entries ?? node.items.map((value) => ({value}))).flatMap(({key, value, comment}, at, all) => {
    const lines = json(value, style)
    if (key) lines[0] = `"${key}": ${lines[0]}`
    if (at < all.length - 1) lines[lines.length - 1] += ','
    return [...above(comment, '//'), ...lines]
  })
  return [node.items ? '[' : '{', ...members.map((line) => style.indent + line), node.items ? ']' : '}']
}

function yaml(node, style) {
  if (node.items) {
    const linesOf = (item) => (typeof item === 'string' ? [item] : yaml(item, style))
    return node.items.flatMap((item) => linesOf(item).map((line, at) => (at === 0 ? '- ' : '  ') + line))
  }
  return node.entries.flatMap(({key, value, comment}) => {
    const inline = typeof value === 'string' ? value : style.isFlow && isWords(value) && `[${value.items.join(', ')}]`
    const below = inline ? [] : yaml(value, style).map((line) => style.indent + line)
    return [...above(comment, '#'), inline ? `${key}: ${inline}` : `${key}:`, ...below]
  })
}

/** TOML and INI: first the plain keys, then the tables. */
function tables({entries}, spell, names = []) {
  const isPlain = ({value}) => typeof value === 'string' || isWords(value)
  const table = ({key, value, comment}) =>
    (value.items ?? [value]).flatMap((map, at) => {
      const header = `[${[...names, key].join('.')}]`
      const lines = [value.items ? `[${header}]` : header, ...tables(map, spell, [...names, key])]
      return ['', ...above(at === 0 && comment, '#'), ...lines]
    })
  return [
    ...entries.filter(isPlain).flatMap(({key, value, comment}) => [...above(comment, '#'), `${key} =${spell(value)}`]),
    ...entries.filter((entry) => !isPlain(entry)).flatMap(table),
  ]
}

export const FORMATS = {
  'a.json': {print: json, read: (text) => JSON.parse(JSON.stringify(strictly(text)))},
  'a.yml': {print: yaml, read: (text) => loadAll(text)[0] ?? {}},
  'a.toml': {
    print: (node, style) => tables(node, (value) => ` ${json(value, style).join('\n')}`),
    read: (text) => getStaticTOMLValue(parseTOML(text)),
  },
  // One level of sections, and no lists of maps.
  'a.ini': {
    print: (node, {indent}) =>
      tables(node, (value) => value.items?.map((word) => `\n${indent}${word}`).join('') ?? ` ${value}`),
    read: readIni,
    depth: 1,
    keys: KEYS.slice(0, -1),
  },
}

function strictly(text) {
  const errors = []
  const data = parse(text, errors)
  if (errors.length > 0) throw new Error('The JSON does not parse.')
  return data
}

function readIni(text) {
  const data = {}
  let [section, list] = [data, []]
  const set = (map, key, value) => {
    if (key in map) throw new Error(`The INI has ${key} twice.`)
    return (map[key] = value)
  }
  for (const line of text.split('\n').filter((line) => !/^\s*(?:#|$)/.test(line))) {
    const [key, value] = line.split(/ ?= ?/)
    if (line.startsWith('[')) section = set(data, line.slice(1, -1), {})
    else if (line.startsWith(' ')) list.push(line.trim())
    else list = set(section, key, value || [])
  }
  return data
}
