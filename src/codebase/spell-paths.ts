import fs from 'node:fs'
import path from 'node:path'
import {groupBy} from '../common/data'
import {isFolder} from '../disk/read-disk'

type Speller = (file: string) => string | undefined

/**
 * Finds how the disk spells a path. `composed` overlooks only how Unicode composes a letter, and also spells the folders
 * of a file that is absent. `folded` overlooks letter case too, and needs the file.
 */
export function createSpeller(root: string): Record<'composed' | 'folded', Speller> {
  const fold = (name: string): string => name.normalize().toLowerCase()
  const listings = new Map<string, Map<string, string[]>>()
  const namesLike = (folder: string, name: string): string[] => {
    const absolute = path.join(root, folder)
    if (!listings.has(folder)) listings.set(folder, groupBy(isFolder(absolute) ? fs.readdirSync(absolute) : [], fold))
    return listings.get(folder)?.get(fold(name)) ?? []
  }
  const join = (folder: string, name: string): string => (folder === '' ? name : `${folder}/${name}`)
  return {
    composed: (file) =>
      file.split('/').reduce((folder, name) => {
        const found = namesLike(folder, name).filter((other) => other.normalize() === name.normalize())
        return join(folder, found.includes(name) ? name : (found[0] ?? name))
      }, ''),
    folded: (file) =>
      file
        .split('/')
        .reduce(
          (folders, name) => folders.flatMap((folder) => namesLike(folder, name).map((found) => join(folder, found))),
          [''],
        )[0],
  }
}
