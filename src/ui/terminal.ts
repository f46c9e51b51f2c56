type Stream = NodeJS.WriteStream

const CODES = {bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39]} as const

export type Style = keyof typeof CODES

export function isTerminal(): boolean {
  return Boolean(process.stdout.isTTY && process.stdin.isTTY && process.env.TERM !== 'dumb')
}

export function paint(style: Style, text: string, stream: Stream = process.stdout): string {
  if (!stream.isTTY || process.env.NO_COLOR || process.env.TERM === 'dumb') return text
  return `\u001B[${CODES[style][0]}m${text}\u001B[${CODES[style][1]}m`
}

export function print(lines: readonly string[], stream: Stream = process.stdout): void {
  if (lines.length > 0) stream.write(`${lines.join('\n')}\n`)
}

export function paintDiff(diff: string, indent = ''): string[] {
  const styleOf = (line: string): Style =>
    /^(?:\+\+\+|---) /.test(line)
      ? 'bold'
      : line.startsWith('+')
        ? 'green'
        : line.startsWith('-')
          ? 'red'
          : line.startsWith('@@')
            ? 'cyan'
            : 'dim'
  return diff
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => indent + paint(styleOf(line), line))
}

/**
 * Keeps standard output for one JSON document: whatever a template's code prints goes to standard error. Returns the
 * function that prints the document.
 */
export function reserveOutput(): (document: unknown) => void {
  const write = process.stdout.write.bind(process.stdout)
  process.stdout.write = process.stderr.write.bind(process.stderr)
  return (document) => write(`${JSON.stringify(document, undefined, 2)}\n`)
}
