import {messageOf} from '../../common/errors'
import {LIMITS, MIB} from '../../common/limits'

export const TOO_LARGE = `The output is over the limit of ${LIMITS.renderedBytes / MIB} MiB for one file.`

/** An error that no single call is to blame for. */
export function isOfWholeRender(error: unknown): boolean {
  return isEndless(error) || missingPartialOf(error) !== undefined
}

export function isEndless(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack')
}

export function isTooLong(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('string length')
}

export function missingPartialOf(error: unknown): string | undefined {
  return /^The partial "?(.*?)"? could not be found/.exec(messageOf(error))?.[1]
}
