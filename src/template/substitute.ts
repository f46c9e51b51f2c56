import {asText, isData, isList, own, valueAt} from '../common/data'

export interface Substitutions {
  session?: Record<string, unknown>
  answers?: Record<string, unknown>
  /** Those of the answers that must not be shown. */
  secrets?: Record<string, unknown>
}

const PLACEHOLDER = /__(session|answers)\.([^\s_](?:(?!__)\S)*)__/g
const WHOLE = new RegExp(`^${PLACEHOLDER.source}$`)

/**
 * Replaces `__session.key__` and `__answers.key__` at any depth. A placeholder that is a whole string gives a boolean,
 * a number or an object where its value is or spells one, and `undefined` where it has no value.
 */
export function substitute(value: unknown, substitutions: Substitutions = {}): unknown {
  return replaceIn(value, substitutions, readLoosely)
}

/**
 * Like `substitute`, for where text is wanted: a value that only spells a number or an object stays as it was typed.
 */
export function substituteVerbatim(value: unknown, substitutions: Substitutions): unknown {
  return replaceIn(value, substitutions, (found) => found)
}

/** The placeholders in a value, at any depth. */
export function placeholdersIn(value: unknown): {source: string; key: string}[] {
  return [...asText(value).matchAll(PLACEHOLDER)].map(([, source = '', key = '']) => ({source, key}))
}

function replaceIn(value: unknown, substitutions: Substitutions, convert: (found: unknown) => unknown): unknown {
  const inner = (child: unknown): unknown => replaceIn(child, substitutions, convert)
  if (isList(value)) return value.map(inner).filter((item) => item !== undefined)
  if (isData(value)) {
    const entries = Object.entries(value).map(([key, child]) => [asText(inner(key) ?? key), inner(child)])
    return Object.fromEntries(entries.filter(([, child]) => child !== undefined))
  }
  if (typeof value !== 'string') return value

  const lookUp = (source: string, key: string): unknown => {
    const values = substitutions[source as keyof Substitutions]
    return own(values, key) ?? valueAt(values, key.split('.')) ?? undefined
  }
  const [, source, key] = WHOLE.exec(value) ?? []
  if (source && key) return convert(lookUp(source, key))
  return replacePlaceholders(value, (from, name) => asText(lookUp(from, name)))
}

/** A placeholder for which `textOf` has nothing stays. */
export function replacePlaceholders(text: string, textOf: (source: string, key: string) => string | undefined): string {
  return text.replace(PLACEHOLDER, (whole, source: string, key: string) => textOf(source, key) ?? whole)
}

/** Text is a boolean, a number, a list or an object only if it spells one exactly. */
export function readLoosely(found: unknown): unknown {
  if (typeof found !== 'string') return found
  try {
    const parsed: unknown = JSON.parse(found)
    // "1.10" is a version and a long row of digits an id: neither would survive as a number.
    if (typeof parsed === 'number') return String(parsed) === found ? parsed : found
    return typeof parsed === 'string' || parsed === null ? found : parsed
  } catch {
    return found
  }
}
