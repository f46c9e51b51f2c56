import {runInThisContext} from 'node:vm'
import type Handlebars from 'handlebars'
import {once} from '../../common/data'
import {printed} from '../helpers/builtin-helpers'
import {CALL_CLASSIC, CHECK_PRINTED} from '../helpers/register-helpers'

interface Specification {
  main: (container: {escapeExpression: unknown}, ...rest: unknown[]) => string
}

type Link = (specification: Specification, environment: object) => Handlebars.TemplateDelegate

/** Compiles as `handlebars.compile` does, but for the changes below. */
export function createCompiler(
  handlebars: typeof Handlebars,
  partialTexts: readonly string[],
  escape: (value: unknown) => string,
): (text: string, ast: hbs.AST.Program) => Handlebars.TemplateDelegate {
  // Handlebars wraps every helper for each file. Showing it only those that the sources name saves time in a large code base.
  const named: Record<string, unknown> = {}
  const admitHelpers = (text: string): void => {
    for (const [name, helper] of Object.entries(handlebars.helpers)) if (text.includes(name)) named[name] = helper
  }
  for (const text of [`blockHelperMissing helperMissing ${CALL_CLASSIC} ${CHECK_PRINTED}`, ...partialTexts]) {
    admitHelpers(text)
  }
  const environment = Object.create(handlebars, {helpers: {value: named}}) as object

  return (text, ast) => {
    admitHelpers(text)
    const delegate = once(() => {
      const specification = runInThisContext(`(${printed(handlebars.precompile(ast))})`) as Specification
      const {main} = specification
      // There is no option for the escape function, but a compiled program takes it from its container.
      specification.main = (container, ...rest) => main(Object.assign(container, {escapeExpression: escape}), ...rest)
      return (handlebars.VM as unknown as {template: Link}).template(specification, environment)
    })
    return (context, options) => delegate()(context, options)
  }
}
