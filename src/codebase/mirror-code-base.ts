import fs from 'node:fs'
import path from 'node:path'
import type {Write} from '../common/entry'
import {systemCodeOf} from '../common/errors'
import {relativeWithin} from '../disk/native-paths'
import {foldersUpFrom, repositoryOf, workspaceOf} from './surroundings'

const LARGEST_COPY = 2 ** 20
const CONFIG_ABOVE =
  /^(?:node_modules|package\.json|\.editorconfig|\.yarnrc.*|\.?(?:prettier|biome|dprint)(?:rc|\.).*)$/

/**
 * Lays out in `scratch` the code base as some writes would leave it, for a tool that reads its configuration from the
 * disk. Only the folders that lead to a write are real; the others are links. Returns the code base's place there.
 */
export function mirrorCodeBase(
  codeDir: string,
  writes: readonly Write[],
  scratch: string,
  isNeeded: (name: string, isFolder: boolean) => boolean = () => true,
): string {
  const at = (file: string): string => path.join(scratch, path.relative(path.parse(file).root, file))
  const changed = new Map(writes.map((write) => [path.join(codeDir, write.path), write.after]))
  const parents = new Set([codeDir, ...[...changed.keys()].map((file) => path.dirname(file))])
  const folders = new Set([...parents].flatMap(foldersUpFrom))
  for (const folder of folders) fs.mkdirSync(at(folder), {recursive: true})
  for (const [file, entry] of changed) {
    if (entry && !entry.link && !folders.has(file)) fs.writeFileSync(at(file), entry.bytes, {mode: entry.mode})
  }

  const tops = [codeDir, repositoryOf(codeDir), workspaceOf(codeDir)]
  for (const folder of folders) {
    const isInProject = tops.some((top) => top !== undefined && relativeWithin(top, folder) !== undefined)
    for (const name of ifAllowed(() => fs.readdirSync(folder)) ?? []) {
      const real = path.join(folder, name)
      if (folders.has(real) || changed.has(real) || !(isInProject || CONFIG_ABOVE.test(name))) continue
      ifAllowed(() => {
        const stats = fs.statSync(real)
        if (!isNeeded(name, stats.isDirectory())) return
        // Tools take it for the top of the project, and must not reach what is in it.
        if (name === '.git') fs.mkdirSync(at(real))
        else if (stats.isDirectory()) fs.symlinkSync(real, at(real), 'junction')
        else if (stats.isFile() && stats.size <= LARGEST_COPY) {
          fs.copyFileSync(real, at(real), fs.constants.COPYFILE_EXCL)
        }
      })
    }
  }
  return at(codeDir)
}

/** What is absent or may not be read is hidden from the tool as well. */
function ifAllowed<T>(read: () => T): T | undefined {
  try {
    return read()
  } catch (error) {
    if (systemCodeOf(error) === undefined) throw error
    return undefined
  }
}
