import fs from 'node:fs'
import {createRequire, Module} from 'node:module'
import path from 'node:path'
import {Script} from 'node:vm'
import type * as Cli from './cli'
import {cacheDir, readCache, writeCache} from './disk/cache'

// Compiling the bundle is a large part of a short run, and Node 20 has no compile cache of its own. So this loads the
// bundle with the code that V8 made of it last time.

const file = path.join(__dirname, 'cli.js')
const source = fs.readFileSync(file, 'latin1')
// The build keeps the bundle ASCII, and starts it with its hash: V8 itself would compare only the length.
const build = Buffer.from(source.slice(0, source.indexOf('\n')))
const command = /^(?:generate|test|check)$/.exec(process.argv[2] ?? '')?.[0] ?? 'other'
const cacheFile = cacheDir('v8', `${process.version}-${process.arch}-${command}`)
const cached = readCache(cacheFile)
const cachedData = cached?.subarray(0, build.length).equals(build) ? cached.subarray(build.length) : undefined
const script = new Script(source, {filename: file, cachedData})

const bundle = new Module(file)
const requireFromBundle = createRequire(file)
// oclif requires the bundle again, for its commands.
requireFromBundle.cache[file] = bundle
Reflect.apply(script.runInThisContext() as () => void, bundle.exports, [
  bundle.exports,
  requireFromBundle,
  bundle,
  file,
  __dirname,
])
bundle.loaded = true

void (bundle.exports as typeof Cli).main(path.dirname(__dirname)).then(() => {
  // Made after the run, the cache also holds the functions that were compiled on first use.
  if (!cachedData || script.cachedDataRejected) writeCache(cacheFile, Buffer.concat([build, script.createCachedData()]))
})
