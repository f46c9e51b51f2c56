const PRELUDE = /^(?:#!(?!\[).*(?:\n|$))?(?:<\?xml[^]*?\?>.*(?:\n|$)|<\?php.*(?:\n|$))?/
const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(?:[^]*?\n)??\1[ \t]*(?:\n|$)/

/** Puts the header on top, below whatever only works on a file's first line. */
export function addHeader(text: string, header: string, file: string): string {
  const frontMatter = /\.(?:mdx?|markdown)$/.test(file) ? FRONT_MATTER.exec(text) : undefined
  const prelude = (frontMatter ?? PRELUDE.exec(text))?.[0] ?? ''
  return `${prelude}${/[^\n]$/.test(prelude) ? '\n' : ''}${header}\n${text.slice(prelude.length)}`
}
