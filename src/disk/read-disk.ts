import fs from 'node:fs'
import path from 'node:path'
import {compareText} from '../common/data'
import type {Entry} from '../common/entry'
import {systemCodeOf} from '../common/errors'

const [USER, GROUP] = [process.geteuid?.(), process.getegid?.()]

/** `lstat`, for which a file where a folder should be also means absent. */
export function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, {throwIfNoEntry: false})
  } catch (error) {
    if (systemCodeOf(error) === 'ENOTDIR') return undefined
    throw error
  }
}

export function isFolder(file: string): boolean {
  return statOf(file) !== undefined && (fs.statSync(file, {throwIfNoEntry: false})?.isDirectory() ?? false)
}

/** Reads a file, or a link without following it. Anything else gives nothing. */
export function readEntry(file: string, stats = statOf(file)): Entry | undefined {
  if (!stats) return undefined
  const {uid, gid} = stats
  const owner = uid === (USER ?? uid) && gid === (GROUP ?? gid) ? undefined : {uid, gid}
  if (stats.isSymbolicLink()) return {bytes: fs.readlinkSync(file, 'buffer'), mode: 0o777, link: true, owner}
  return stats.isFile() ? {bytes: fs.readFileSync(file), mode: stats.mode & 0o7777, link: false, owner} : undefined
}

export type Skip = (path: string, isFolder: boolean, name: string) => boolean

/** The files and links below `root`, sorted. Skipped folders are not entered. */
export function listFiles(root: string, skip: Skip = () => false): string[] {
  const files: string[] = []
  const walk = (prefix: string): void => {
    for (const entry of fs.readdirSync(path.join(root, prefix), {withFileTypes: true})) {
      const relative = prefix + entry.name
      if (skip(relative, entry.isDirectory(), entry.name)) continue
      if (entry.isDirectory()) walk(`${relative}/`)
      else if (entry.isFile() || entry.isSymbolicLink()) files.push(relative)
    }
  }
  walk('')
  return files.sort(compareText)
}

export function readTree(root: string, skip?: Skip): Map<string, Entry> {
  const tree = new Map<string, Entry>()
  for (const file of listFiles(root, skip)) {
    const entry = readEntry(path.join(root, file))
    if (entry) tree.set(file, entry)
  }
  return tree
}
