import Handlebars from 'handlebars'

export type Call = hbs.AST.BlockStatement | hbs.AST.MustacheStatement | hbs.AST.SubExpression

export function nameOf(node: hbs.AST.Node | undefined): string {
  return node && 'original' in node ? String(node.original) : ''
}

export function isPath(node: hbs.AST.Node | undefined): node is hbs.AST.PathExpression {
  return node?.type === 'PathExpression'
}

export function hasArguments({params, hash}: Call): boolean {
  return params.length > 0 || Boolean(hash)
}

/** Visits each mustache, block and subexpression, and knows the block parameters around it. */
export abstract class CallVisitor extends Handlebars.Visitor {
  private readonly parameters: string[][] = []

  protected abstract visitCall(call: Call): void

  protected isParameter(name: string): boolean {
    return this.parameters.some((names) => names.includes(name))
  }

  /** The helper that a call would mean, if there is one of that name. */
  protected helperNameOf({path}: Call): string | undefined {
    const name = nameOf(path)
    const isSimple = !isPath(path) || (path.parts.length === 1 && name === path.parts[0])
    return isSimple && !this.isParameter(name) ? name : undefined
  }

  override Program(node: hbs.AST.Program): void {
    this.parameters.push(node.blockParams ?? [])
    super.Program(node)
    this.parameters.pop()
  }

  override MustacheStatement(node: hbs.AST.MustacheStatement): void {
    this.visitCall(node)
    super.MustacheStatement(node)
  }

  override BlockStatement(node: hbs.AST.BlockStatement): void {
    this.visitCall(node)
    super.BlockStatement(node)
  }

  override SubExpression(node: hbs.AST.SubExpression): void {
    this.visitCall(node)
    super.SubExpression(node)
  }
}
