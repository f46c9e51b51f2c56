export interface Parameter {
  name: string
  type?: string
  char?: string
  description?: string
  required?: boolean
  multiple?: boolean
  default?: unknown
  options?: unknown[]
}

/** oclif runs help through EJS several times, so no escape of its tags lasts. An invisible joiner keeps them text. */
export function helpText(text: unknown): string {
  return String(text ?? '')
    .replaceAll('<%', '<\u2060%')
    .replaceAll('%>', '%\u2060>')
}

export function typeOf({name, type = 'string'}: Parameter): string {
  if (['string', 'boolean', 'integer'].includes(type)) return type
  throw new Error(`The flag "${name}" has the type "${type}". In ns.yml, make it string, boolean or integer.`)
}
