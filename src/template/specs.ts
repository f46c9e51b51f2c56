import {asText, entriesOf, isData, isList, own} from '../common/data'
import {unknownName} from '../common/suggest'
import type {Spec} from './config-schema'
import {readLoosely, substitute, type Substitutions, substituteVerbatim} from './substitute'

/** A value of the spec's type, or what is wrong with the one given. */
export type Checked = {value: unknown; problem?: undefined} | {value?: undefined; problem: string}

const BOOLEANS: Record<string, boolean> = {true: true, yes: true, y: true, false: false, no: false, n: false}

export function choicesOf(spec: Spec): unknown[] | undefined {
  const choices = spec.choices ?? spec.options
  return choices?.length ? choices : undefined
}

export function defaultOf(spec: Spec, substitutions: Substitutions): unknown {
  const isTextual = spec.type === 'string' || spec.type === 'function'
  const given = (isTextual ? substituteVerbatim : substitute)(spec.default, substitutions) ?? undefined
  return given === undefined ? undefined : (convert(given, spec).value ?? given)
}

export function descriptionOf(spec: Spec, substitutions: Substitutions): string {
  return asText(substituteVerbatim(spec.description ?? '', substitutions))
}

/** Gives a value, often as typed on a command line, the type that its spec names. */
export function checkValue(given: unknown, spec: Spec): Checked {
  if (given === '' && spec.required) return {problem: 'a value is required'}
  const checked = convert(given, spec)
  const choices = choicesOf(spec)
  if (checked.problem !== undefined || !choices) return checked
  const choose = (item: unknown): unknown => choices.find((choice) => asText(choice) === asText(item))
  const items = isList(checked.value) ? checked.value : [checked.value]
  const wrong = items.find((item) => choose(item) === undefined)
  if (wrong === undefined) return checked
  return {problem: `"${asText(wrong)}" is not one of ${choices.map(asText).join(', ')}`}
}

function convert(given: unknown, spec: Spec): Checked {
  const text = asText(given)
  const not = (what: string): Checked => ({problem: `"${text}" is not ${what}`})
  switch (spec.type ?? 'string') {
    case 'boolean': {
      const value = own(BOOLEANS, text.trim().toLowerCase())
      return value === undefined ? not('a boolean (true or false)') : {value}
    }
    case 'number':
      return text.trim() !== '' && Number.isFinite(Number(text)) ? {value: Number(text)} : not('a number')
    case 'string[]': {
      const list = readLoosely(given)
      return {
        value: isList(list)
          ? list.map(asText)
          : text
              .split(',')
              .map((item) => item.trim())
              .filter(Boolean),
      }
    }
    case 'list': {
      const list = readLoosely(given)
      return isList(list)
        ? collect(
            list.map((item) => checkContents(item, spec)),
            (items) => items,
          )
        : not('a JSON list')
    }
    case 'set':
      return isData(readLoosely(given)) ? checkContents(readLoosely(given), spec) : not('a JSON object')
    case 'any':
      return {value: readLoosely(given)}
    default:
      return {value: spec.type || typeof given === 'string' ? text : given}
  }
}

function checkContents(given: unknown, {contents}: Spec): Checked {
  if (!contents) return {value: given}
  if (!isData(given)) return {problem: `"${asText(given)}" is not a JSON object`}
  const entries = entriesOf(given)
  const checked = entries.map(([key, value]): Checked => {
    const spec = own(contents, key)
    return spec === undefined
      ? {problem: unknownName('key', key, Object.keys(contents)).slice(0, -1)}
      : checkValue(value, spec ?? {})
  })
  return collect(checked, (values) => Object.fromEntries(entries.map(([key], index) => [key, values[index]])))
}

function collect(checked: Checked[], combine: (values: unknown[]) => unknown): Checked {
  return checked.find(({problem}) => problem !== undefined) ?? {value: combine(checked.map(({value}) => value))}
}

/** Some value that fits the spec. */
export function exampleOf(name: string, spec: Spec): unknown {
  const contents = (): unknown =>
    Object.fromEntries(entriesOf(spec.contents).map(([key, inner]) => [key, exampleOf(key, inner ?? {})]))
  const byType: Record<string, () => unknown> = {
    boolean: () => true,
    number: () => 1,
    'string[]': () => [name],
    list: () => [contents()],
    set: contents,
  }
  return spec.default ?? own(byType, spec.type ?? '')?.() ?? choicesOf(spec)?.[0] ?? name
}
