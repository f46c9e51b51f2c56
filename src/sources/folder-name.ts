import path from 'node:path'
import {asText} from '../common/data'
import {wordsOf} from '../common/names'
import {outerFolderOf, type Template} from '../template/template'
import type {FetchedRoot} from './fetch-source'

/** For a template's folder in the copy. It is the same on every machine, and in every version that keeps its name. */
export function folderNameOf({config}: Template, {origin, home, dir}: FetchedRoot, isAdded = false): string {
  const fromSource = origin.source?.replace(/(?:\.git)?\/?(?:#.*)?$|(?<=.)@[^/]*$/g, '').split(/[/:]/)
  const fallback = dir === home?.dir ? fromSource?.at(-1) : path.basename(isAdded ? outerFolderOf(dir) : dir)
  const words = wordsOf(asText(config.data.name ?? fallback ?? ''))
  return (
    words
      .join('-')
      .replace(/[^a-z\d-]/g, '')
      .slice(0, 60) || 'layer'
  )
}
