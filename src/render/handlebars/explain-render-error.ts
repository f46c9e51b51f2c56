import {InputError, messageOf} from '../../common/errors'
import {LIMITS, MIB} from '../../common/limits'
import {unknownName} from '../../common/suggest'
import type {ParsedSource} from './parse-source'

export const TOO_LARGE = `The output is over the limit of ${LIMITS.renderedBytes / MIB} MiB for one file.`

/** An error that no single call is to blame for. */
export function isOfWholeRender(error: unknown): boolean {
  return isEndless(error) || missingPartialOf(error) !== undefined
}

function isEndless(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}

export function isTooLong(error: unknown): boolean {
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
