import * as v from 'valibot'
import {fitting, mapOf, text} from '../yaml/shapes'

const command = v.pipe(v.array(v.union([v.string(), v.number()])), v.minLength(1))

/** The keys of ns.yml that count only in these shapes. */
export const LATER_SETTINGS = {
  allow: v.array(v.picklist(['edited', 'extra', 'missing', 'rewritten'])),
  formatters: v.union([v.literal(false), mapOf(command)]),
  moved: mapOf(text),
  packTemplate: v.boolean(),
  replace: mapOf(v.union([v.string(), v.number()])),
}

type Key = keyof typeof LATER_SETTINGS

export function laterSetting<K extends Key>(
  settings: Partial<Record<Key, unknown>>,
  key: K,
): v.InferInput<(typeof LATER_SETTINGS)[K]> | undefined {
  return fitting(LATER_SETTINGS[key], settings[key])
}
