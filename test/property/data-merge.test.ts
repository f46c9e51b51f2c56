import {isDeepStrictEqual} from 'node:util'
import {expect, test} from 'vitest'
import {merge} from '../support/merging'
import {diceOf, pick, seeds} from './dice'
import {change, dataOf, FORMATS, randomMap} from './random-data'

const CLASH = Symbol('clash')

/** A list as a map by its words or ids, since only the order within each side is promised. */
function unordered(data) {
  if (typeof data !== 'object') return data
  const entries = Array.isArray(data) ? data.map((item) => [`item ${item.id ?? item}`, item]) : Object.entries(data)
  expect(new Set(entries.map(([key]) => key)).size).toBe(entries.length)
  return Object.fromEntries(entries.map(([key, value]) => [key, unordered(value)]))
}

/** The merge of the data alone. It has `CLASH` where no result is right. */
function bothChanges(old, mine, next, hasTables) {
  if (isDeepStrictEqual(mine, old) || isDeepStrictEqual(mine, next)) return next
  if (isDeepStrictEqual(next, old)) return mine
  // A table of TOML stands by itself, so one may be added below a table that the other side deleted.
  const [left, right] = [mine, next].map((data) => data ?? (hasTables ? {} : undefined))
  if (typeof left !== 'object' || typeof right !== 'object') return CLASH
  const entries = Object.keys({...left, ...right})
    .map((key) => [key, bothChanges(old?.[key], left[key], right[key], hasTables)])
    .filter(([, value]) => value !== undefined)
  return entries.length === 0 && !(mine && next) ? undefined : Object.fromEntries(entries)
}

test.each(Object.entries(FORMATS))(
  "a clean merge of %s parses, and holds both sides' changes and the user's comments",
  {timeout: 0},
  (path, {print, read, depth = 2, keys}) => {
    const all = seeds(1500)
    let [clean, byKey] = [0, 0]
    for (const seed of all) {
      const dice = {...diceOf(seed), keys}
      const old = randomMap(dice, depth, 'old')
      const [mine, next] = ['mine', 'next'].map((who) => {
        const data = structuredClone(old)
        for (let count = 1 + dice.random(3); count > 0; count--) change(data, dice, depth, who)
        return data
      })
      const randomStyle = () => ({indent: pick(dice.random, ['  ', '    ']), isFlow: dice.random(2) === 0})
      const style = randomStyle()
      const styles = [style, dice.random(4) === 0 ? randomStyle() : style, style]
      const texts = [old, mine, next].map((data, at) => `${print(data, styles[at]).join('\n')}\n`)
      const {text, conflicts, remarks} = merge(path, ...texts)
      if (conflicts.length > 0) continue

      const story = [`Seed ${seed}`, ...texts, text].join('\n---\n')
      expect(unordered(read(text)), story).toEqual(
        bothChanges(...[old, mine, next].map(dataOf).map(unordered), path === 'a.toml'),
      )
      for (const comment of texts[1].match(/mineComment\d+/g) ?? []) expect(text, story).toContain(comment)
      clean++
      byKey += Number(remarks.length > 0)
    }
    // A merge that always stopped, or only did what git does, would pass too.
    expect(clean).toBeGreaterThan(all.length * 0.6)
    expect(byKey).toBeGreaterThan(all.length * 0.1)
  },
)
