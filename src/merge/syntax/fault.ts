/** Something wrong with a text, worded to follow "the file", and the same wherever in the text it is. */
export type Fault = string

export const NO_PARSE: Fault = 'would not parse'

export function twice(what: string): Fault {
  return `would have ${what} twice`
}

/** A fault for each repetition. */
export function repetitions(names: Iterable<string>): Fault[] {
  const seen = new Set<string>()
  return [...names].filter((name) => seen.size === seen.add(name).size).map(twice)
}
