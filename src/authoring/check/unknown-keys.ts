import * as v from 'valibot'
import {type DataPath, entriesOf, isData, isList, own} from '../../common/data'
import {nearest} from '../../common/suggest'

/** The parts of a schema that lead to other schemas. */
interface Walkable {
  getter?: (input: unknown) => Walkable
  wrapped?: Walkable
  entries?: Record<string, Walkable>
  value?: Walkable
  item?: Walkable
  options?: (v.GenericSchema & Walkable)[]
}

export interface UnknownKey {
  path: DataPath
  nearest?: string
  /** The key is known, but its value has another shape than ns reads. */
  misshapen?: string
}

export function findUnknownKeys(data: unknown, schema: v.GenericSchema): UnknownKey[] {
  return walk(data, schema as Walkable, [])
}

function walk(data: unknown, schema: Walkable, path: DataPath): UnknownKey[] {
  const {entries, value, item} = schema
  const inner = schema.getter?.(data) ?? schema.wrapped
  if (inner) return walk(data, inner, path)
  const [shape, otherwise] = schema.options ?? []
  if (shape && otherwise?.type === 'unknown' && data !== null) {
    const [issue] = v.safeParse(shape, data, {abortEarly: true}).issues ?? []
    if (!issue) return walk(data, shape, path)
    const at = [...path, ...(issue.path ?? []).map(({key}) => String(key))].join('.')
    return [{path, misshapen: issue.input === undefined ? `${at} is missing` : `${at} should be ${issue.message}`}]
  }
  if (item && isList(data)) return data.flatMap((child, index) => walk(child, item, [...path, index]))
  if (!isData(data)) return []
  return entriesOf(data).flatMap(([key, child]) => {
    const known = value ?? own(entries, key)
    if (known) return walk(child, known, [...path, key])
    return entries ? [{path: [...path, key], nearest: nearest(key, Object.keys(entries))}] : []
  })
}
