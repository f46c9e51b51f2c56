import Handlebars from 'handlebars'
import {capitalise, caps, plural, singular, wordsOf} from '../../common/names'
import type {Delimiters} from '../../markers/scan-markers'
import {writeMarker} from '../delimiters'

type Helper = (...args: unknown[]) => unknown

/** The file being rendered. */
export interface Target {
  delimiters: Delimiters
  fileInfo: string
}

export const MARKER_TAGS = {
  customStart: 'custom_start',
  customEnd: 'custom_end',
  start: 'start_section',
  end: 'end_section',
}
export const NAMING_HELPERS = new Set(['custom', ...Object.keys(MARKER_TAGS)])

function safe(text: string): Handlebars.SafeString {
  return new Handlebars.SafeString(text)
}

export function printed(value: unknown): string {
  return value === undefined || value === null ? '' : (value as {toString: () => string}).toString()
}

function onText(change: (text: string) => string): Helper {
  return (value) => change(printed(value))
}

function unwrapSafeStrings(_key: string, value: unknown): unknown {
  return value instanceof Handlebars.SafeString ? value.toString() : value
}

/** Helpers that geenee lacked. Existing templates may use these names for values. */
export const NEW_HELPERS: Record<string, Helper> = {
  json: (value) => safe(JSON.stringify(value, unwrapSafeStrings) ?? 'null'),
  camelCase: onText((text) =>
    wordsOf(text)
      .map((word, index) => (index === 0 ? word : capitalise(word)))
      .join(''),
  ),
  pascalCase: onText((text) => wordsOf(text).map(capitalise).join('')),
  kebabCase: onText((text) => wordsOf(text).join('-')),
  snakeCase: onText((text) => wordsOf(text).join('_')),
  constantCase: onText(caps),
  plural: onText(plural),
  singular: onText(singular),
}

export function builtinHelpers(target: () => Target): Record<string, Helper> {
  // Handlebars passes its options after the arguments.
  const marker = (tag: string, args: unknown[]): string => {
    const name = args.length > 1 ? printed(args[0]).trim().replace(/\s+/g, ' ') : ''
    if (name === '') throw new Error('A marker needs a name, as in {{custom imports}}.')
    if (/\*\/|-->|ns__/.test(name)) {
      throw new Error(`"${name}" cannot be the name of a marker: it would end the comment.`)
    }
    return writeMarker(target().delimiters, `ns__${tag} ${name}`)
  }
  const markers = Object.entries(MARKER_TAGS).map(([name, tag]): [string, Helper] => [
    name,
    (...args) => safe(marker(tag, args)),
  ])
  return {
    ...NEW_HELPERS,
    ...Object.fromEntries(markers),
    custom: (...args) => safe(`${marker('custom_start', args)}\n${marker('custom_end', args)}`),
    nsFile: () => safe(writeMarker(target().delimiters, `ns__file ${target().fileInfo}`)),
    safe: (value) => safe(printed(value)),
    curly: (...args) => (args.length > 1 && args[0] ? '{' : '}'),
    openCurly: () => '{',
    closeCurly: () => '}',
  }
}
