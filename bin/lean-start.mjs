// Start-up is most of a normal run. Each of these three rules saves at least 3% of a run on 50 files.

/** oclif loads these at once, but needs them only for help, errors, spinners, plugins and debugging. */
const DEFERRED_PACKAGES = [
  ...['ansi-escapes', 'ansis', 'clean-stack', 'cli-spinners', 'debug', 'ejs', 'indent-string', 'lilconfig'],
  ...['minimatch', 'string-width', 'supports-color', 'tinyglobby', 'widest-line', 'wrap-ansi'],
]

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

function deferred(name) {
  const proxy = `require('ns:defer')(() => require('${DEFERRED_FILE}')['${name}']())`
  return `module.exports = ${name === 'debug' ? `process.env.DEBUG ? ${proxy} : () => () => {}` : proxy}`
}

export const leanStart = {
  name: 'lean-start',
  setup(build) {
    build.onResolve({filter: /^[^./]/}, ({path, importer, kind, namespace, resolveDir}) => {
      const standIn = (contents) => ({path, namespace: 'stand-in', pluginData: {contents, resolveDir}})
      const isFrom = (folder) => namespace === 'file' && importer.replaceAll('\\', '/').includes(folder)
      if (path === 'ns:defer') return standIn(DEFER)
      if (isFrom('/@oclif/core/lib/') && DEFERRED_PACKAGES.includes(path)) return standIn(deferred(path))
      // Without it Handlebars joins its code as plain strings, as it does in a browser.
      if (isFrom('/handlebars/') && path === 'source-map') return standIn('module.exports = {}')
      // esbuild would copy all of the module's properties for each file that imports it.
      if (kind === 'import-statement' && !isFrom('/node_modules/') && /^node:(?:fs|os|path)$/.test(path)) {
        return standIn(`export default require('${path}')`)
      }
    })
    build.onLoad({filter: /./, namespace: 'stand-in'}, ({pluginData}) => pluginData)
  },
}
