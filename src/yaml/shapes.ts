import * as v from 'valibot'
import {asText, isList} from '../common/data'
import {errorAt, type YamlFile} from './read-yaml'

// The building blocks of the two schemas. Real files leave keys empty and add their own, so all is nullable and loose.

type Optional<T extends v.GenericSchema> = v.GenericSchema<v.InferInput<T> | null | undefined>

export function field<T extends v.GenericSchema>(
  schema: T,
  description: string,
): v.OptionalSchema<Optional<T>, undefined> {
  return v.optional(v.pipe(v.nullable(schema), v.description(description)) as Optional<T>)
}

/**
 * A key that got its meaning after the first release. The files may hold any key, so a value of another shape is
 * somebody's own, and no error. The shape serves an editor's completion, and `fitting`.
 */
export function laterField(shape: v.GenericSchema, description: string): v.OptionalSchema<v.GenericSchema, undefined> {
  return v.optional(v.pipe(v.union([shape, v.unknown()]), v.description(description)))
}

export function fitting<T extends v.GenericSchema>(shape: T, value: unknown): v.InferInput<T> | undefined {
  return value !== undefined && v.is(shape, value) ? value : undefined
}

export const text = v.string('text')
export const flag = v.boolean('true or false')
export const scalar = v.union([v.string(), v.number(), v.boolean()], 'a single value')
export const texts = v.array(v.union([v.string(), v.number()], 'text'), 'a list')

/** Valibot takes an array for an object, so lists are turned away first. */
function notList<T extends v.GenericSchema>(schema: T): v.GenericSchema<v.InferInput<T>> {
  const refusal = v.never('"key: value" lines')
  return v.lazy((input) => (isList(input) ? refusal : schema))
}

export function mapping<T extends v.ObjectEntries>(
  entries: T,
): v.GenericSchema<v.InferInput<v.ObjectSchema<T, undefined>>> {
  return notList(v.looseObject(entries, '"key: value" lines'))
}

export function mapOf<T extends v.GenericSchema>(value: T): v.GenericSchema<Record<string, v.InferInput<T>>> {
  return notList(v.record(v.string(), value, '"key: value" lines'))
}

/** Returns the file itself, with its type: templates see the data exactly as it was written. */
export function checkShape<T>(yaml: YamlFile, schema: v.GenericSchema<T>): YamlFile<T> {
  const [issue] = v.safeParse(schema, yaml.data, {abortEarly: true}).issues ?? []
  if (!issue) return yaml as YamlFile<T>
  const path = issue.path?.map(({key}) => String(key)) ?? []
  if (issue.input === undefined) throw errorAt(yaml, path, `${path.join('.')} is missing. Add it.`)
  const found = isList(issue.input) ? 'a list' : `"${asText(issue.input).slice(0, 60)}"`
  throw errorAt(
    yaml,
    path,
    `${path.join('.')} should be ${issue.message}, but is ${issue.input === null ? 'empty' : found}.`,
  )
}
