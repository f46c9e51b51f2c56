import fs from 'node:fs'
import path from 'node:path'
import {pathToFileURL} from 'node:url'
import {isDeepStrictEqual} from 'node:util'
import micromatch from 'micromatch'
import {laterSetting} from '../../codebase/later-settings'
import type {Settings} from '../../codebase/settings-schema'
import {
  foldersUpFrom,
  nearestFolderOf,
  packageJsonIn,
  projectFoldersOf,
  readIfPresent,
} from '../../codebase/surroundings'
import {asText, type Data, entriesOf, valueAt} from '../../common/data'
import type {Write} from '../../common/entry'
import {baseName, isWithin, META, PACKAGE_FILE} from '../../common/paths'
import {relativeWithin} from '../../disk/native-paths'
import {statOf} from '../../disk/read-disk'
import {peekJsonObject} from '../../merge/data/json-text'
import type {Formatter, Home, Installation} from './formatter'
import {runBiome} from './run-biome'
import {launcherOf, runCommands} from './run-commands'
import {runPrettier} from './run-prettier'

const BIOME_FILES = /\.(?:[cm]?[jt]s|[jt]sx|jsonc?|css|graphql|gql|vue|svelte|astro|html)$/

interface Known extends Pick<Formatter, 'isVariant' | 'mayEcho' | 'name'> {
  packageName: string
  runner: (installation: Installation, home: Home) => Formatter['format']
}

const BIOME = {name: 'Biome', packageName: '@biomejs/biome', mayEcho: (file: string) => !BIOME_FILES.test(file)}

/** Beside one of the others, Prettier usually has only the files that those do not know. */
const KNOWN: Known[] = [
  // `biome check` also sorts imports. Its lint fixes stay off, since they could not see the code in the regions.
  {...BIOME, isVariant: true, runner: runBiome(['check', '--linter-enabled=false'])},
  {...BIOME, runner: runBiome(['format'])},
  {name: 'dprint', packageName: 'dprint', mayEcho: () => true, runner: runDprint},
  {name: 'Prettier', packageName: 'prettier', runner: runPrettier},
]

/**
 * The commands of ns.yml, then the formatters that the code base or its workspace lists. With a `mirror`, that says
 * which are listed and how they are configured.
 */
export function findFormatters(codeDir: string, settings: Settings, mirror = codeDir): Formatter[] {
  const commands = laterSetting(settings, 'formatters')
  if (commands === false) return []
  const manifests = projectFoldersOf(mirror).map((root) => ({root, data: packageJsonIn(root)}))
  const listed = KNOWN.flatMap(({packageName, runner, ...traits}): Formatter[] => {
    const rangeIn = (data: Data): unknown =>
      valueAt(data, ['devDependencies', packageName]) ?? valueAt(data, ['dependencies', packageName])
    const manifest = manifests.find(({data}) => rangeIn(data))
    if (!manifest) return []
    const root = path.resolve(codeDir, path.relative(mirror, manifest.root))
    const installation = findInstallation(packageName, root)
    const version = installation?.folder ? packageJsonIn(installation.folder).version : rangeIn(manifest.data)
    const major = Number(/\d+/.exec(asText(version))?.[0]) || undefined
    return [
      {...traits, root, major, format: installation && runner(installation, {codeDir: mirror, root: manifest.root})},
    ]
  })
  return [...entriesOf(commands).map(([glob, words]) => commandFormatter(glob, words.map(String), mirror)), ...listed]
}

function findInstallation(packageName: string, root: string): Installation | undefined {
  for (const above of foldersUpFrom(root)) {
    const [map, loader] = [path.join(above, '.pnp.cjs'), path.join(above, '.pnp.loader.mjs')]
    if ([map, path.join(above, '.pnp.data.json')].some((file) => readIfPresent(file)?.includes(`["${packageName}",`))) {
      const forImports = statOf(loader) ? ['--experimental-loader', pathToFileURL(loader).href, '--no-warnings'] : []
      return {packageName, root, nodeFlags: ['--require', map, ...forImports]}
    }
    const folder = path.join(above, 'node_modules', packageName)
    if (fs.existsSync(path.join(folder, PACKAGE_FILE))) return {packageName, root, folder, nodeFlags: []}
  }
  return undefined
}

/** Whether a write may change how files are formatted, or which are. */
export function changesFormatting({path: file, before, after}: Write): boolean {
  if (baseName(file) !== PACKAGE_FILE) {
    return (
      !isWithin(file, META) &&
      /prettier|biome|dprint|rustfmt|ruff\.toml|\.clang-format|\.editorconfig$|\.gitignore$/i.test(baseName(file))
    )
  }
  const [was, is] = [before, after].map((entry) => peekJsonObject(entry?.bytes).prettier)
  return !isDeepStrictEqual(was, is)
}

export function describeCommands(settings: Settings): string[] {
  return Object.values(laterSetting(settings, 'formatters') || {}).map((words) => words.join(' '))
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

function runDprint(installation: Installation, {codeDir}: Home): Formatter['format'] {
  // dprint wants the folder to exist.
  const placeOf = (file: string): string =>
    path.join(nearestFolderOf(path.dirname(path.join(codeDir, file))), baseName(file))
  return (requests) =>
    runCommands(requests, {
      cwd: nearestFolderOf(codeDir),
      commandFor: (file) => [...launcherOf(installation, 'dprint'), 'fmt', '--stdin', placeOf(file)],
    })
}
