import Handlebars from 'handlebars'

/** Any text as a doc comment, which nothing in the text can end early. */
export function docComment(text: unknown): Handlebars.SafeString {
  const lines = String(text ?? '')
    .trim()
    .replaceAll('*/', '*\\/')
    .split('\n')
  const comment =
    lines.length === 1 ? `/** ${lines[0]} */` : ['/**', ...lines.map((line) => ` * ${line}`), ' */'].join('\n')
  return new Handlebars.SafeString(comment)
}
