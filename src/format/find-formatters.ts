import fs from 'node:fs'
import {createRequire} from 'node:module'
import path from 'node:path'
import micromatch from 'micromatch'
import {laterSetting} from '../codebase/later-settings'
import type {Settings} from '../codebase/settings-schema'
import {foldersUpFrom, packageJsonIn, projectFoldersOf} from '../codebase/surroundings'
import {entriesOf, valueAt} from '../common/data'
import {baseName, PACKAGE_FILE} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {isFolder} from '../disk/read-disk'
import type {Formatter} from './formatter'
import {runCommands} from './run-commands'
import {runPrettier} from './run-prettier'

const BIOME_FILES = /\.(?:[cm]?[jt]s|[jt]sx|jsonc?|css|graphql|gql|vue|svelte|astro|html)$/

type Runner = (installed: string, codeDir: string, root: string) => Formatter['format']

/** Beside one of the others, Prettier usually has only the files that those do not know. */
const KNOWN: [name: string, packageName: string, runner: Runner][] = [
  ['Biome', '@biomejs/biome', runBiome],
  ['dprint', 'dprint', runDprint],
  ['Prettier', 'prettier', runPrettier],
]

/** The commands of ns.yml, then the formatters that the code base or its workspace lists. */
export function findFormatters(codeDir: string, settings: Settings): Formatter[] {
  const commands = laterSetting(settings, 'formatters')
  if (commands === false) return []
  const manifests = projectFoldersOf(codeDir).map((root) => ({root, data: packageJsonIn(root)}))
  const listed = KNOWN.flatMap(([name, packageName, runner]): Formatter[] => {
    const {root} =
      manifests.find(({data}) =>
        ['dependencies', 'devDependencies'].some((group) => valueAt(data, [group, packageName])),
      ) ?? {}
    if (root === undefined) return []
    const installed = foldersUpFrom(root)
      .map((folder) => path.join(folder, 'node_modules', packageName))
      .find((folder) => fs.existsSync(path.join(folder, PACKAGE_FILE)))
    return [{name, root, format: installed === undefined ? undefined : runner(installed, codeDir, root)}]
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

function runBiome(installed: string, codeDir: string): Formatter['format'] {
  // Biome takes one text a process, and its launcher is a Node program, which starts ten times slower.
  const folders = createRequire(path.join(fs.realpathSync(installed), PACKAGE_FILE)).resolve.paths('@biomejs/cli') ?? []
  return (requests) => {
    const [binary, rival] = ['', '-musl'].flatMap(
      (library) =>
        folders
          .map((folder) => path.join(folder, `@biomejs/cli-${process.platform}-${process.arch}${library}/biome`))
          .find((file) => fs.existsSync(file)) ?? [],
    )
    const program = binary && !rival ? binary : launcherOf(installed, 'biome')
    return runCommands(requests, {
      cwd: nearestFolderOf(codeDir),
      commandFor: (file) =>
        BIOME_FILES.test(file) ? [program, 'format', `--stdin-file-path=${path.join(codeDir, file)}`] : undefined,
      isSkipped: ({stderr}) => stderr.includes('was not formatted'),
    })
  }
}

function runDprint(installed: string, codeDir: string): Formatter['format'] {
  // dprint wants the folder to exist, and gives back as it is a text that it does not know.
  const placeOf = (file: string): string =>
    path.join(nearestFolderOf(path.dirname(path.join(codeDir, file))), baseName(file))
  return (requests) =>
    runCommands(requests, {
      cwd: nearestFolderOf(codeDir),
      commandFor: (file) => [launcherOf(installed, 'dprint'), 'fmt', '--stdin', placeOf(file)],
    })
}
