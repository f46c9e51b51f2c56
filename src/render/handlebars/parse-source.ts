import Handlebars from 'handlebars'
import {BARE_HELPERS, NAMING_HELPERS} from '../helpers/builtin-helpers'
import {CALL_CLASSIC, CHECK_PRINTED, CORE_HELPERS, type Helpers} from '../helpers/register-helpers'
import {explainSyntaxError} from './explain-syntax-error'
import {type Call, CallVisitor, hasArguments, isPath, nameOf} from './walk-calls'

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
  /** The names of regions and sections, as far as they are not computed. */
  markers: string[]
}

type HelperTests = Pick<Helpers, 'isOwn' | 'isRegistered'>

/** Collects what a source uses, and rewrites the places where ns reads Handlebars in its own way. */
class Reader extends CallVisitor {
  readonly found: Omit<ParsedSource, 'ast'> = {partials: [], helpers: [], inlinePartials: [], markers: []}

  constructor(private readonly helpers: HelperTests) {
    super()
  }

  override Program(program: hbs.AST.Program): void {
    super.Program(program)
    // `{{custom}}` prints two lines, and must know how the first is indented.
    for (const [index, node] of program.body.entries()) {
      const [call, above] = [
        node as hbs.AST.MustacheStatement,
        program.body[index - 1] as hbs.AST.ContentStatement | undefined,
      ]
      const isRegion =
        node.type === 'MustacheStatement' && nameOf(call.path) === 'custom' && !this.helpers.isOwn('custom')
      if (!isRegion || above?.type !== 'ContentStatement' || call.strip.open) continue
      const indent = /(?:^|\n)([ \t]+)$/.exec(above.value)?.[1]
      if (indent?.length !== node.loc.start.column) continue
      const {loc} = node
      const value = {type: 'StringLiteral', value: indent, original: indent, loc} as hbs.AST.StringLiteral
      call.hash = {type: 'Hash', pairs: [{type: 'HashPair', key: 'indent', value, loc}], loc}
    }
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

  protected visitCall(call: Call): void {
    const name = this.helperNameOf(call)
    if (name === undefined) return
    const isCalled = hasArguments(call) || call.type === 'SubExpression' || isRawBlock(call)
    if (isCalled) this.found.helpers.push({name, line: call.loc.start.line})
    if (this.helpers.isOwn(name)) return
    const [first] = call.params
    const isRegistered = this.helpers.isRegistered(name)
    if (NAMING_HELPERS.has(name) && first && first.type !== 'SubExpression') {
      // A bare name is literal text.
      if (isPath(first)) Object.assign(first, {type: 'StringLiteral', value: nameOf(first)})
      this.found.markers.push(nameOf(first))
    }
    if (!isCalled) {
      const isValue = isRegistered && !BARE_HELPERS.has(name) && !/^(?:each|if|unless|with)$/.test(name)
      if (isValue && isPath(call.path)) call.path.original = `this.${name}`
    } else if (!isRegistered || (call.type === 'BlockStatement' && !CORE_HELPERS.has(name))) {
      const {loc} = call.path
      call.params.unshift({type: 'StringLiteral', value: name, original: name, loc} as hbs.AST.StringLiteral)
      call.path = pathTo(CALL_CLASSIC, loc)
    }
  }
}

/** The parser marks `{{{{name}}}}` only by leaving out the flags for white space. */
function isRawBlock(call: Call): boolean {
  return 'openStrip' in call && !('open' in call.openStrip)
}

function pathTo(helper: string, loc: hbs.AST.SourceLocation): hbs.AST.PathExpression {
  return {type: 'PathExpression', data: false, depth: 0, parts: [helper], original: helper, loc}
}

/** The text as Handlebars alone reads it. */
export function parsePlainly(source: string, file: string): hbs.AST.Program {
  try {
    return Handlebars.parseWithoutProcessing(source, {srcName: file})
  } catch (error) {
    throw explainSyntaxError(error, source, file)
  }
}

export function parseSource(source: string, file: string, helpers: HelperTests): ParsedSource {
  const ast = parsePlainly(source, file)
  const reader = new Reader(helpers)
  reader.accept(ast)
  return {ast, ...reader.found}
}

/** Passes all that a program prints through a check. That is slow, so it only serves to find the line of a mistake. */
export function checkingWhatIsPrinted(ast: hbs.AST.Program, {isOwn}: HelperTests): hbs.AST.Program {
  const visitor = new (class extends CallVisitor {
    protected visitCall(call: Call): void {
      if (call.type !== 'MustacheStatement') return
      const isCalled = hasArguments(call) || isOwn(this.helperNameOf(call) ?? '')
      const value = isCalled ? {...call, type: 'SubExpression'} : call.path
      Object.assign(call, {path: pathTo(CHECK_PRINTED, call.loc), params: [value], hash: undefined})
    }
  })()
  visitor.accept(ast)
  return ast
}
