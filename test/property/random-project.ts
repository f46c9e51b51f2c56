import {pick} from './dice'

// Random templates, edits and upgrades.

const COMMON = ['}', '', 'return', '  })', '// note']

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

export function randomTemplate(dice) {
  const files = {'standard/main.ts.hbs': randomBlocks(dice), 'static/item.hbs': randomBlocks(dice)}
  return {files, renames: {files: {}, regions: {}}, instances: {first: {slug: 'first'}}}
}

export function filesOf({files, renames, instances}) {
  const item = {files: {item: {name: '__slug__', suffix: '.ts', directory: 'items'}}}
  return {
    'config.yml': JSON.stringify({format: {customFileFilter: '*.ts'}, static: {item}, renames}),
    'sample.ns.yml': JSON.stringify({static: {item: instances}}),
    ...Object.fromEntries(
      Object.entries(files).map(([file, blocks]: [string, string[]]) => [file, `${blocks.join('\n')}\n`]),
    ),
  }
}

export function upgrade(template, dice) {
  const {random, unique} = dice
  const file = pick(random, Object.keys(template.files))
  const blocks = template.files[file]
  const at = random(blocks.length)
  const change = (edit) => blocks.splice(at, 1, edit(blocks[at] ?? ''))
  const insert = () => blocks.splice(random(blocks.length + 1), 0, randomBlock(dice))
  const reword = () => change((block) => block.replace(/\b[tf]\d+/, unique('t')))
  const outputOf = (source) => source.replace(/^standard\/|\.hbs$/g, '')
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
      delete template.files[file]
      if (random(4) === 0) return
      const renamed = `standard/${pick(random, ['', 'deep/'])}${unique('moved')}.ts.hbs`
      template.files[renamed] = blocks
      if (random(3) > 0) template.renames.files[outputOf(file)] = outputOf(renamed)
    },
    () => (template.files['standard/own.ts.hbs'] ??= randomBlocks(dice)),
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
