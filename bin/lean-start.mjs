// Start-up is most of a normal run. These keep out of it what oclif and Handlebars load, but few runs use.

/** For oclif's help, errors, spinners, plugins and debugging. */
const DEFERRED_PACKAGES = [
  ...['ansi-escapes', 'ansis', 'clean-stack', 'cli-spinners', 'debug', 'ejs', 'indent-string', 'lilconfig'],
  ...['minimatch', 'string-width', 'supports-color', 'tinyglobby', 'widest-line', 'wrap-ansi'],
]
const DEFERRED_BUILTINS = ['node:child_process', 'node:perf_hooks', 'node:readline']

export const DEFERRED_FILE = './deferred.js'

/** The source of the bundle that holds those packages. Each runs only when it is asked for. */
export const deferredSource = DEFERRED_PACKAGES.map((name) => `exports['${name}'] = () => require('${name}')`).join(
  '\n',
)

// It answers TypeScript's `__importDefault` without loading, and then serves as the module and as its default export.
const DEFER = `module.exports = (load) => {
  const get = (_, key) => (key === '__esModule' ? false : (load()[key] ?? load().default?.[key]))
  return new Proxy(() => {}, {get, apply: (_, self, args) => (load().default ?? load())(...args)})
}`

function standInFor(name) {
  if (name === 'defer') return DEFER
  if (DEFERRED_BUILTINS.includes(name)) return `module.exports = require('ns:defer')(() => require('${name}'))`
  const deferred = `require('ns:defer')(() => require('${DEFERRED_FILE}')['${name}']())`
  return `module.exports = ${name === 'debug' ? `process.env.DEBUG ? ${deferred} : () => () => {}` : deferred}`
}

export const leanStart = {
  name: 'lean-start',
  setup(build) {
    build.onResolve({filter: /^[^./]/}, ({path, importer, kind, namespace, resolveDir}) => {
      const standIn = (name, contents) => ({path: name, namespace: 'stand-in', pluginData: {contents, resolveDir}})
      const isFrom = (folder) => namespace === 'file' && importer.replaceAll('\\', '/').includes(folder)
      if (path === 'ns:defer') return standIn(path, standInFor('defer'))
      if (isFrom('/@oclif/core/lib/') && [...DEFERRED_PACKAGES, ...DEFERRED_BUILTINS].includes(path)) {
        return standIn(`deferred ${path}`, standInFor(path))
      }
      // The rest of it serves to guess the shell, which ns prevents.
      if (path === 'wsl-utils') return standIn(path, "export {default as isWsl} from 'is-wsl'")
      // Without it Handlebars joins its code as plain strings, as it does in a browser.
      if (isFrom('/handlebars/') && path === 'source-map') return standIn(path, 'module.exports = {}')
      // esbuild would copy all of the module's properties for each file that imports it.
      if (kind === 'import-statement' && !isFrom('/node_modules/') && /^node:(?:fs|os|path)$/.test(path)) {
        return standIn(path, `export default require('${path}')`)
      }
    })
    build.onLoad({filter: /./, namespace: 'stand-in'}, ({pluginData}) => pluginData)
  },
}
