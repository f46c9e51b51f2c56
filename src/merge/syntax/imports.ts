import type {Language} from './languages'

/** A statement that imports names from a module. */
export interface Import {
  /** The same for two statements that could be one. */
  key: string
  module: string
  /** As written, such as `a as b`. JavaScript's default import is not among them. */
  names: string[]
  defaultName?: string
  start: number
  end: number
  /** The statement with other names, in its own layout. */
  withNames: (names: readonly string[]) => string
}

const JAVASCRIPT =
  /^(?<head>(?:import|export)(?:[ \t]+type)?)[ \t]+(?<first>[\w$]+)?(?:[ \t]*,[ \t]*)?(?:\{(?<list>[\s\w$,]*)\})?\s*from[ \t]*(?<tail>["'](?<module>[^"'\n]+).*)/gm
const PYTHON =
  /^(?<head>[ \t]*from[ \t]+(?<module>\S+)[ \t]+import)[ \t]+(?:\((?<list>[\s\w,]*)\)|(?<bare>[\w, ]*\w))(?<tail>[ \t]*(?:#.*)?)$/gm

/** Those with a comment among their names are left out. */
export function importsIn(text: string, {parser}: Language): Import[] {
  const pattern =
    parser === 'python' ? PYTHON : parser === 'javascript' || parser === 'typescript' ? JAVASCRIPT : undefined
  return [...(pattern ? text.matchAll(pattern) : [])].map(({0: whole, index, groups = {}}) => {
    const {head = '', first, list, bare, tail = '', module = ''} = groups
    const written = list ?? bare ?? ''
    const [lead = '', trail = ''] = [/^\s*/.exec(written)?.[0], /,?\s*$/.exec(written)?.[0]]
    const withNames = (names: readonly string[]): string => {
      const joined = lead + names.join(lead.includes('\n') ? `,${lead}` : ', ') + trail
      if (parser === 'python') return `${head} ${list === undefined ? joined : `(${joined})`}${tail}`
      return `${head} ${[first, names.length > 0 && `{${joined}}`].filter(Boolean).join(', ')} from ${tail}`
    }
    const names = written
      .split(',')
      .map((name) => name.trim().replace(/\s+/g, ' '))
      .filter(Boolean)
    return {
      key: `${head} ${module}`,
      module,
      names,
      defaultName: first,
      start: index,
      end: index + whole.length,
      withNames,
    }
  })
}
