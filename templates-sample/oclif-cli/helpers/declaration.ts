import Handlebars from 'handlebars'
import {helpText, type Parameter, typeOf} from '../parameters'

/** One entry of `args` or `flags`, as source code. `maker` is `Args` or `Flags`. */
export function declaration(maker: string, parameter: Parameter): Handlebars.SafeString {
  const type = typeOf(parameter)
  const convert = (value: unknown): unknown =>
    type === 'string' ? String(value) : type === 'integer' ? Number(value) : value === true
  const multiple = type !== 'boolean' && parameter.multiple
  const given = parameter.default ?? undefined
  const settings = {
    char: parameter.char,
    description: parameter.description && helpText(parameter.description),
    required: parameter.required || undefined,
    multiple: multiple || undefined,
    default: given === undefined ? undefined : multiple ? [given].flat().map(convert) : convert(given),
    options: type === 'boolean' ? undefined : parameter.options?.map(String),
  }
  const written = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined || value === null ? [] : `${key}: ${JSON.stringify(value)}`,
  )
  const key = /^[a-z]\w*$/i.test(parameter.name) ? parameter.name : JSON.stringify(parameter.name)
  return new Handlebars.SafeString(`${key}: ${maker}.${type}({${written.join(', ')}}),`)
}
