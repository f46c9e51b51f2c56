import {closest, distance} from 'fastest-levenshtein'

const MOST_LISTED = 40

export function nearest(name: string, known: readonly string[]): string | undefined {
  return known.length > 0 ? closest(name, known) : undefined
}

/** The known name that `name` is a likely slip for. */
export function nearMiss(name: string, known: readonly string[]): string | undefined {
  const candidate = nearest(name, known)
  if (candidate === undefined) return undefined
  return distance(name.toLowerCase(), candidate.toLowerCase()) <= (name.length > 3 ? 2 : 1) ? candidate : undefined
}

/** The message for a name that is not one of `known`. */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const names = [...known]
  if (names.length === 0) return `Unknown ${what} "${name}". None is defined.`
  const guess = nearMiss(name, names)
  const more = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : ''
  const hint = guess ? ` Did you mean "${guess}"?` : ''
  return `Unknown ${what} "${name}".${hint} Valid names: ${names.slice(0, MOST_LISTED).join(', ')}${more}.`
}
