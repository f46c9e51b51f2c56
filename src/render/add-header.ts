const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\n(?:[^]*?\n)??\1[ \t]*(?:\n|$)/
const HAS_FRONT_MATTER = /\.(?:astro|html?|liquid|markdown|md[cx]?|njk|[qr]md|s?css|svx)$/i

/** Lines that work only at the very top of a file, or only before any other comment. */
const FIRST_LINES = [
  /#!(?!\[).*/,
  /<\?xml[^]*?\?>.*/,
  /<\?php.*/,
  // Dockerfile
  /#[ \t]*(?:syntax|escape|check)[ \t]*=.*/,
  // Emacs
  /[^\w\n]{1,5}-\*-.+-\*-.*/,
  /@charset[ \t].*/,
  /@echo off.*/,
  /\/\/[ \t]*swift-tools-version.*/,
  /#(?:cloud-config|compdef|autoload|version \d|%RAML|# ?template:).*/,
  /%(?:&| ?!TeX).*/,
  /(?:#EXTM3U|WEBVTT).*/,
  // Jest reads only a file's first comment
  /\/\*(?:(?!\*\/)[^])*?@jest-environment[^]*?\*\/.*/,
]
/** It may also stand on the second line. */
const ENCODING_LINE = /(?:(?:#.*)?\n)??[ \t]*#.*?coding[:=][ \t]*[-\w.]+.*/
const HAS_ENCODING_LINE = /\.(?:gemspec|py[iwx]?|rake|rb)$|(?:^|\/)[^./]+$/

function preludeOf(lines: readonly RegExp[]): RegExp {
  return new RegExp(`^(?:(?:${lines.map(({source}) => source).join('|')})(?:\\n|$))*`, 'i')
}

const [PRELUDE, SCRIPT_PRELUDE] = [preludeOf(FIRST_LINES), preludeOf([...FIRST_LINES, ENCODING_LINE])]

export function frontMatterOf(text: string, file: string): string | undefined {
  return HAS_FRONT_MATTER.test(file) ? FRONT_MATTER.exec(text)?.[0] : undefined
}

/** Puts the header on top, below whatever must come first. */
export function addHeader(text: string, header: string, file: string): string {
  const prelude =
    frontMatterOf(text, file) ?? (HAS_ENCODING_LINE.test(file) ? SCRIPT_PRELUDE : PRELUDE).exec(text)?.[0] ?? ''
  return `${prelude}${/[^\n]$/.test(prelude) ? '\n' : ''}${header}\n${text.slice(prelude.length)}`
}
