import fs from 'node:fs'
import {createRequire, isBuiltin} from 'node:module'
import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {compileFunction} from 'node:vm'
import {decode} from '../../common/encoding'
import {InputError, messageOf} from '../../common/errors'
import {relativeWithin} from '../../disk/native-paths'
import {isFolder} from '../../disk/read-disk'
import {labelOf, type Template} from '../template'
import {folderOf} from '../unpack-template'
import {PendingImport} from './require-package'
import {preparePackages} from './template-packages'
import {IMPORT_META, transpile} from './transpile'

/** Runs a file of the template and returns its exports. */
export type CodeLoader = (file: string) => Promise<unknown>

const EXTENSIONS = ['.ts', '.js', '.mts', '.cts', '.mjs', '.cjs', '.json']

/**
 * A module loader for one template. It keeps out of Node's own, so that a library user's `require` is not hooked, and
 * `--watch` sees edited helpers.
 */
export async function createCodeLoader(template: Template, handlebars: unknown): Promise<CodeLoader> {
  const root = folderOf(template)
  const requirePackage = await preparePackages({...template, dir: root})
  const modules = new Map<string, {exports: unknown}>()

  const load = (file: string): unknown => {
    const known = modules.get(file)
    if (known) return known.exports
    const module: {exports: unknown} = {exports: {}}
    modules.set(file, module)
    const label = labelOf(template, relativeWithin(root, file) ?? file)
    try {
      const source = decode(fs.readFileSync(file)).text
      if (file.endsWith('.json')) module.exports = JSON.parse(source)
      else run(file, transpile(source, label), module)
    } catch (error) {
      modules.delete(file)
      throw error instanceof InputError || error instanceof PendingImport ? error : failure(error, label)
    }
    return module.exports
  }

  const run = (file: string, code: string, module: {exports: unknown}): void => {
    const dirname = path.dirname(file)
    // The code base's packages are within reach of a packed copy too.
    const home = path.resolve(template.dir, relativeWithin(root, file) ?? file)
    const nodeRequire = createRequire(home)
    const require = (request: string): unknown => {
      if (request === 'handlebars') return handlebars
      if (isBuiltin(request)) return nodeRequire(request)
      if (!request.startsWith('.') && !path.isAbsolute(request)) return requirePackage(request, home)
      const found = findModule(path.resolve(dirname, request))
      return found ? load(found) : nodeRequire(request)
    }
    const scope = {
      module,
      exports: module.exports,
      require: Object.assign(require, {resolve: nodeRequire.resolve}),
      __filename: file,
      __dirname: dirname,
      [IMPORT_META]: {url: pathToFileURL(file).href, filename: file, dirname},
    }
    // The block lets an ES module declare its own `require` or `__dirname`.
    const body = `${code.startsWith('"use strict"') ? '"use strict";' : ''}{${code.replace(/^#!.*/, '')}\n}`
    Reflect.apply(compileFunction(body, Object.keys(scope), {filename: file}), module.exports, Object.values(scope))
  }

  const loadWaiting: CodeLoader = async (file) => {
    try {
      return load(path.join(root, file))
    } catch (error) {
      if (!(error instanceof PendingImport)) throw error
      await error.load().catch((cause: unknown) => Promise.reject(failure(cause, labelOf(template, file))))
      return loadWaiting(file)
    }
  }
  return loadWaiting
}

function findModule(request: string): string | undefined {
  // TypeScript sources import each other by the name that they would compile to.
  const exact = [request, request.replace(/\.([cm]?)js$/, '.$1ts')]
  const completed = [request, path.join(request, 'index')].flatMap((stem) =>
    EXTENSIONS.map((extension) => stem + extension),
  )
  return [...exact, ...completed].find((file) => fs.existsSync(file) && !isFolder(file))
}

function failure(error: unknown, file: string): InputError {
  return new InputError(`Running this file failed: ${messageOf(error).split('\n')[0]}`, {file})
}

export type TemplateFunction = (...args: unknown[]) => unknown

/** The function that a module exports under `name`, or as its default. */
export function exportedFunction(exports: unknown, name: string): TemplateFunction | undefined {
  const pick = (holder: unknown, key: string): unknown => (Object(holder) as Record<string, unknown>)[key]
  const named = (holder: unknown): unknown =>
    Object.hasOwn(Object(holder) as object, name) ? pick(holder, name) : undefined
  const candidates = [named(exports), pick(exports, 'default'), named(pick(exports, 'default')), exports]
  return candidates.find((candidate): candidate is TemplateFunction => typeof candidate === 'function')
}
