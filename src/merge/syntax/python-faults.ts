import {groupBy} from '../../common/data'
import {type Fault, NO_PARSE, repetitions} from './fault'
import {loadParser} from './load-parser'
import {isStatement, type Line} from './read-lines'

/** What may stand before each clause, in the same block. */
const CLAUSES: Record<string, RegExp> = {
  elif: /^(?:el)?if\b/,
  else: /^(?:async|elif|except|for|if|while)\b/,
  except: /^(?:except|try)\b/,
  finally: /^(?:else|except|try)\b/,
}

/** Syntax errors, and imports, definitions and keys that stand twice. */
export function pythonFaults(text: string, lines: readonly Line[]): Fault[] {
  const faults: Fault[][] = []
  // The parser recovers from errors, and sees some in valid code. So each is a fault, and only their number tells.
  loadParser
    .python()
    .parser.parse(text)
    .iterate({enter: ({type}) => void (type.isError && faults.push([`${NO_PARSE} as Python`]))})
  for (const block of groupBy(lines.filter(isStatement), ({parent}) => String(parent)).values()) {
    const statements = block.filter(({continues}) => !continues)
    const names = block.flatMap((line, index) => namesOf(line, block[index - 1]))
    faults.push(layoutFaults(statements, lines), repetitions(names))
  }
  return faults.flat()
}

/** The parser lets these pass. */
function layoutFaults(statements: readonly Line[], lines: readonly Line[]): Fault[] {
  return statements.flatMap(({code, indent, parent}, index) => {
    const [above, below] = [statements[index - 1], statements[index + 1]]
    const clause = CLAUSES[/^(?:elif|else|except|finally)\b/.exec(code)?.[0] ?? '']
    const isMisplaced =
      (above ? indent !== above.indent : !lines[parent] && indent !== '') ||
      (clause !== undefined && !clause.test(above?.code ?? '')) ||
      (/^try\b/.test(code) && !/^(?:except|finally)\b/.test(below?.code ?? ''))
    return isMisplaced ? [`${NO_PARSE}, for its indentation`] : []
  })
}

function namesOf({code, key, continues}: Line, above: Line | undefined): string[] {
  if (continues) {
    const [, dictionaryKey, argument] = /^(?:("[^"]*"|'[^']*'):|(\w+)=(?!=))/.exec(key) ?? []
    return dictionaryKey ? [`the key ${dictionaryKey}`] : argument ? [`the argument "${argument}"`] : []
  }
  const [, module, names] = /^(?:from\s+(\S+)\s+)?import\s+\(?([^()]*)/.exec(code) ?? []
  if (names !== undefined) {
    const imported = names.split(',').map((name) => name.trim())
    return imported
      .filter((name) => /^\w/.test(name))
      .map((name) => `the import "${name}"${module ? ` from ${module}` : ''}`)
  }
  // Overloads and property setters share a name on purpose.
  const defined =
    above?.code.startsWith('@') && /overload|\.(?:\w+ter|register)\b/.test(above.code)
      ? undefined
      : /^(?:async\s+)?(?:def|class)\s+(\w+)/.exec(code)?.[1]
  return defined && defined !== '_' ? [`the definition of "${defined}"`] : []
}
