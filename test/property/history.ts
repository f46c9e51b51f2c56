import {spawnSync} from 'node:child_process'
import fs from 'node:fs'
import {load} from 'js-yaml'
import {decode, encode} from '../../src/common/encoding'
import {SILENT_HOST} from '../../src/pipeline/host'
import {generateAll} from '../../src/use-cases/generate-all'
import {Box} from '../support/box'
import {diceOf, pick} from './dice'
import {isList, withItem} from './random-lists'
import {edit, filesOf, randomTemplate, upgrade, wordsOf} from './random-project'

/** A random template in `tpl`, its project in `app`, and what people do to both. */
export class History extends Box {
  dice
  template
  /** The user's moves, from the path that a file had. */
  moves = new Map()
  /** The day of the next commit. */
  day = 0

  constructor(seed) {
    super()
    this.dice = diceOf(seed)
    this.template = randomTemplate(this.dice)
    this.writeAll('tpl', filesOf(this.template))
  }

  async run(options = {}) {
    const given = {template: this.at('tpl'), noSetup: true, ...options}
    return (await generateAll([this.at('app')], given, SILENT_HOST))[0]
  }

  files() {
    const all = fs.readdirSync(this.at('app'), {recursive: true, withFileTypes: true}).filter((entry) => entry.isFile())
    const paths = all.map(({parentPath, name}) => `${parentPath}/${name}`.slice(this.at('app').length + 1))
    return paths.filter((file) => !/^(?:meta|\.git)\//.test(file)).sort()
  }

  textOf(file) {
    return decode(this.bytes(`app/${file}`)).text.replaceAll('\uDCE9', 'é')
  }

  text() {
    return this.files()
      .map((file) => this.textOf(file))
      .join('\n')
  }

  changeSettings(change) {
    const settings = load(this.read('app/meta/ns.yml'))
    this.write('app/meta/ns.yml', JSON.stringify({...settings, ...change(settings)}, undefined, 2))
  }

  /** Changes the template, and returns the words that are new in it. */
  release() {
    const {random} = this.dice
    const before = wordsOf(this.template)
    for (let count = 1 + random(5); count > 0; count--) upgrade(this.template, this.dice)
    this.template.version++
    for (const name of fs.readdirSync(this.at('tpl'))) if (name !== '.git') this.remove(`tpl/${name}`)
    this.writeAll('tpl', filesOf(this.template))
    return [...wordsOf(this.template).keys()].filter((word) => !before.has(word))
  }

  /** Writes another template, with a file of its own and a line for the first one's ignore list. Returns its words. */
  secondTemplate() {
    const {random, unique} = this.dice
    const words = {own: unique('second'), ignored: unique('second')}
    this.writeAll('second', {
      'config.yml': 'name: second\n',
      'standard/second/job.ts.hbs': `line(${words.own})\n{{custom steps}}\n`,
      'standard/data/.dockerignore': `${words.ignored}/\n`,
      ...(random(2) === 0 && {'general/packageInfo.json.hbs': '{"scripts": {"second": "second"}}'}),
    })
    return Object.values(words)
  }

  editFiles() {
    const {random, unique} = this.dice
    for (let count = random(7); count > 0; count--) {
      const file = random(25) === 0 ? 'mine.ts' : (pick(random, this.files()) ?? 'mine.ts')
      if (file === 'package.json') {
        this.edit('app/package.json', '{', `{"${unique('user')}": 1${this.textOf(file).includes('"') ? ',' : ''}`)
      } else if (random(30) === 0) this.remove(`app/${file}`)
      else if (isList(file)) this.write(`app/${file}`, withItem(file, this.textOf(file), unique('user'), this.dice))
      else this.editCode(file)
    }
    if (!this.template.settings.formatters) return
    for (const file of this.files().filter((name) => name.endsWith('.ts') && random(2) === 0)) {
      const {text, encoding} = decode(this.bytes(`app/${file}`))
      this.write(`app/${file}`, encode(text.replace(/^(.*?)line\(/gm, '$1LINE('), encoding))
    }
  }

  editCode(file) {
    const {random} = this.dice
    const {text, encoding} = decode(this.exists(`app/${file}`) ? this.bytes(`app/${file}`) : Buffer.alloc(0))
    const lines = text.replaceAll('\uDCE9', 'é').split(/\r?\n/)
    edit(lines, this.dice)
    const lineEnd = text.includes('\r') || random(12) === 0 ? '\r\n' : '\n'
    const saved = random(12) === 0 ? pick(random, ['utf8-bom', 'utf16le', 'utf16be', 'latin1']) : encoding
    this.write(`app/${file}`, encode(lines.join(lineEnd), saved))
  }

  /** Moves a file, or the folder that it is in. */
  moveFiles() {
    const {random, unique} = this.dice
    const chosen = pick(
      random,
      this.files().filter((file) => file !== 'package.json'),
    )
    const folder = random(2) === 0 ? /^[^/]+\//.exec(chosen ?? '')?.[0] : undefined
    const target = `${unique('place')}/`
    for (const from of this.files().filter((file) => (folder ? file.startsWith(folder) : file === chosen))) {
      const to = from.replace(folder ?? /^(?:.*\/)?/, target)
      this.write(`app/${to}`, this.bytes(`app/${from}`))
      this.remove(`app/${from}`)
      this.moves.set(from, to)
    }
    if (folder) this.remove(`app/${folder}`)
  }

  /** The user adds by hand an item that the template is about to bring. */
  anticipate(words) {
    for (const [file, own] of Object.entries<string[]>(this.template.data)) {
      const word = own.find((one) => words.includes(one))
      if (word && this.exists(`app/data/${file}`)) {
        this.write(`app/data/${file}`, withItem(file, this.textOf(`data/${file}`), word, this.dice))
      }
    }
  }

  /** Turns the project into one that never saw ns. */
  forget() {
    this.remove('app/meta')
    for (const file of this.files()) {
      this.write(`app/${file}`, this.textOf(file).replace(/^[ \t]*\/\* ns__[^*]*\*\/\n|\/\* ns__[^*]*\*\//gm, ''))
    }
  }

  git(...args) {
    return this.gitIn('app', ...args)
  }

  gitIn(folder, ...args) {
    const settings = [
      'user.name=test',
      'user.email=test@example.com',
      'merge.renames=false',
      'maintenance.auto=false',
      'gc.auto=0',
    ]
    const date = new Date(Date.UTC(2023, 0, 1 + this.day)).toISOString()
    return spawnSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
      cwd: this.at(folder),
      encoding: 'utf8',
      env: {...process.env, GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date},
    }).stdout
  }

  commit(folder = 'app') {
    if (!this.exists(`${folder}/.git`)) this.gitIn(folder, 'init', '--initial-branch', 'main')
    this.gitIn(folder, 'add', '--all')
    this.gitIn(folder, 'commit', '--allow-empty', '--message', 'A change')
    this.day++
  }

  /** Of each file in conflict it takes either side, and of the copy and the settings always one as a whole. */
  merge(branch) {
    const sideOf = () => pick(this.dice.random, ['HEAD', branch])
    this.git('merge', '--no-commit', '--no-ff', branch)
    const conflicted = this.git('diff', '--name-only', '--diff-filter=U')
      .split('\n')
      .filter((file) => file && !file.startsWith('meta/template/'))
    for (const file of [...conflicted, ...(this.exists('app/meta/template') ? ['meta/template'] : [])]) {
      this.remove(`app/${file}`)
      this.git('checkout', sideOf(), '--', file)
    }
    this.commit()
  }
}
