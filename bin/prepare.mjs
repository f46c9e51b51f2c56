// npm runs this after an install in a checkout, before packing, and when installing from a git URL.
import {execFileSync} from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'

const root = fs.realpathSync(fileURLToPath(new URL('..', import.meta.url)))
const {npm_execpath: npm, npm_config_global_prefix: prefix = ''} = process.env

function install(dir, ...flags) {
  const local = ['--global=false', '--location=project', '--prefix', dir]
  execFileSync(process.execPath, [npm, 'ci', '--ignore-scripts', ...local, ...flags], {
    cwd: dir,
    stdio: ['ignore', 2, 2],
  })
}

/**
 * With `npm install --global GIT_URL`, npm means to install a temporary clone's dependencies, but passes `--global` on.
 * That replaces the half-installed package by a link to the clone, which is about to be deleted. This puts a real
 * folder back, with the dependencies that it had; npm then unpacks the package into it.
 */
function mendGlobalInstall() {
  const home = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'ns-regen')
  const isLinkedHere = fs.lstatSync(home, {throwIfNoEntry: false})?.isSymbolicLink() && fs.realpathSync(home) === root
  if (!process.env._PACOTE_NO_PREPARE_ || !isLinkedHere) return () => undefined
  fs.unlinkSync(home)
  fs.mkdirSync(home, {recursive: true})
  return () => {
    for (const file of ['package.json', 'package-lock.json']) {
      fs.copyFileSync(path.join(root, file), path.join(home, file))
    }
    install(home, '--omit=dev', '--include=prod')
  }
}

const finishMending = mendGlobalInstall()
if (!fs.existsSync(path.join(root, 'node_modules', 'esbuild'))) install(root, '--include=dev')
await import('./build.mjs')
finishMending()
