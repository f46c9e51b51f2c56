import {pick} from './dice'

// Files that are lists of items. Each item has a word of its own, and is otherwise much like the others.

const FILES = {
  'keys.yml': {head: 'keys:\n', item: (word) => `  ${word}: 1\n`},
  'rows.yml': {head: 'include:\n', item: (word) => `  - os: ${word}\n    node: 20\n`},
  'ports.yml': {head: 'ports:\n', item: (word) => `  - 80:81/${word}\n`},
  'objects.yml': {head: '', item: (word) => `---\nkind: Service\nmetadata:\n  name: ${word}\n`},
  'tools.toml': {head: '', item: (word) => `[[overrides]]\nmodule = "${word}"\nstrict = true\n`},
  '.dockerignore': {head: '', item: (word) => `${word}/\n`},
  'requirements.txt': {head: '', item: (word) => `${word}==1\n`, isText: true},
}

export function randomData({random, unique}) {
  const files = Object.keys(FILES).filter(() => random(3) === 0)
  return Object.fromEntries(files.map((file) => [file, Array.from({length: 1 + random(3)}, () => unique('t'))]))
}

/** A layer gives only the files that are combined with a later one's. */
export function dataFilesOf(data, folder, {isLayer = false} = {}) {
  const given = Object.entries(data).filter(([file]) => !(isLayer && FILES[file].isText))
  return Object.fromEntries(
    given.map(([file, words]: [string, string[]]) => [
      `${folder}/data/${file}`,
      FILES[file].head + words.map(FILES[file].item).join(''),
    ]),
  )
}

export function changeData(data, {random, unique}) {
  const words = (data[pick(random, [...Object.keys(data), ...Object.keys(data), ...Object.keys(FILES).slice(0, 2)])] ??=
    [])
  words.splice(random(words.length + 1), Number(random(3) === 0), unique('t'))
}

export function isList(file) {
  return file.replace(/.*\//, '') in FILES
}

/** Adds an item above one that is there, or at the end. */
export function withItem(file, text, word, {random}) {
  const {item} = FILES[file.replace(/.*\//, '')]
  const starts = [
    ...text.matchAll(new RegExp(`^${item('WORD').replace(/[[\]]/g, '\\$&').replace('WORD', '\\w+')}`, 'gm')),
  ]
  const at = pick(random, [...starts.map(({index}) => index), text.length])
  return text.slice(0, at) + item(word) + text.slice(at)
}
