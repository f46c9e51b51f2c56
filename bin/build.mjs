// Builds dist/: the bundles, the library's types and the JSON Schemas. Also rewrites the two files that are made from
// the commands and committed: oclif.manifest.json and docs/commands.md.
import {createHash} from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import {fileURLToPath} from 'node:url'
import {Plugin} from '@oclif/core'
import {toJsonSchema} from '@valibot/to-json-schema'
import {build} from 'esbuild'
import ts from 'typescript'
import {commandReference} from './command-reference.mjs'
import {DEFERRED_FILE, deferredSource, leanStart} from './lean-start.mjs'

const root = fileURLToPath(new URL('..', import.meta.url))
const at = (...steps) => path.join(root, ...steps)
const json = (data) => `${JSON.stringify(data, undefined, 2)}\n`

// Few runs need these, so they are loaded from node_modules on the paths that do.
const LAZY = [
  'chokidar',
  'execa',
  'fs-extra',
  'import-meta-resolve',
  'inquirer',
  'listr2',
  'npm-package-arg',
  'npm-packlist',
  'tar',
  'ts-node',
  'typescript',
  'which',
  'yaml',
]
const MERGE_PACKAGES = ['@babel/parser', '@lezer/python', '@rgrove/parse-xml', 'fflate', 'toml-eslint-parser']
const HELPER_PEERS = ['currencyformatter.js', 'moment', 'sprintf-js']
const CLASSIC_HELPERS = ['@budibase/handlebars-helpers', 'helper-date', 'markdown-it']

async function bundle(entry) {
  const {outputFiles} = await build({
    plugins: [leanStart],
    ...entry,
    absWorkingDir: root,
    bundle: true,
    write: false,
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    external: [...LAZY, ...MERGE_PACKAGES, ...HELPER_PEERS, ...CLASSIC_HELPERS, DEFERRED_FILE],
    // Its usual entry point also hooks `require` for .hbs files, in whatever program uses the library.
    alias: {handlebars: 'handlebars/dist/cjs/handlebars.js'},
    legalComments: 'eof',
    logLevel: 'error',
  })
  return outputFiles[0].text
}

/** By a rename, so that an ns that is running from this checkout never reads half a file. */
function write(file, content) {
  fs.mkdirSync(path.dirname(at(file)), {recursive: true})
  fs.writeFileSync(at(`${file}.${process.pid}`), content)
  fs.renameSync(at(`${file}.${process.pid}`), at(file))
}

/**
 * The result is a module, and as a script it gives the module's function, so that launch.ts need not copy it to wrap it.
 * Code that V8 loads from its cache cannot use `import()`, so the bundle asks an ordinary module to.
 */
function makeCacheable(code) {
  const routed = code.replace(/(?<=await\s+)import\(/g, 'require("./import.js")(')
  const names = 'exports, require, module, __filename, __dirname'
  const wrapped = `((run) => (typeof module === 'object' ? run(${names}) : run))(function (${names}) {${routed}\n})\n`
  const ascii = wrapped.replace(/[^\0-\x7f]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return `// ${createHash('sha256').update(ascii).digest('hex').slice(0, 16)}\n${ascii}`
}

function writeTypes() {
  const options = {declaration: true, emitDeclarationOnly: true, noResolve: true, noLib: true, noCheck: true}
  const files = ['index', 'common/report', 'pipeline/options', 'template/substitute'].map((name) =>
    at('src', `${name}.ts`),
  )
  ts.createProgram(files, {...options, rootDir: at('src'), outDir: at('dist/types')}).emit()
}

async function writeSchemas() {
  const contents = `export * from './src/template/config-schema'\nexport * from './src/codebase/settings-schema'`
  const module = {}
  new Function('module', await bundle({stdin: {contents, resolveDir: root}}))(module)
  const {configSchema, settingsSchema} = module.exports
  write('dist/schemas/config.schema.json', json({title: 'config.yml of an ns template', ...toJsonSchema(configSchema)}))
  write('dist/schemas/ns.schema.json', json({title: 'meta/ns.yml of an ns code base', ...toJsonSchema(settingsSchema)}))
}

async function writeCommands() {
  const plugin = new Plugin({root, ignoreManifest: true, errorOnManifestCreate: true, respectNoCacheDefault: true})
  await plugin.load()
  write('oclif.manifest.json', json(plugin.manifest))
  const page = at('docs/commands.md')
  if (fs.existsSync(page)) write('docs/commands.md', commandReference(fs.readFileSync(page, 'utf8'), plugin.manifest))
}

write('dist/cli.js', makeCacheable(await bundle({entryPoints: ['src/cli.ts']})))
write('dist/deferred.js', await bundle({stdin: {contents: deferredSource, resolveDir: at('node_modules/@oclif/core')}}))
write('dist/import.js', 'module.exports = (name) => import(name)\n')
write('dist/launch.js', await bundle({entryPoints: ['src/launch.ts']}))
write('dist/index.js', await bundle({entryPoints: ['src/index.ts']}))
writeTypes()
await writeSchemas()
await writeCommands()
