import fs from 'node:fs'
import path from 'node:path'
import type {Settings} from '../codebase/settings-schema'
import {projectFoldersOf, readIfPresent} from '../codebase/surroundings'
import type {Write} from '../common/entry'
import {ancestorsOf, isWithin} from '../common/paths'
import {relativeWithin} from '../disk/native-paths'
import {isFolder, readEntry, statOf} from '../disk/read-disk'
import {describeCommands} from '../format/tools/find-formatters'
import {configIn, isProgramFile} from './program-files'

interface Project {
  codeDir: string
  settings: Settings
  /** Of the files that a formatter may be given. */
  paths: readonly string[]
}

const ENDINGS = ['', '/index', '/package'].flatMap((stem) =>
  ['', '.js', '.cjs', '.mjs', '.ts', '.json'].map((end) => stem + end),
)

/** The writes that bring or change code which ns would run. */
export function programsAmong(writes: readonly Write[], project: Project): Write[] {
  const isLoaded = loadedFilesOf(project)
  return writes.filter(({path: file, before, after}) => {
    if (!after) return false
    const config = configIn(file, after)
    const isChanged = config === undefined || !before || config !== configIn(file, before)
    return (
      (isChanged && isProgramFile(file, after)) || (config === undefined && isLoaded(path.join(project.codeDir, file)))
    )
  })
}

/** Follows what the project's own configurations and formatter commands name, and what those files name in turn. */
function loadedFilesOf({codeDir, settings, paths}: Project): (file: string) => boolean {
  const folders = new Set([
    ...projectFoldersOf(codeDir),
    ...[...new Set(paths.flatMap(ancestorsOf))].map((folder) => path.join(codeDir, folder)),
  ])
  const [loaded, packages] = [new Set<string>(), new Set<string>()]
  const reach = (target: string): void => ENDINGS.forEach((ending) => loaded.add(target + ending))
  const follow = (folder: string, text: string): void => {
    for (const [relative] of text.matchAll(/\.{1,2}\/[^\s'"`,\])]+/g)) reach(path.resolve(folder, relative))
    if (text.includes('tailwind')) reach(path.join(folder, 'tailwind.config'))
    // A workspace links its own packages into node_modules.
    for (const [name] of text.matchAll(/(?:@[\w.-]+\/)?[\w-][\w.-]*/g)) {
      const link = path.join(codeDir, 'node_modules', name)
      if (name.length < 200 && statOf(link)?.isSymbolicLink() && isFolder(link)) packages.add(fs.realpathSync(link))
    }
  }

  for (const word of describeCommands(settings).flatMap((command) => command.split(/[\s=]/))) {
    reach(path.resolve(codeDir, word))
  }
  for (const folder of [...folders].filter(isFolder)) {
    for (const name of fs.readdirSync(folder).filter((one) => /prettier|^package\.(?:json|yaml)$/.test(one))) {
      const entry = readEntry(path.join(folder, name))
      if (entry && isProgramFile(name, entry)) follow(folder, configIn(name, entry) ?? entry.bytes.toString())
    }
  }
  for (const file of loaded) follow(path.dirname(file), readIfPresent(file)?.toString() ?? '')
  const root = isFolder(codeDir) ? fs.realpathSync(codeDir) : codeDir
  const linked = [...packages].flatMap((folder) => relativeWithin(root, folder) || [])
  return (file) => loaded.has(file) || linked.some((folder) => isWithin(relativeWithin(codeDir, file) ?? '', folder))
}
