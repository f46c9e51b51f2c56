import type Handlebars from 'handlebars'
import {InputError, messageOf} from '../../common/errors'
import {LIMITS, MIB} from '../../common/limits'
import {unknownName} from '../../common/suggest'
import type {ParsedSource} from './parse-source'

export const TOO_LARGE = `The output is over the limit of ${LIMITS.renderedBytes / MIB} MiB for one file.`

/** Makes an error thrown in any helper name the place of the call. */
export function locateHelperErrors(handlebars: typeof Handlebars): void {
  for (const [name, helper] of Object.entries(handlebars.helpers)) {
    handlebars.registerHelper(name, function (this: unknown, ...args: unknown[]): unknown {
      try {
        if (name === 'each') limitOutput(args.at(-1) as Handlebars.HelperOptions)
        return Reflect.apply(helper, this, args)
      } catch (error) {
        const {loc, name: called = name} = (args.at(-1) ?? {}) as {loc?: hbs.AST.SourceLocation; name?: string}
        if (!loc?.source || error instanceof InputError || isEndless(error) || missingPartialOf(error)) throw error
        const known = Object.keys(handlebars.helpers).filter((other) => !other.endsWith('Missing'))
        const message =
          name === 'helperMissing' ? unknownName('helper', called, known) : `{{${name}}} failed: ${messageOf(error)}`
        throw new InputError(isTooLong(error) ? TOO_LARGE : message, {file: loc.source, line: loc.start.line})
      }
    })
  }
}

/** Nested loops could fill the memory long before their file is finished and measured. */
function limitOutput(options: Handlebars.HelperOptions): void {
  const {fn: renderItem} = options
  let length = 0
  options.fn = (context, runtimeOptions) => {
    const output = renderItem(context, runtimeOptions)
    length += output.length
    if (length > LIMITS.renderedBytes) throw new RangeError('Invalid string length')
    return output
  }
}

function isEndless(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}

function isTooLong(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('string length')
}

function missingPartialOf(error: unknown): string | undefined {
  return /^The partial "?(.*?)"? could not be found/.exec(messageOf(error))?.[1]
}

export function explainRenderError(
  error: unknown,
  file: string,
  parsed: ParsedSource,
  partials: ReadonlyMap<string, string>,
): InputError {
  if (error instanceof InputError) return error
  if (isEndless(error)) {
    const message = `A partial or helper includes itself without end (the limit is ${LIMITS.partialDepth} levels). Give it a condition that stops it.`
    return new InputError(message, {file, line: parsed.partials[0]?.line})
  }
  const missing = missingPartialOf(error)
  if (missing === undefined) return new InputError(isTooLong(error) ? TOO_LARGE : messageOf(error), {file})
  const line = parsed.partials.find(({name}) => name === missing)?.line
  return new InputError(unknownName('partial', missing, partials.keys()), {file, line})
}
