import {createRequire} from 'node:module'
import {stripVTControlCharacters} from 'node:util'
import type * as TsNode from 'ts-node'
import type * as TypeScript from 'typescript'
import {once} from '../../common/data'
import {digest} from '../../common/entry'
import {InputError, messageOf} from '../../common/errors'
import {cacheDir, cachedText} from '../../disk/cache'

/** What `import.meta` becomes, since CommonJS has none. */
export const IMPORT_META = '__importMeta'

const COMPILER_OPTIONS = {
  module: 'commonjs',
  target: 'es2022',
  esModuleInterop: true,
  allowJs: true,
  moduleResolution: 'node',
}

// Loading TypeScript takes half a second, so it waits until some source is not in the cache.
const compiler = once((): TsNode.Service => {
  const require = createRequire(__filename)
  const tsNode = require('ts-node') as typeof TsNode
  const options = {transpileOnly: true, skipProject: true, compiler: require.resolve('typescript'), pretty: false}
  const transformers = {before: [renameImportMeta(require('typescript') as typeof TypeScript)]}
  return tsNode.create({...options, transformers, compilerOptions: COMPILER_OPTIONS})
})

function renameImportMeta(ts: typeof TypeScript): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  return (context) => {
    const visit = (node: TypeScript.Node): TypeScript.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? context.factory.createIdentifier(IMPORT_META)
        : ts.visitEachChild(node, visit, context)
    return (file) => ts.visitEachChild(file, visit, context)
  }
}

/** TypeScript or an ES module as CommonJS. Types are dropped unchecked. `file` is the name that errors give. */
export function transpile(source: string, file: string): string {
  const isTypeScript = /\.[cm]?ts$/.test(file)
  if (!isTypeScript && !/\b(?:import|export)\b/.test(source)) return source
  const name = isTypeScript ? 'module.ts' : 'module.js'
  return cachedText(cacheDir('code', digest(JSON.stringify([COMPILER_OPTIONS, IMPORT_META, name, source]))), () => {
    try {
      return compiler()
        .compile(source, name)
        .replace(/\/\/# sourceMappingURL=.*$/, '')
    } catch (error) {
      const [, line, problem] =
        /\((\d+),\d+\): error TS\d+: (.*)/.exec(stripVTControlCharacters(messageOf(error))) ?? []
      if (!problem) throw error
      throw new InputError(`Syntax error: ${problem}`, {file, line: Number(line)})
    }
  })
}
