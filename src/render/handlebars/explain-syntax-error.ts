import {lineAt} from '../../common/encoding'
import {InputError, messageOf} from '../../common/errors'

const AS_TEXT = 'To write {{ as text, put a backslash before it, or put the lines in {{{{raw}}}} ... {{{{/raw}}}}.'

/** By the parser's message and the line that it names. The first that fits counts. */
const HINTS: [problem: RegExp, line: RegExp, hint: string][] = [
  [/doesn't match/, /^/, 'Close each block under its own name, the innermost first.'],
  [/got 'CLOSE_(?:UNESCAPED|RAW_BLOCK)'/, /\}\}\}/, 'For a } right after an expression, write {{curly}}.'],
  [/'CLOSE_UNESCAPED'.*got 'CLOSE'/, /\{\{\{/, 'For a { right before an expression, write {{curly true}}.'],
  [/got 'OPEN_ENDBLOCK'/, /^/, 'This closes a block that is not open.'],
  [/got '(?:OPEN_)?INVERSE(?:_CHAIN)?'/, /^/, '{{else}} belongs inside a block, and only once.'],
  [/Unrecognized text/, /\{\{!--/, 'Close the comment with --}}.'],
  [/^/, /\$\{\{/, 'To keep ${{ ... }} as text, write $\\{{ ... }}.'],
  [
    /^/,
    /\{\{~?(?:#|else)[^}]*(?:[=!<>]=|&&|\|\||\s[!<>])/,
    'Handlebars has no operators. Use helpers, as in {{#if (and a (eq b "c"))}}, or (not a).',
  ],
  [/'CLOSE_SEXPR'.*got 'CLOSE'/, /^/, 'A parenthesis is not closed.'],
  [/^/, /\{\{~?#?\w+\(/, 'A helper takes its arguments after a space: {{helper a b}}.'],
  [/^/, /\{\{(?![^]*\}\})(?:[#/>]|[\w.@]+(?:\}|$))/, 'Close the expression with }}.'],
]

export function explainSyntaxError(error: unknown, source: string, file: string): InputError {
  const message = messageOf(error)
  const line = Number(/^\w+ error on line (\d+)/.exec(message)?.[1] ?? / - (\d+):\d+$/.exec(message)?.[1] ?? 1)
  const problem = message.replace(/^\w+ error on line \d+[:.] ?/, '').replace(/ - \d+:\d+$/, '')
  const unclosed = /'OPEN_ENDBLOCK'.*got 'EOF'/.test(message) ? lastUnclosedBlock(source) : undefined
  if (unclosed) {
    const hint = `Handlebars syntax error: The block "${unclosed.name}" is never closed. Add {{/${unclosed.name}}}.`
    return new InputError(hint, {file, line: lineAt(source, unclosed.offset)})
  }
  const text = source.split('\n')[line - 1] ?? ''
  const hint = HINTS.find(([inMessage, inLine]) => inMessage.test(message) && inLine.test(text))?.[2] ?? AS_TEXT
  return new InputError(`Handlebars syntax error: ${problem}\n${hint}`, {file, line})
}

function lastUnclosedBlock(source: string): {name: string; offset: number} | undefined {
  const open: {name: string; offset: number}[] = []
  for (const {1: sign, 2: name = '', index} of source.matchAll(/(?<!\\)\{\{~?([#^/])[>*]?\s*([^\s}~]+)/g)) {
    if (sign === '/') open.pop()
    else open.push({name, offset: index})
  }
  return open.at(-1)
}
