import Handlebars from 'handlebars'

/** The suffix keeps a command named `flags` or `error` from hiding the class of that name. */
export function className(key: string): string {
  return `${Handlebars.helpers.pascalCase(key)}Command`.replace(/^(?=\d)/, '_')
}
