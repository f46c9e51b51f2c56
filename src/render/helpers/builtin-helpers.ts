import Handlebars from 'handlebars'
import {mapValues} from '../../common/data'
import type {Place} from '../../common/errors'
import {capitalise, caps, plural, singular, wordsOf} from '../../common/names'
import type {Delimiters} from '../../markers/scan-markers'
import {writeMarker} from '../delimiters'

export type Helper = (this: unknown, ...args: unknown[]) => unknown

/** The file being rendered. */
export interface Target {
  delimiters: Delimiters
  fileInfo: string
  /** The end marker of an indented `{{custom}}` stays in the first column, as earlier releases wrote it. */
  isFlush?: boolean
}

export const MARKER_TAGS = {
  customStart: 'custom_start',
  customEnd: 'custom_end',
  start: 'start_section',
  end: 'end_section',
}
export const NAMING_HELPERS = new Set(['custom', ...Object.keys(MARKER_TAGS)])

/** Every other built-in helper needs an argument, so its bare name is a value: `{{#with names}}{{plural}}{{/with}}`. */
export const BARE_HELPERS = new Set([
  'custom',
  'customStart',
  'customEnd',
  'nsFile',
  'curly',
  'openCurly',
  'closeCurly',
])

/** What Handlebars passes after the arguments. Only a block has `fn` and `inverse`. */
export interface CallOptions extends Partial<Pick<Handlebars.HelperOptions, 'fn' | 'inverse'>> {
  name: string
  hash?: Record<string, unknown>
  loc?: hbs.AST.SourceLocation
  data?: {root?: unknown}
}

export function optionsOf(args: readonly unknown[]): CallOptions {
  return (args.at(-1) ?? {name: ''}) as CallOptions
}

export function placeOf({loc}: CallOptions): Place {
  return {file: loc?.source, line: loc?.start.line}
}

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

/** Whether every version of YAML reads this as the same text, in a block and in a flow. */
export function isPlainYaml(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    /^[\p{L}_/](?:[\p{L}\p{N}_./@+~$()-]| (?=[\p{L}\p{N}])|:(?=[\w/]))*$/u.test(value) &&
    !/^(?:true|false|null|yes|no|on|off|y|n)$/i.test(value)
  )
}

const TEXT_HELPERS: Record<string, Helper> = {
  json: (value) => safe(JSON.stringify(value, unwrapSafeStrings) ?? 'null'),
  yaml: (value) => safe(isPlainYaml(value) ? value : (JSON.stringify(value, unwrapSafeStrings) ?? 'null')),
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

function markerName(given: string): string {
  const name = given.trim().replace(/\s+/g, ' ')
  if (name === '') throw new Error('A marker needs a name, as in {{custom imports}}.')
  if (/\*\/|-->|ns__/.test(name)) throw new Error(`"${name}" cannot be the name of a marker: it would end the comment.`)
  return name
}

/** Writes a marker for each tag. Thousands of files have the same ones, so the last text for each name is kept. */
function markerHelper(tags: readonly string[], target: () => Target): Helper {
  const written = new Map<string, Delimiters & {markers: string[]}>()
  return (...args) => {
    // Handlebars passes its options after the arguments.
    const given = args.length > 1 ? printed(args[0]) : ''
    const {delimiters, isFlush} = target()
    let last = written.get(given)
    if (last?.open !== delimiters.open || last.close !== delimiters.close) {
      last = {...delimiters, markers: tags.map((tag) => writeMarker(delimiters, `ns__${tag} ${markerName(given)}`))}
      written.set(given, last)
    }
    // A marker of Markdown brings its own line, and would be code if it were indented.
    const indent = isFlush || last.markers[0]?.startsWith('\n') ? '' : printed(optionsOf(args).hash?.indent)
    return safe(last.markers.join(`\n${indent}`))
  }
}

export function builtinHelpers(target: () => Target): Record<string, Helper> {
  const markers = mapValues(MARKER_TAGS, (tag) => markerHelper([tag], target))
  return {
    ...TEXT_HELPERS,
    ...markers,
    custom: markerHelper(['custom_start', 'custom_end'], target),
    nsFile: () => safe(writeMarker(target().delimiters, `ns__file ${target().fileInfo}`)),
    safe: (value) => safe(printed(value)),
    curly: (...args) => (args.length > 1 && args[0] ? '{' : '}'),
    openCurly: () => '{',
    closeCurly: () => '}',
  }
}
