import {createLineFinder} from '../../common/encoding'
import type {Chunk, Conflict} from '../conflicts'
import {contrast} from '../lines/contrast'
import type {DataFormat} from '../syntax/languages'
import {mapVersions, type Side, type Versions} from '../versions'
import {type KeyConflict, type MergedNode, NodeMerger} from './merge-nodes'
import {readData} from './read-data'

export interface KeyMerge {
  chunks: Chunk[]
  /** One for each key, with its three values. */
  conflicts: Conflict[]
}

const SAME_KEY = 'You and the template changed the same key.'

/**
 * Makes the template's changes in the user's text. It gives nothing if a version does not parse, or if the edited text
 * would not hold the merged data.
 */
export function mergeByKey(versions: Versions, format: DataFormat, isRewritten = false): KeyMerge | undefined {
  const {old, mine, next} = mapVersions(versions, (text) => readData(text, format))
  if (!old || !mine || !next) return undefined
  const reindent = createReindenter(versions, format)
  const run = (prefer: keyof Versions): MergedNode & {conflicts: KeyConflict[]} => {
    const merger = new NodeMerger(format, reindent, prefer, {isRewritten})
    const {text, value} = merger.merge({old, mine, next}, {path: '', offset: 0, indent: {mine: '', next: ''}})
    return {text: text.replace(/^\n/, ''), value, conflicts: merger.conflicts}
  }
  const {text, value, conflicts} = run('mine')
  const isSound = readData(text, format)?.value === value
  if (conflicts.length === 0) return isSound ? {chunks: [text], conflicts: []} : undefined

  const lineAt = createLineFinder(mine.text)
  return {
    chunks: contrast(isSound ? {old: run('old').text, mine: text, next: run('next').text} : versions, SAME_KEY),
    conflicts: conflicts.map(({path, values: {old, mine, next}, offset}) => ({
      ...mapVersions({old, mine, next}, (spelt = '') => spelt.replace(/^[ \t]*\n?/, '')),
      line: Math.max(lineAt(offset) - 1, 1),
      reason: `You and the template changed ${path || 'the whole file'} in different ways.`,
    })),
  }
}

/**
 * In JSON each level takes the user's width. Elsewhere lines only shift, as deeper ones may be the text of a string.
 */
export function createReindenter(
  {mine, next}: Record<Side, string>,
  format: DataFormat,
): (text: string, from: string, to: string) => string {
  const [myUnit, nextUnit] = [mine, next].map((text) =>
    format === 'json' ? /^[ \t]+(?=["{[])/m.exec(text)?.[0] : undefined,
  )
  const restyle = (deeper: string): string => (myUnit && nextUnit ? deeper.replaceAll(nextUnit, myUnit) : deeper)
  return (text, from, to) =>
    (from === to && myUnit === nextUnit) || format === 'env' || (format === 'toml' && /"""|'''/.test(text))
      ? text
      : text.replace(/\n([ \t]*)(?![ \t\n])/g, (space, indent: string) =>
          indent.startsWith(from) ? `\n${to}${restyle(indent.slice(from.length))}` : space,
        )
}
