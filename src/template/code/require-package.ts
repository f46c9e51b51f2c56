import {createRequire} from 'node:module'
import {fileURLToPath, pathToFileURL} from 'node:url'
import type * as Resolver from 'import-meta-resolve'

/** A package with a top-level `await` is needed, and `require` cannot wait for it. */
export class PendingImport extends Error {
  constructor(readonly url: string) {
    super(`${url} has a top-level await. Import it at the top of the file.`)
  }

  async load(): Promise<void> {
    const namespace = (await import(this.url)) as object
    imported.set(this.url, {__esModule: true, ...namespace})
  }
}

const imported = new Map<string, unknown>()

function codeOf(error: unknown): unknown {
  return error instanceof Error && 'code' in error ? error.code : undefined
}

/** Loads a package as the file `from` would, be it CommonJS or only an ES module. */
export function requirePackage(request: string, from: string): unknown {
  const require = createRequire(from)
  let file: string
  try {
    file = require.resolve(request)
  } catch (error) {
    if (codeOf(error) !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error
    const {resolve} = createRequire(__filename)('import-meta-resolve') as typeof Resolver
    file = fileURLToPath(resolve(request, pathToFileURL(from).href))
  }
  const url = pathToFileURL(file).href
  try {
    return imported.get(url) ?? (require(file) as unknown)
  } catch (error) {
    throw codeOf(error) === 'ERR_REQUIRE_ASYNC_MODULE' || codeOf(error) === 'ERR_REQUIRE_ESM'
      ? new PendingImport(url)
      : error
  }
}
