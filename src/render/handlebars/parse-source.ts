import Handlebars from 'handlebars'
import {InputError, messageOf} from '../../common/errors'
import {NAMING_HELPERS, NEW_HELPERS} from './builtin-helpers'

export interface Use {
  name: string
  line: number
}

export interface ParsedSource {
  ast: hbs.AST.Program
  /** Partials that must exist, and helpers called with arguments. */
  partials: Use[]
  helpers: Use[]
  inlinePartials: string[]
}

type Call = hbs.AST.BlockStatement | hbs.AST.MustacheStatement | hbs.AST.SubExpression

function nameOf(node: hbs.AST.Node | undefined): string {
  return node && 'original' in node ? String(node.original) : ''
}

/** Collects what a source uses, and rewrites the two places where ns reads Handlebars in its own way. */
class Reader extends Handlebars.Visitor {
  readonly found: Omit<ParsedSource, 'ast'> = {partials: [], helpers: [], inlinePartials: []}

  constructor(private readonly isOwnHelper: (name: string) => boolean) {
    super()
  }

  override MustacheStatement(node: hbs.AST.MustacheStatement): void {
    this.read(node)
    super.MustacheStatement(node)
  }

  override BlockStatement(node: hbs.AST.BlockStatement): void {
    this.read(node)
    super.BlockStatement(node)
  }

  override SubExpression(node: hbs.AST.SubExpression): void {
    this.read(node)
    super.SubExpression(node)
  }

  override PartialStatement(node: hbs.AST.PartialStatement): void {
    const name = nameOf(node.name)
    if (name !== '' && !name.startsWith('@')) this.found.partials.push({name, line: node.loc.start.line})
    super.PartialStatement(node)
  }

  override DecoratorBlock(node: hbs.AST.DecoratorBlock): void {
    this.found.inlinePartials.push(nameOf(node.params[0]))
    super.DecoratorBlock(node)
  }

  private read(node: Call): void {
    const name = nameOf(node.path)
    const [first] = node.params
    if (first && /^[\w-]+$/.test(name)) this.found.helpers.push({name, line: node.loc.start.line})
    if (this.isOwnHelper(name)) return
    if (NAMING_HELPERS.has(name) && first?.type === 'PathExpression') {
      // A bare name is literal text.
      Object.assign(first, {type: 'StringLiteral', value: nameOf(first)})
    } else if (!first && (Object.hasOwn(NEW_HELPERS, name) || name === 'start' || name === 'end')) {
      // With no argument these are the context's values, as in {{#with names}}{{plural}}{{/with}}.
      Object.assign(node.path, {original: `this.${name}`})
    }
  }
}

export function parseSource(source: string, file: string, isOwnHelper: (name: string) => boolean): ParsedSource {
  try {
    const ast = Handlebars.parseWithoutProcessing(source, {srcName: file})
    const reader = new Reader(isOwnHelper)
    reader.accept(ast)
    return {ast, ...reader.found}
  } catch (error) {
    const message = messageOf(error)
    const line = /^\w+ error on line (\d+)/.exec(message)?.[1] ?? / - (\d+):\d+$/.exec(message)?.[1] ?? 1
    const problem = message.replace(/^\w+ error on line \d+[:.] ?/, '').replace(/ - \d+:\d+$/, '')
    throw new InputError(`Handlebars syntax error: ${problem}\nTo write {{ as text, put a backslash before it.`, {
      file,
      line: Number(line),
    })
  }
}
