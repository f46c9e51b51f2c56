import * as v from 'valibot'
import {mapOf, text} from '../yaml/shapes'

// ns.yml may hold any key, and these got their meaning after the first release. So a value of another shape is
// somebody's own, and no error.

const command = v.pipe(v.array(v.union([v.string(), v.number()])), v.minLength(1))

const SHAPES = {
  allow: v.array(v.picklist(['edited', 'extra', 'missing'])),
  formatters: v.union([v.literal(false), mapOf(command)]),
  moved: mapOf(text),
  packTemplate: v.boolean(),
}

type Key = keyof typeof SHAPES

/** For the schema of ns.yml, where the shape serves an editor's completion. */
export function laterField(key: Key, description: string): v.OptionalSchema<v.GenericSchema, undefined> {
  return v.optional(v.pipe(v.union([SHAPES[key], v.unknown()]), v.description(description)))
}

export function laterSetting<K extends Key>(
  settings: Partial<Record<Key, unknown>>,
  key: K,
): v.InferInput<(typeof SHAPES)[K]> | undefined {
  const value = settings[key]
  return value !== undefined && v.is(SHAPES[key], value) ? value : undefined
}
