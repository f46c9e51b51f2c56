import pluralize from 'pluralize'

export function capitalise(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1)
}

/**
 * The Pascal form of contexts. Unlike the `pascalCase` helper it leaves hyphens alone, as existing templates expect.
 */
export function pascal(name: string): string {
  return name.split('_').map(capitalise).join('')
}

export function wordsOf(name: string): string[] {
  // The expressions below are slow to compile.
  if (/^[a-z]+$/.test(name)) return [name]
  return name
    .replace(/([\p{Ll}\p{N}])(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean)
    .map((word) => word.toLowerCase())
}

export function caps(name: string): string {
  return wordsOf(name).join('_').toUpperCase()
}

export function plural(name: string): string {
  return pluralize.plural(name)
}

export function singular(name: string): string {
  return pluralize.singular(name)
}

export function counted(count: number, noun: string): string {
  return pluralize(noun, count, true)
}

/** As one word for a POSIX shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`
}
