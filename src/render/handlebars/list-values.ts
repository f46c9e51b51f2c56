import {NAMING_HELPERS} from '../helpers/builtin-helpers'
import {type Call, CallVisitor, hasArguments, isPath, nameOf} from './walk-calls'

/** `outside` is above the top, where one `../` too many leads. */
type Scope = 'item' | 'outside' | 'top' | 'unknown'

/** A place where a source reads from its context. */
export interface ValueUse {
  /** As written, and as keys from where it starts. */
  written: string
  keys: string[]
  line: number
  /** Where it starts: at the context that the source was given, at the item of a loop, or at what a helper chose. */
  scope: Scope
  /** Its text goes into the output, so that a missing value leaves a gap. */
  isPrinted: boolean
}

/** Blocks in whose body the context stays the same. */
const SAME_CONTEXT =
  /^(?:if\w*|unless\w*|eqw?|neqw?|[gl]te?|and|or|not|is|isnt|neither|compare|contains|has|inArray|includes|noop|raw)$/

class ValueLister extends CallVisitor {
  readonly uses: ValueUse[] = []
  private readonly scopes: Scope[] = ['top']

  constructor(private readonly isBareHelper: (name: string) => boolean) {
    super()
  }

  override BlockStatement(node: hbs.AST.BlockStatement): void {
    this.visitCall(node)
    for (const child of [...node.params, node.hash]) this.accept(child)
    const name = nameOf(node.path)
    const [subject] = node.params
    const isItem =
      name === 'each' || (name === 'with' && isPath(subject) && subject.parts.length > Number(subject.data))
    if (SAME_CONTEXT.test(name)) this.accept(node.program)
    else this.within(isItem ? 'item' : 'unknown', () => this.accept(node.program))
    this.accept(node.inverse)
  }

  // Their bodies run with whatever context the partial has.
  override PartialBlockStatement(node: hbs.AST.PartialBlockStatement): void {
    this.within('unknown', () => super.PartialBlockStatement(node))
  }

  override DecoratorBlock(node: hbs.AST.DecoratorBlock): void {
    this.within('unknown', () => super.DecoratorBlock(node))
  }

  protected visitCall(call: Call): void {
    const name = this.helperNameOf(call) ?? ''
    const isMustache = call.type === 'MustacheStatement'
    if (!hasArguments(call) && call.type !== 'SubExpression' && !this.isBareHelper(name)) {
      this.add(call.path, isMustache)
    }
    if (NAMING_HELPERS.has(name)) return
    for (const parameter of call.params) this.add(parameter, isMustache && call.params.length === 1)
  }

  private within(scope: Scope, visit: () => void): void {
    this.scopes.push(scope)
    visit()
    this.scopes.pop()
  }

  private add(node: hbs.AST.Node, isPrinted: boolean): void {
    if (!isPath(node) || (node.data && node.parts[0] !== 'root')) return
    const {original: written, data, parts, depth, loc} = node
    const keys = data ? parts.slice(1) : parts
    if (keys.length === 0 || (!data && written.startsWith(keys[0] ?? '') && this.isParameter(keys[0] ?? ''))) return
    // Whether `../` counts a block depends on whether its helper changed the context.
    const reached = this.scopes.slice(-depth - 1).includes('unknown') ? 'unknown' : this.scopes.at(-depth - 1)
    this.uses.push({written, keys, line: loc.start.line, scope: data ? 'top' : (reached ?? 'outside'), isPrinted})
  }
}

/** For a program as Handlebars alone reads it. */
export function listValues(ast: hbs.AST.Program, isBareHelper: (name: string) => boolean = () => false): ValueUse[] {
  const lister = new ValueLister(isBareHelper)
  lister.accept(ast)
  return lister.uses
}
