/** What is typed to run a command: the slug `config/set` gives `config` and `set`. */
export function commandWords(slug: unknown): string[] {
  return String(slug)
    .replace(/\/index$/, '')
    .split('/')
}
