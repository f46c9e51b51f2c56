import {InputError, messageOf} from '../../common/errors'
import {LIMITS} from '../../common/limits'
import {unknownName} from '../../common/suggest'
import {isEndless, isTooLong, missingPartialOf, TOO_LARGE} from '../helpers/render-failures'
import type {ParsedSource} from './parse-source'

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
