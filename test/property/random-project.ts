import {pick} from './dice'
import {changeData, dataFilesOf, randomData} from './random-lists'

// Random templates, edits and upgrades.

const STARTER_NAME = 'pkg-name'
const COMMON = ['}', '', 'return', '  })', '// note', `use('${STARTER_NAME}')`]

function indexOfSome(random, items, test) {
  return (
    pick(
      random,
      items.flatMap((item, index) => (test(item) ? [index] : [])),
    ) ?? -1
  )
}

/** A template is a list of blocks, each of them whole lines of Handlebars, so that regions stay balanced. */
function randomBlock({random, unique}) {
  const name = random(8) === 0 ? 'repeated' : unique('region')
  return pick(random, [
    () => `line(${unique('t')})`,
    () => `  line(${unique('t')}, 'é')`,
    () => pick(random, COMMON),
    () => pick(random, COMMON),
    () => `import ${unique('m')} from './${unique('f')}'`,
    () => `{{custom ${name}}}`,
    () => `{{customStart ${name}}}\ndefault(${unique('t')})\n{{customEnd ${name}}}`,
    () => `call({{customStart ${name}}}${unique('t')}{{customEnd ${name}}})`,
  ])()
}

function wrapInSection(blocks, {random, unique}) {
  const [start, name] = [random(blocks.length + 1), random(8) === 0 ? 'again' : unique('section')]
  if (random(10) > 0) blocks.splice(start + random(blocks.length - start + 1), 0, `{{end ${name}}}`)
  blocks.splice(start, 0, `{{start ${name}}}`)
}

function randomBlocks(dice) {
  const blocks = Array.from({length: 2 + dice.random(14)}, () => randomBlock(dice))
  for (let count = dice.random(4); count > 0; count--) wrapInSection(blocks, dice)
  return blocks
}

/** `layer` is a parent's data, and `settings` what the project has in ns.yml beside its instances. */
export function randomTemplate(dice) {
  const {random} = dice
  const code = [
    'standard/main.ts.hbs',
    'static/item.hbs',
    ...['lib/one', 'lib/two', 'own/once'].filter(() => random(3) === 0).map((name) => `standard/${name}.ts.hbs`),
  ]
  const isPlain = random(5) === 0
  return {
    isPlain,
    hasPlainParent: random(2) === 0,
    version: 1,
    files: Object.fromEntries(code.map((file) => [file, randomBlocks(dice)])),
    data: randomData(dice),
    layer: !isPlain && random(3) === 0 ? randomData(dice) : undefined,
    dependencies: [],
    renames: {files: {}, regions: {}},
    instances: {first: {slug: 'first'}},
    settings: {
      ...(!isPlain && random(2) === 0 && {allow: ['extra', 'edited', 'missing', 'rewritten'].slice(0, 3 + random(2))}),
      ...((isPlain || random(4) === 0) && {packTemplate: true}),
      ...(random(25) === 0 && {formatters: {'*.ts': ['sed', 's/line(/LINE(/']}}),
    },
    // The names that each source's files have had.
    names: {},
  }
}

/** A plain starter has the same texts at their output paths, where Handlebars means nothing. */
export function filesOf(template) {
  const {isPlain, hasPlainParent, dependencies} = template
  const sources = Object.entries(sourcesOf(template))
  if (!isPlain) {
    const plain = sources.map(([source, text]) => [source.replace('base/standard/', 'base/'), text])
    const isStarter = hasPlainParent && sources.some(([source]) => source.startsWith('base/standard/'))
    return Object.fromEntries(isStarter ? plain.filter(([file]) => file !== 'base/config.yml') : sources)
  }
  const ranges = Object.fromEntries(dependencies.map((entry) => entry.split('@')))
  return Object.fromEntries([
    ...sources.filter(([source]) => source.includes('/')).map(([source, text]) => [outputOf(source), text]),
    ['package.json', `${JSON.stringify({name: STARTER_NAME, dependencies: ranges}, undefined, 2)}\n`],
  ])
}

function sourcesOf({version, files, data, layer, dependencies, renames, instances, settings}) {
  const item = {files: {item: {name: '__slug__', suffix: '.ts', directory: 'items'}}}
  const config = {
    version,
    format: {customFileFilter: '*.ts'},
    dirs: {custom: 'own'},
    static: {item},
    renames,
    setupSequence: {mainInstallation: dependencies},
  }
  return {
    'config.yml': JSON.stringify({...config, ...(layer && {extends: ['./base']})}),
    'sample.ns.yml': JSON.stringify({...settings, static: {item: instances}}),
    ...Object.fromEntries(
      Object.entries(files).map(([file, blocks]: [string, string[]]) => [file, `${blocks.join('\n')}\n`]),
    ),
    ...dataFilesOf(data, 'standard'),
    ...(layer && {'base/config.yml': 'name: base', ...dataFilesOf(layer, 'base/standard', {isLayer: true})}),
  }
}

export function outputOf(source) {
  return source.replace(/^(?:base\/)?standard\/|\.hbs$/g, '')
}

/** A file is known by the first word of its name, which a user's move keeps. */
export function nameOf(file) {
  return file.replace(/.*\//, '').match(/\w+/)?.[0]
}

/** Each word of the template, with how often a new project has it and the names of the files that do. */
export function wordsOf(template) {
  const words = new Map()
  const slugs = Object.values(template.instances).map(({slug}) => slug)
  for (const [source, text] of Object.entries(sourcesOf(template))) {
    const isItem = source.startsWith('static/') && !template.isPlain
    const names = isItem
      ? ['first', 'second', 'third']
      : [source === 'config.yml' ? 'package' : nameOf(outputOf(source)), ...(template.names[source] ?? [])]
    for (const word of text.match(/\b[tf]\d+\b/g) ?? []) {
      words.set(word, {names, count: (words.get(word)?.count ?? 0) + (isItem ? slugs.length : 1)})
    }
  }
  return words
}

export function upgrade(template, dice) {
  const {random, unique} = dice
  const file = pick(random, Object.keys(template.files))
  const blocks = template.files[file]
  const at = random(blocks.length)
  const change = (edit) => blocks.splice(at, 1, edit(blocks[at] ?? ''))
  const insert = () => blocks.splice(random(blocks.length + 1), 0, randomBlock(dice))
  const reword = () => change((block) => block.replace(/\b[tf]\d+/, unique('t')))
  const move = (from, to) => {
    template.files[to] = template.files[from]
    template.names[to] = [nameOf(from), ...(template.names[from] ?? [])]
    delete template.files[from]
  }
  pick(random, [
    insert,
    insert,
    reword,
    reword,
    () => blocks.splice(at, 1 + random(2)),
    () => change((block) => `  ${block}`),
    () => blocks.splice(random(blocks.length), 0, ...blocks.splice(at, 1)),
    () => blocks.splice(at, 0, blocks[at] ?? ''),
    () => wrapInSection(blocks, dice),
    () => {
      const [old, name] = [pick(random, blocks.join().match(/(?:region|section)\d+/g) ?? ['none']), unique('region')]
      template.files[file] = blocks.map((block) => block.replaceAll(`${old}}}`, `${name}}}`))
      if (random(3) > 0) template.renames.regions[old] = name
    },
    () => {
      if (!file.startsWith('standard/')) return
      if (random(4) === 0) return delete template.files[file]
      const renamed = `standard/${pick(random, ['', 'deep/', 'own/'])}${unique('moved')}.ts.hbs`
      move(file, renamed)
      if (random(3) > 0) template.renames.files[outputOf(file)] = outputOf(renamed)
    },
    () => {
      const [, folder] = /^standard\/(lib\d*|deep)\//.exec(file) ?? []
      const renamed = unique('lib')
      for (const inside of Object.keys(template.files).filter((other) => other.startsWith(`standard/${folder}/`))) {
        move(inside, inside.replace(folder, renamed))
        template.renames.files[folder] = renamed
      }
    },
    () => (template.files[`standard/lib/${unique('added')}.ts.hbs`] = randomBlocks(dice)),
    () => changeData(template.data, dice),
    () => changeData(template.layer ?? template.data, dice),
    () => template.dependencies.splice(random(2), random(2), `${unique('t')}@^1`),
    () => (template.files['standard/mine.ts.hbs'] ??= randomBlocks(dice)),
    () => (template.instances[pick(random, ['first', 'second'])] = {slug: pick(random, ['first', 'second', 'third'])}),
    () => delete template.instances[pick(random, ['first', 'second'])],
  ])()
}

/** Changes the lines of a file as a person might. All that they write holds a word `user<number>`. */
export function edit(lines, {random, unique}) {
  const mine = () => `${pick(random, ['', '  '])}write(${unique('user')}, '$& {{x}} é')`
  const at = random(lines.length)
  const pair = (startTag, endTag) => {
    const start = indexOfSome(random, lines, (line) => new RegExp(`^\\s*/\\* ns__${startTag} \\w+ \\*/$`).test(line))
    const marker = lines[start]?.trim().replace(startTag, endTag)
    const end = lines.findIndex((line, index) => index > start && line.trim() === marker)
    return end < 0 ? [] : [[start, end]]
  }
  const fill = () => {
    for (const [start, end] of pair('custom_start', 'custom_end')) {
      lines.splice(start + 1, random(2) * (end - start - 1), ...Array.from({length: random(3)}, mine))
    }
  }
  pick(random, [
    fill,
    fill,
    fill,
    () => {
      for (const [start, end] of pair('start_section', 'end_section')) {
        for (const index of [start, end]) lines[index] = lines[index].replace('_section', '_replacement')
        lines.splice(start + 1, random(2) * (end - start - 1), mine())
      }
    },
    () => lines.splice(at, 0, mine()),
    () => lines.splice(at, 0, mine(), pick(random, COMMON)),
    () => lines.splice(at, 1, mine()),
    () => lines.splice(at, 1),
    () => lines.splice(at, 1, ...(lines[at] ?? '').split(/(?<=line\()/)),
    () => lines.splice(at, 1, `${lines[at] ?? ''} ${unique('user')}`),
    () => lines.splice(at, 1, (lines[at] ?? '').replace(/(?<=\*\/)t\d+/, unique('user'))),
    () => lines.splice(at, 1, `\t${lines[at] ?? ''} `),
    () => lines.splice(random(lines.length), 0, ...lines.splice(at, 1 + random(3))),
    () => lines.splice(at, 0, '/* ns__custom_start invented */', mine(), '/* ns__custom_end invented */'),
    () => {
      const index = indexOfSome(random, lines, (line) => line.startsWith('import '))
      if (index >= 0) lines[index] = lines[index].replace('import', '// ns__remove_import')
    },
  ])()
}
