import fs from 'node:fs'
import path from 'node:path'
import {parse} from 'jsonc-parser'
import rsort from 'semver/functions/rsort'
import satisfies from 'semver/functions/satisfies'
import {projectFoldersOf, readIfPresent, workspaceOf} from '../codebase/surroundings'
import {mapConcurrently} from '../common/concurrently'
import {asText, isData, valueAt} from '../common/data'
import {InputError} from '../common/errors'
import {counted} from '../common/names'
import {PACKAGE_FILE} from '../common/paths'
import {statOf} from '../disk/read-disk'
import {pathOfKey} from '../merge/package/package-keys'
import {npmrcVariables} from '../programs/npm'
import {runProgram} from '../programs/run-program'
import {quietly} from '../programs/runner'
import {describeEntry, keyOfEntry, type ListEntry, type Lists} from './listed-dependencies'
import {packageManagerOf} from './package-manager'
import type {SetupPlace} from './run-commands'

type Ask = (file: string, ...args: string[]) => Promise<string>

const AT_ONCE = 4
const INFO_COMMANDS = {npm: ['view'], pnpm: ['view'], yarn: ['info'], bun: ['info']}

/**
 * Asks the registry what the open entries mean. The mirror `dir` has the code base's files as the run will leave them, and its own
 * package manager asks, so that a private package is looked for only where the project says.
 */
export async function lookUp(
  entries: readonly ListEntry[],
  lists: Lists,
  {codeDir, host, makeScratch}: SetupPlace,
  dir: string,
): Promise<Lists> {
  const [manager, env] = [await packageManagerOf(dir), npmrcVariables(dir, makeScratch)]
  const [listed, resolved] = [new Map(lists.listed), new Map(lists.resolved)]
  const askFor =
    (subject: string): Ask =>
    (file, ...args) =>
      runProgram({title: `look up ${subject}`, file, args, cwd: dir, env}, quietly(host))
  // Yarn and Bun answer only inside a project.
  for (const [name, text] of [[PACKAGE_FILE, '{}'], ...(manager === 'yarn' ? [['yarn.lock', '']] : [])] as [
    string,
    string,
  ][]) {
    if (!statOf(path.join(dir, name)) && !workspaceOf(dir)) fs.writeFileSync(path.join(dir, name), text)
  }

  await host.step(`look up ${counted(entries.length, 'package')}`, async () => {
    const isBerry = manager === 'yarn' && !(await askFor('the version of Yarn')('yarn', '--version')).startsWith('1.')
    const command = [manager, ...(isBerry ? ['npm', 'info'] : INFO_COMMANDS[manager])] as [string, ...string[]]
    const prefix = savePrefixOf(dir)
    await mapConcurrently(entries, AT_ONCE, async (entry) => {
      const ask = askFor(describeEntry(entry))
      const name = entry.name ?? (await nameOf(anchored(entry.range, [dir, codeDir]), ask))
      for (const had of listed.keys()) if (pathOfKey(had)[1] === name) listed.delete(had)
      const key = keyOfEntry({...entry, name})
      listed.set(key, entry.range)
      if (entry.name) {
        resolved.set(key, {asked: entry.range, range: prefix + (await versionOf(name, entry.range, command, ask))})
      }
    })
  })
  return {listed, resolved, open: []}
}

/** Some versions of npm put their one answer in a list, and Yarn 1 puts it under `data`. */
function answersIn(output: string): unknown[] {
  const parsed: unknown = parse(output)
  return [valueAt(parsed, ['type']) === 'inspect' ? valueAt(parsed, ['data']) : parsed].flat()
}

/** A relative path may lead to a file that the run is yet to write, or out of the code base. */
function anchored(address: string, dirs: readonly string[]): string {
  const relative = /^(?:file:)?(\.\.?[\\/].*)/.exec(address)?.[1]
  return (relative && dirs.map((dir) => path.resolve(dir, relative)).find((file) => statOf(file))) ?? address
}

async function nameOf(address: string, ask: Ask): Promise<string> {
  const [name] = address.startsWith('-') ? [] : answersIn(await ask('npm', 'view', '--json', address, 'name'))
  if (typeof name === 'string') return name
  throw new InputError(`"${address}" is not a package. List only packages under mainInstallation and devInstallation.`)
}

async function versionOf(name: string, tag: string, command: [string, ...string[]], ask: Ask): Promise<string> {
  const [info] = answersIn(await ask(...command, name, '--json'))
  const version = valueAt(info, ['dist-tags', tag])
  if (typeof version !== 'string') {
    throw new InputError(
      `The registry has no version of ${name} with the tag "${tag}". Check the name in the template's list, and your access.`,
    )
  }
  const runsHere = (manifest: unknown): boolean =>
    satisfies(process.version, asText(valueAt(manifest, ['engines', 'node']) ?? '*'))
  if (command[0] !== 'npm' || tag !== 'latest' || runsHere(info)) return version
  // As npm itself does, take the newest that runs on this Node.
  const older = answersIn(await ask('npm', 'view', '--json', `${name}@<${version}`, 'name', 'version', 'engines'))
  return (
    rsort(older.filter((one) => isData(one) && runsHere(one)).map((one) => asText(valueAt(one, ['version']))))[0] ??
    version
  )
}

function savePrefixOf(dir: string): string {
  const text = projectFoldersOf(dir)
    .map((folder) => readIfPresent(path.join(folder, '.npmrc'))?.toString())
    .join('\n')
  return /^save-exact\s*=\s*true/m.test(text) ? '' : (/^save-prefix\s*=\s*["']?([~^]?)/m.exec(text)?.[1] ?? '^')
}
