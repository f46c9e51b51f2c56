import fs from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import micromatch from 'micromatch'
import {laterSetting} from '../../codebase/later-settings'
import type {Settings} from '../../codebase/settings-schema'
import {foldersUpFrom, packageJsonIn, projectFoldersOf} from '../../codebase/surroundings'
import {entriesOf, valueAt} from '../../common/data'
import {baseName, PACKAGE_FILE} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {isFolder} from '../../disk/read-disk'
import type {Formatter} from './formatter'
import {runCommands} from './run-commands'
import {runPrettier} from './run-prettier'

const BIOME_FILES = /\.(?:[cm]?[jt]s|[jt]sx|jsonc?|css|graphql|gql|vue|svelte|astro|html)$/

interface Known extends Pick<Formatter, 'isVariant' | 'mayEcho' | 'name'> {
  packageName: string
  runner: (installed: string, codeDir: string, root: string) => Formatter['format']
}

const BIOME = {name: 'Biome', packageName: '@biomejs/biome', mayEcho: (file: string) => !BIOME_FILES.test(file)}

/** Beside one of the others, Prettier usually has only the files that those do not know. */
const KNOWN: Known[] = [
  // `biome check` also sorts imports. Its lint fixes stay off, since they could not see the code in the regions.
  {...BIOME, isVariant: true, runner: runBiome(['check', '--write', '--linter-enabled=false'])},
  {...BIOME, runner: runBiome(['format'])},
  {name: 'dprint', packageName: 'dprint', mayEcho: () => true, runner: runDprint},
  {name: 'Prettier', packageName: 'prettier', runner: runPrettier},
]

/** The commands of ns.yml, then the formatters that the code base or its workspace lists. */
export function findFormatters(codeDir: string, settings: Settings): Formatter[] {
  const commands = laterSetting(settings, 'formatters')
  if (commands === false) return []
  const manifests = projectFoldersOf(codeDir).map((root) => ({root, data: packageJsonIn(root)}))
  const listed = KNOWN.flatMap(({packageName, runner, ...traits}): Formatter[] => {
    const {root} =
      manifests.find(({data}) =>
        ['dependencies', 'devDependencies'].some((group) => valueAt(data, [group, packageName])),
      ) ?? {}
    if (root === undefined) return []
    const installed = foldersUpFrom(root)
      .map((folder) => path.join(folder, 'node_modules', packageName))
      .find((folder) => fs.existsSync(path.join(folder, PACKAGE_FILE)))
    return [{...traits, root, format: installed === undefined ? undefined : runner(installed, codeDir, root)}]
  })
  return [...entriesOf(commands).map(([glob, words]) => commandFormatter(glob, words.map(String), codeDir)), ...listed]
}

export function isFormatterConfig(file: string): boolean {
  return /^(?:\.prettierrc|prettier\.config\.|\.?(?:biome|dprint)\.jsonc?$|\.editorconfig$)/.test(file)
}

export function describeCommands(settings: Settings): string[] {
  return Object.values(laterSetting(settings, 'formatters') || {}).map((words) => words.join(' '))
}

/** A new code base or folder is not there yet. */
function nearestFolderOf(dir: string): string {
  return foldersUpFrom(dir).find(isFolder) ?? dir
}

function commandFormatter(glob: string, words: string[], codeDir: string): Formatter {
  const matches = micromatch.matcher(glob.replace(/^\.?\//, '') || '/', {dot: true})
  const cwd = nearestFolderOf(codeDir)
  const commandFor = (file: string): string[] | undefined => {
    const given = relativeWithin(cwd, path.join(codeDir, file))?.replace(/^-/, './-') ?? file
    return matches(glob.includes('/') ? file : baseName(file))
      ? words.map((word) => word.replaceAll('$file', () => given))
      : undefined
  }
  return {name: words[0] ?? '', root: codeDir, format: (requests) => runCommands(requests, {cwd, commandFor})}
}

function launcherOf(installed: string, name: string): string {
  return path.join(installed.slice(0, installed.lastIndexOf('node_modules')), 'node_modules/.bin', name)
}

function runBiome(command: string[]): Known['runner'] {
  return (installed, codeDir) => (requests) => {
    const program = biomeBinaryOf(installed) ?? launcherOf(installed, 'biome')
    return runCommands(requests, {
      cwd: nearestFolderOf(codeDir),
      commandFor: (file) => [program, ...command, `--stdin-file-path=${path.join(codeDir, file)}`],
      isSkipped: ({stderr}) => /was not (?:formatted|fixed)/.test(stderr),
    })
  }
}

/** Biome takes one text a process, and its launcher is a Node program, which is slow to start. */
function biomeBinaryOf(installed: string): string | undefined {
  const folders = createRequire(path.join(fs.realpathSync(installed), PACKAGE_FILE)).resolve.paths('@biomejs/cli') ?? []
  const [binary, rival] = ['', '-musl'].flatMap((library) => {
    const name = `@biomejs/cli-${process.platform}-${process.arch}${library}/biome`
    return folders.map((folder) => path.join(folder, name)).find((file) => fs.existsSync(file)) ?? []
  })
  return rival ? undefined : binary
}

function runDprint(installed: string, codeDir: string): Formatter['format'] {
  // dprint wants the folder to exist.
  const placeOf = (file: string): string =>
    path.join(nearestFolderOf(path.dirname(path.join(codeDir, file))), baseName(file))
  return (requests) =>
    runCommands(requests, {
      cwd: nearestFolderOf(codeDir),
      commandFor: (file) => [launcherOf(installed, 'dprint'), 'fmt', '--stdin', placeOf(file)],
    })
}
