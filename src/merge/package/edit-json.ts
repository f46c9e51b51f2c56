import {joinChunks} from '../conflicts'
import {mergeByKey} from '../data/merge-by-key'
import {lineEndsOf} from '../line-ends'

/** Edits a JSON text so that it holds `data`, and leaves the rest of it as it is. */
export function editJson(text: string, data: unknown): string {
  const {normalise, restore} = lineEndsOf(text)
  const mine = normalise(text)
  const indent = /^[ \t]+(?=")/m.exec(mine)?.[0] ?? (/^\s*\{\s*\}\s*$/.test(mine) ? '  ' : '')
  const [old = '', next = ''] = [JSON.parse(mine), data].map(
    (value) => JSON.stringify(value, undefined, indent) + (/\s*$/.exec(mine.slice(-9))?.[0] ?? ''),
  )
  const merged = mergeByKey({old, mine, next}, 'json')
  return restore(merged ? joinChunks(merged.chunks, (conflict) => conflict.next) : next)
}
