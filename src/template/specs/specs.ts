import {asText, entriesOf, isData, isList, own} from '../../common/data'
import {unknownName} from '../../common/suggest'
import type {Spec} from '../config-schema'
import {readLoosely, substitute, type Substitutions, substituteVerbatim} from '../substitute'
import {choicesOf, isListType, problemWithLimits} from './limits'
import {unquoted} from './secrets'

/** A value of the spec's type, or what is wrong with the one given. */
export type Checked = {value: unknown; problem?: undefined} | {value?: undefined; problem: string}

const BOOLEANS: Record<string, boolean> = {
  ...{true: true, yes: true, y: true, on: true},
  ...{false: false, no: false, n: false, off: false},
}

export function readBoolean(text: string): boolean | undefined {
  return own(BOOLEANS, text.trim().toLowerCase())
}

export function hasDefault(spec: Spec): boolean {
  return (spec.default ?? null) !== null || typeof spec.defaultFrom === 'string'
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
  const problem = checked.problem ?? problemWithLimits(checked.value, spec)
  return problem === undefined ? checked : {problem: unquoted(problem, spec)}
}

export function convert(given: unknown, spec: Spec): Checked {
  const text = asText(given)
  const not = (what: string): Checked => ({problem: `"${text}" is not ${what}`})
  switch (spec.type ?? 'string') {
    case 'boolean': {
      const value = readBoolean(text)
      return value === undefined ? not('a boolean (true or false)') : {value}
    }
    case 'number':
      return text.trim() !== '' && Number.isFinite(Number(text)) ? {value: Number(text)} : not('a number')
    case 'string[]': {
      const list = readLoosely(given)
      return {value: isList(list) ? list.map(asText) : wordsIn(text)}
    }
    case 'list': {
      const list = readLoosely(given)
      const choices = choicesOf(spec)
      if (choices && !isList(list)) {
        return {value: wordsIn(text).map((word) => choices.find(({value}) => asText(value) === word)?.value ?? word)}
      }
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

function wordsIn(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean)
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
    number: () => [spec.min, spec.max, 1].find((limit) => typeof limit === 'number'),
    'string[]': () => [name],
    list: () => [contents()],
    set: contents,
  }
  const choice = choicesOf(spec)?.[0]?.value
  const chosen = choice !== undefined && isListType(spec) ? [choice] : choice
  return spec.default ?? chosen ?? own(byType, spec.type ?? '')?.() ?? name
}
