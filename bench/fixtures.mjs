// The same work for each tool: N files of 52 lines with three sections and two regions, one filled in and one at its
// default.
import {execFileSync} from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'

export const NS = fileURLToPath(new URL('../bin/run.js', import.meta.url))

const PRETTIER = fileURLToPath(new URL('../node_modules/prettier', import.meta.url))
const HELPERS = ['one', 'two', 'three', 'four', 'five']
const MINE = "import {mine} from '../custom/mine'\n"

function write(file, content) {
  fs.mkdirSync(path.dirname(file), {recursive: true})
  fs.writeFileSync(file, content)
}

function slugs(count) {
  return Array.from({length: count}, (_, index) => `item${index}`)
}

/** `mark` writes a marker, or with `custom` an empty region. */
function source({slug, mark, version = 1}) {
  const fields = Array.from({length: 37}, (_, index) => `  field${index} = '${slug(index)} ${index}'`)
  const section = (name, ...lines) => [mark('start', name), ...lines, mark('end', name)]
  const body = [mark('customStart', 'body'), '  run() {}', mark('customEnd', 'body')]
  return [
    ...section('imports', mark('custom', 'imports')),
    `export const version = ${version}`,
    ...section('item', 'export class Item {', ...section('fields', ...fields), ...body, '}'),
    '',
  ].join('\n')
}

function writtenMarker(helper, name) {
  if (helper === 'custom') return `${writtenMarker('customStart', name)}\n${MINE}${writtenMarker('customEnd', name)}`
  const tags = {customStart: 'custom_start', customEnd: 'custom_end', start: 'start_section', end: 'end_section'}
  return `/* ns__${tags[helper]} ${name} */`
}

export function writeItemTemplate(template, {version, helpers}) {
  const slug = (index) => (helpers && HELPERS[index] ? `{{${HELPERS[index]} slug}}` : '{{slug}}')
  const body = source({slug, mark: (helper, name) => `{{${helper} ${name}}}`, version})
  write(path.join(template, 'static/item.hbs'), `{{nsFile}}\n${body}`)
}

/** A generated code base at `dir`/code, whose template is at `dir`/template. */
export function nsFixture(dir, count, {helpers = false, bin = NS} = {}) {
  const [template, code] = [path.join(dir, 'template'), path.join(dir, 'code')]
  const item = {files: {item: {name: '__slug__', suffix: '.ts', directory: 'src/items'}}}
  const format = {customFileFilter: '*.ts', defaultOpenComment: '/*', defaultCloseComment: '*/'}
  write(
    path.join(template, 'config.yml'),
    JSON.stringify({name: 'bench', dirs: {custom: 'src/custom'}, format, static: {item}}),
  )
  const instances = slugs(count).map((slug) => `    ${slug}:\n      slug: ${slug}\n`)
  write(
    path.join(template, 'sample.ns.yml'),
    `codeName: Bench\nuserClass: user\ngeneral: {}\nstatic:\n  item:\n${instances.join('')}`,
  )
  writeItemTemplate(template, {helpers})
  for (const name of helpers ? HELPERS : []) {
    write(
      path.join(template, `helpers/${name}.ts`),
      `export function ${name}(text: string): string {\n  return text.toUpperCase()\n}\n`,
    )
  }
  execFileSync(process.execPath, [bin, 'new', code, '-t', template, '--noSetup'], {stdio: 'ignore'})
  for (const slug of slugs(count)) {
    const file = path.join(code, `src/items/${slug}.ts`)
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('/* ns__custom_end imports', `${MINE}$&`))
  }
  return {template, code, bin}
}

/** A code base with Prettier installed. Formatting changes every file of it. */
export function prettierFixture(dir, count, {formatted}) {
  const {code, bin} = nsFixture(dir, count)
  write(path.join(code, 'package.json'), JSON.stringify({devDependencies: {prettier: '*'}}))
  write(path.join(code, '.prettierignore'), '/meta/template\n')
  write(path.join(code, 'meta/ns.yml'), `${fs.readFileSync(path.join(code, 'meta/ns.yml'), 'utf8')}allow: [extra]\n`)
  fs.cpSync(PRETTIER, path.join(code, 'node_modules/prettier'), {recursive: true})
  if (formatted) {
    execFileSync(process.execPath, [path.join(PRETTIER, 'bin/prettier.cjs'), '--write', 'src'], {cwd: code})
  }
  return {code, bin}
}

const json = (keys) => `{\n${keys.map((key) => `  "${key}": "1"`).join(',\n')}\n}\n`
export const DATA_FILES = {
  'data.json': json,
  'data.yml': (keys) => keys.map((key) => `${key}: one\n`).join(''),
  'data.toml': (keys) => keys.map((key) => `${key} = 1\n`).join(''),
  'data.ini': (keys) => keys.map((key) => `${key} = 1\n`).join(''),
  'package.json': json,
}

/** An upgrade of one data file. Each side adds a key after every tenth one, so git would conflict at each. */
export function dataFixture(dir, name, count) {
  const [template, start, code] = ['template', 'start', 'code'].map((folder) => path.join(dir, folder))
  const extended = (side) => slugs(count).flatMap((key, index) => (index % 10 === 9 ? [key, side + index] : key))
  write(path.join(template, 'config.yml'), 'name: bench\n')
  write(path.join(template, 'standard', name), DATA_FILES[name](slugs(count)))
  execFileSync(process.execPath, [NS, 'new', start, '-t', template, '--noSetup'], {stdio: 'ignore'})
  write(path.join(start, name), DATA_FILES[name](extended('mine')))
  write(path.join(template, 'standard', name), DATA_FILES[name](extended('next')))
  const before = () => {
    fs.rmSync(code, {force: true, recursive: true})
    fs.cpSync(start, code, {recursive: true})
  }
  const check = () => {
    const keys = fs.readFileSync(path.join(code, name), 'utf8').match(/(?:item|mine|next)\d+/g)
    if (keys.length !== count * 1.2) throw new Error(`${code}/${name} does not hold the keys of both sides.`)
  }
  return {cwd: dir, args: [NS, 'generate', code, '-t', template, '--noSetup'], before, check}
}

/** What no tool on Node gets below. Neither writes, so their times depend little on the disk. */
export function floorsFor({code}) {
  return {
    'bare Node': {cwd: code, args: ['--eval', ''], output: code},
    floor: {cwd: code, args: [fileURLToPath(new URL('floor.cjs', import.meta.url))], output: code},
  }
}

export function geeneeFixture(dir, count, peers) {
  const {code} = nsFixture(dir, count)
  for (const own of ['meta/ns.lock', 'meta/.ns']) fs.rmSync(path.join(code, own), {recursive: true})
  for (const folder of ['partials', 'standard']) fs.mkdirSync(path.join(code, 'meta/template', folder))
  const manifest = JSON.stringify({dependencies: {}, devDependencies: {}})
  for (const root of [code, `${code}.starter`]) write(path.join(root, 'package.json'), manifest)
  write(path.join(code, 'meta/template/general/packageInfo.json.hbs'), '{}')
  write(path.join(code, 'meta/template/general/generic.hbs'), '')
  const engine = JSON.stringify(path.join(peers, 'node_modules/geenee-spell'))
  write(path.join(dir, 'run.js'), `require(${engine})(${JSON.stringify(code)}, {}, null)`)
  return {cwd: dir, args: ['run.js'], output: code}
}

export function hygenFixture(dir, count, peers) {
  const body = source({slug: () => '<%= slug %>', mark: writtenMarker})
  for (const slug of slugs(count)) {
    write(
      path.join(dir, `_templates/items/new/${slug}.ejs.t`),
      `---\nto: src/items/${slug}.ts\nforce: true\n---\n<% const slug = '${slug}' -%>\n${body}`,
    )
  }
  return {cwd: dir, args: [path.join(peers, 'node_modules/hygen/dist/bin.js'), 'items', 'new'], output: dir}
}

export function plopFixture(dir, count, peers) {
  write(path.join(dir, 'item.hbs'), source({slug: () => '{{slug}}', mark: writtenMarker}))
  const actions = slugs(count).map((slug) => ({
    type: 'add',
    path: `src/items/${slug}.ts`,
    templateFile: 'item.hbs',
    data: {slug},
    force: true,
  }))
  write(
    path.join(dir, 'plopfile.mjs'),
    `export default (plop) => plop.setGenerator('items', ${JSON.stringify({prompts: [], actions})})`,
  )
  return {cwd: dir, args: [path.join(peers, 'node_modules/plop/bin/plop.js'), 'items'], output: dir}
}

export function fillNodeModules(code, count) {
  for (let index = 0; index < count; index++) {
    write(path.join(code, `node_modules/package${index >> 6}/file${index}.js`), '')
  }
}

/** A tool that failed quietly would look fast. */
export function checkOutput(root, count) {
  const files = fs.readdirSync(path.join(root, 'src/items'))
  const isWhole =
    files.length === count && fs.readFileSync(path.join(root, 'src/items', files.at(-1)), 'utf8').includes(MINE)
  if (!isWhole) throw new Error(`${root} does not hold ${count} files with their custom code.`)
}

/** An installed project with Prettier, and an upgrade in which its template changes one line of code. */
export function setupFixture(dir, flags) {
  const [template, code] = [path.join(dir, 'template'), path.join(dir, 'code')]
  fs.cpSync(fileURLToPath(new URL('../templates-sample/ts-package', import.meta.url)), template, {recursive: true})
  execFileSync(process.execPath, [NS, 'new', code, '-t', template, '--set', 'lint=eslint', '-y'], {stdio: 'ignore'})
  let version = 1
  const before = () => write(path.join(template, 'standard/src/version.ts'), `export const version = ${++version}\n`)
  return {cwd: code, args: [NS, 'generate', '--upgrade', ...flags], before}
}

/** A starter of 200 files, three of which change in each commit, and a project that was copied from it halfway. */
export function adoptionFixture(dir, commits) {
  const [starter, code] = [path.join(dir, 'starter'), path.join(dir, 'code')]
  const git = (cwd, args, options) => execFileSync('git', args, {cwd, encoding: 'utf8', ...options}).trim()
  const files = slugs(200).map((slug) => Array.from({length: 50}, (_, line) => `export const ${slug}_${line} = 0\n`))
  const timeOf = (commit) => 1_600_000_000 + 3600 * commit
  const data = (text) => `data ${text.length}\n${text}\n`
  const stream = Array.from({length: commits}, (_, commit) => {
    const changed = commit === 0 ? [...files.keys()] : [7, 11, 13].map((step) => (commit * step) % files.length)
    for (const file of changed) files[file][commit % 47] = `export const changed${commit} = ${file}\n`
    const changes = changed.map((file) => `M 644 inline src/item${file}.ts\n${data(files[file].join(''))}`)
    return `commit refs/heads/main\ncommitter bench <> ${timeOf(commit)} +0000\n${data('A change')}${changes.join('')}`
  })
  for (const folder of [starter, code]) execFileSync('git', ['init', '--quiet', '--initial-branch=main', folder])
  git(starter, ['fast-import', '--quiet'], {input: stream.join('')})

  const base = git(starter, ['rev-parse', `main~${commits / 2}`])
  git(starter, ['--work-tree', code, 'checkout', base, '--', '.'])
  git(code, ['add', '--all'])
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.invalid']
  git(code, [...identity, 'commit', '--message=Start', `--date=${timeOf(commits / 2 + 24)} +0000`])
  const before = () => fs.rmSync(path.join(code, 'meta'), {force: true, recursive: true})
  const check = () => {
    if (!fs.readFileSync(path.join(code, 'meta/ns.lock'), 'utf8').includes(base)) throw new Error('The base is wrong.')
  }
  return {cwd: code, args: [NS, 'adopt', '-t', `git+file://${starter}`, '-y'], before, check}
}
