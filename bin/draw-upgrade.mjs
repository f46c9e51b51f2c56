// npm run picture: upgrades a small project in a real terminal, and draws the screen as docs/upgrade.svg.
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {spawn} from '@lydell/node-pty'
import xterm from '@xterm/headless'
import {execaSync} from 'execa'

const NS = fileURLToPath(new URL('run.js', import.meta.url))
const PICTURE = fileURLToPath(new URL('../docs/upgrade.svg', import.meta.url))
const [COLUMNS, CELL_WIDTH, LINE_HEIGHT, MARGIN] = [104, 8.4, 20, 16]
const COLOURS = ['#6e7681', '#ff7b72', '#56d364', '#e3b341', '#79c0ff', '#d2a8ff', '#56d4dd', '#e6edf3']

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'ns-picture-'))
const env = {PATH: process.env.PATH, HOME: root, TERM: 'xterm-256color', NS_CACHE_DIR: path.join(root, 'cache')}
const run = (folder, file, ...args) => execaSync(file, args, {cwd: path.join(root, folder), env, extendEnv: false})
const json = (data) => `${JSON.stringify(data, undefined, 2)}\n`

function write(folder, files) {
  for (const [file, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, folder, file)), {recursive: true})
    fs.writeFileSync(path.join(root, folder, file), text)
  }
}

function commit(folder) {
  run(folder, 'git', 'init')
  run(folder, 'git', 'add', '--all')
  run(folder, 'git', '-c', 'user.name=ns', '-c', 'user.email=ns@example.com', 'commit', '--message', 'A change')
}

function release(version, files) {
  write('starter', files)
  commit('starter')
  run('starter', 'git', 'tag', version)
}

/** A project and its starter have each changed tsconfig.json, and the starter has moved on in other ways too. */
function makeProject() {
  const ci = (node) => `on: push\njobs:\n  test:\n    container: node:${node}\n`
  const tsconfig = (options) => json({compilerOptions: options})
  release('v1.0.0', {'.github/workflows/ci.yml': ci(20), 'tsconfig.json': tsconfig({target: 'es2020', outDir: 'dist'})})
  run('.', process.execPath, NS, 'new', 'shop', '-t', './starter#semver:^1', '-y')
  write('shop', {'tsconfig.json': tsconfig({target: 'es2020', outDir: 'build'})})
  commit('shop')
  release('v1.1.0', {
    '.github/workflows/ci.yml': ci(22),
    'tsconfig.json': tsconfig({target: 'es2023', outDir: 'dist', strict: true}),
    'eslint.config.mjs': 'export default []\n',
  })
}

async function type(terminal, shown, file, args) {
  const print = (text) => new Promise((resolve) => terminal.write(text, resolve))
  await print(`\u001B[32m$\u001B[0m \u001B[1m${shown}\u001B[0m\r\n`)
  const child = spawn(file, args, {cols: COLUMNS, rows: terminal.rows, cwd: path.join(root, 'shop'), env})
  child.onData((data) => terminal.write(data))
  const {exitCode} = await new Promise((resolve) => child.onExit(resolve))
  if (exitCode !== 0) throw new Error(`${shown} exited with ${exitCode}.`)
  await print('')
}

function drawLine(line, row) {
  const runs = []
  for (let column = 0; column < line.translateToString(true).length; column++) {
    const cell = line.getCell(column)
    const colour = COLOURS[cell.isFgPalette() ? cell.getFgColor() % 8 : 7]
    const style = `fill="${colour}"${cell.isBold() ? ' font-weight="bold"' : ''}`
    if (runs.at(-1)?.style !== style) runs.push({style, text: ''})
    runs.at(-1).text += (cell.getChars() || ' ').replace(/[&<>]/, (sign) => `&#${sign.charCodeAt(0)};`)
  }
  const spans = runs.map(({style, text}) => `<tspan ${style}>${text}</tspan>`).join('')
  return `<text x="${MARGIN}" y="${MARGIN + (row + 0.75) * LINE_HEIGHT}" xml:space="preserve">${spans}</text>\n`
}

function draw({active: screen}) {
  const lines = Array.from({length: screen.cursorY}, (_, row) => drawLine(screen.getLine(row), row))
  const size = `width="${Math.ceil(COLUMNS * CELL_WIDTH) + 2 * MARGIN}" height="${lines.length * LINE_HEIGHT + 2 * MARGIN}"`
  const font = 'font-family="ui-monospace, Menlo, Consolas, monospace" font-size="14"'
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font}>\n<rect ${size} rx="8" fill="#0d1117"/>\n${lines.join('')}</svg>\n`
}

try {
  makeProject()
  const terminal = new xterm.Terminal({cols: COLUMNS, rows: 60, allowProposedApi: true})
  await type(terminal, 'ns upgrade', process.execPath, [NS, 'upgrade'])
  await type(terminal, 'cat tsconfig.json   # "build" was your edit', 'cat', ['tsconfig.json'])
  fs.writeFileSync(PICTURE, draw(terminal.buffer).replaceAll(`git+file://${root}`, '..').replaceAll(root, '..'))
} finally {
  fs.rmSync(root, {force: true, recursive: true})
}
