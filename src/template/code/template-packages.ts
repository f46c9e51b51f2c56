import fs from 'node:fs'
import path from 'node:path'
import {entriesOf, isData, once} from '../../common/data'
import {contentHash, digest} from '../../common/entry'
import {InputError} from '../../common/errors'
import {isWithin, PACKAGE_FILE} from '../../common/paths'
import {cacheDir} from '../../disk/cache'
import {readJsonObject} from '../../merge/data/json-text'
import {WITHOUT_GIT_VARIABLES} from '../../programs/git'
import {npmrcVariables} from '../../programs/npm'
import {findFile, labelOf, type Template} from '../template'
import {requirePackage} from './require-package'

type RequirePackage = (request: string, fromFile: string) => unknown

const NPM_LOCK = 'package-lock.json'
const LOCAL = /^(?:file:|(?=\.\.?\/))/

/** Returns the way to require a package, which installs the template's packages the first time that one is needed. */
export async function preparePackages(template: Template): Promise<RequirePackage> {
  const dependencies = dependenciesOf(template)
  if (dependencies.size === 0) return requirePackage
  const home = cacheDir('packages', identify(template, dependencies))
  // `require` cannot wait, so the installer is loaded beforehand.
  const installer = fs.existsSync(home) ? undefined : await import('execa')

  const installed = once(() => {
    if (!installer) return path.join(home, PACKAGE_FILE)
    fs.mkdirSync(path.dirname(home), {recursive: true})
    const scratch = fs.mkdtempSync(`${home}-`)
    const secrets = fs.mkdtempSync(`${home}-`)
    try {
      writeManifest(template, dependencies, scratch)
      const run = installer.execaSync(
        'npm',
        ['install', '--install-links', '--no-audit', '--no-fund', '--global=false'],
        {
          cwd: scratch,
          env: {...WITHOUT_GIT_VARIABLES, ...npmrcVariables(template.codeDir, () => secrets)},
          reject: false,
        },
      )
      if (run.failed) {
        const output = run.stderr || (run.shortMessage ?? '')
        throw new InputError(`Installing the template's packages failed:\n${output}`, {
          file: labelOf(template, PACKAGE_FILE),
        })
      }
      if (!fs.existsSync(home)) fs.renameSync(scratch, home)
    } finally {
      for (const dir of [scratch, secrets]) fs.rmSync(dir, {force: true, recursive: true})
    }
    return path.join(home, PACKAGE_FILE)
  })

  return (request, fromFile) => {
    const name = request.split('/', request.startsWith('@') ? 2 : 1).join('/')
    const isAtHand =
      !dependencies.has(name) || fs.existsSync(path.join(template.dir, 'node_modules', name, PACKAGE_FILE))
    return requirePackage(request, isAtHand ? fromFile : installed())
  }
}

function dependenciesOf(template: Template): Map<string, string> {
  const entry = findFile(template, PACKAGE_FILE)
  const manifest = entry ? readJsonObject(entry.bytes, labelOf(template, PACKAGE_FILE)) : {}
  const groups = [manifest.devDependencies, manifest.dependencies].filter(isData)
  const all = groups.flatMap((group) => entriesOf(group)).filter(([name]) => name !== 'handlebars')
  return new Map(all.map(([name, range]) => [name, String(range)]))
}

/** The same for a template and its copy in `meta`, so that one install serves both. */
function identify(template: Template, dependencies: Map<string, string>): string {
  const local = [...dependencies.values()].filter((range) => LOCAL.test(range))
  const folders = [NPM_LOCK, ...local.map((range) => path.posix.join(range.replace(LOCAL, ''), '.'))]
  const files = [...template.files].filter(([file]) => folders.some((folder) => isWithin(file, folder)))
  return digest(
    JSON.stringify([[...dependencies], files.map(([, entry]) => contentHash(entry)), process.versions.modules]),
  )
}

function writeManifest(template: Template, dependencies: Map<string, string>, dir: string): void {
  const anchored = [...dependencies].map(([name, range]) => [
    name,
    LOCAL.test(range) ? `file:${path.resolve(template.dir, range.replace(LOCAL, ''))}` : range,
  ])
  fs.writeFileSync(
    path.join(dir, PACKAGE_FILE),
    JSON.stringify({private: true, dependencies: Object.fromEntries(anchored) as unknown}),
  )
  const lock = findFile(template, NPM_LOCK)
  if (lock) fs.writeFileSync(path.join(dir, NPM_LOCK), lock.bytes)
}
