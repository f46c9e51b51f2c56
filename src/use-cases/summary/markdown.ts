// Paths, commit subjects and messages are anybody's text, and must stay text in a pull request.

// `@name` would call somebody, and `Fixes #1` would close an issue of the wrong repository.
const MENTION = /(?<![\w./&])(?:@[\w/-]+|(?:[\w.-]+(?:\/[\w.-]+)*)?#\d+\b|GH-\d+\b)/
// Before a link to an issue, the verb is what closes it.
const VERB = /\b(?:clos(?:e[sd]?|ing)|fix(?:e[sd]|ing)?|resolv(?:e[sd]?|ing)|implement(?:s|ed|ing)?)/
const BEFORE_LINK = /(?=:?\s+(?:issues?\s+)?[[(<]*(?:[^\]\s]*\]\()?https?:\S*\/(?:issues|pull|work_items)\/\d)/
const REFERENCE = new RegExp(`${MENTION.source}|${VERB.source}${BEFORE_LINK.source}`)
const SPECIAL = /[\\`*[\]<>|~&$]|(?<![a-z\d])_|_(?![a-z\d])|^[#+-]/

export function plain(text: string): string {
  const found = new RegExp(`(${REFERENCE.source})|${SPECIAL.source}`, 'gi')
  return text.replace(/\s+/g, ' ').replace(found, (sign, reference) => (reference ? code(sign) : `\\${sign}`))
}

function fenceFor(text: string, least: number): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, {length}) => Math.max(most, length), 0)
  return '`'.repeat(Math.max(longest + 1, least))
}

export function code(text: string): string {
  const [fence, line] = [fenceFor(text, 1), text.replace(/[\r\n]/g, ' ')]
  return fence.length > 1 ? `${fence} ${line} ${fence}` : fence + line + fence
}

export function block(text: string, language = 'text'): string {
  const fence = fenceFor(text, 3)
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`
}

/** Markdown of somebody else's. An open comment or tag in it would hide all that follows. */
export function quoted(markdown: string): string {
  const found = new RegExp(`(\`+).*?\\1|\\\\<|(<)|(${REFERENCE.source})`, 'gi')
  const escape = (text: string, _ticks?: string, tag?: string, reference?: string): string =>
    reference ? code(text) : tag ? '\\<' : text
  let isCode = false
  const lines = markdown.split('\n').map((line) => {
    if (/^\s*(?:```|~~~)/.test(line)) isCode = !isCode
    return `> ${isCode ? line : line.replace(found, escape)}`.trimEnd()
  })
  return lines.join('\n')
}

export function list(items: readonly string[], most: number): string {
  const more = items.length > most ? [`and ${items.length - most} more`] : []
  return [...items.slice(0, most), ...more].map((item) => `- ${item.replace(/\n(?=.)/g, '\n  ')}`).join('\n')
}

export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const row = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`
  return [row(head), row(head.map(() => '---')), ...rows.map(row)].join('\n')
}
