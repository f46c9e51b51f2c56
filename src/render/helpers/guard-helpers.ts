import Handlebars from 'handlebars'
import {isList} from '../../common/data'
import {InputError, messageOf, type Place} from '../../common/errors'
import {LIMITS} from '../../common/limits'
import {type CallOptions, type Helper, optionsOf, placeOf, printed} from './builtin-helpers'
import {refusalIn} from './remark-helpers'
import {isOfWholeRender, isTooLong, TOO_LARGE} from './render-failures'

export type Warn = (message: string, place: Place) => void

const FLOW_HELPERS = ['each', 'if', 'unless', 'with']

/** The mark that JavaScript leaves where an object was taken for text. */
export const OBJECT_AS_TEXT = /\[object (?:Object|Promise)\]/

/** Makes an error thrown in a helper name the place of the call. */
function located(name: string, helper: Helper): Helper {
  return function (...args) {
    try {
      return helper.apply(this, args)
    } catch (error) {
      const place = placeOf(optionsOf(args))
      if (!place.file || error instanceof InputError || isOfWholeRender(error)) throw error
      const message = isTooLong(error) ? TOO_LARGE : `{{${name}}} failed: ${messageOf(error)}`
      throw refusalIn(error, place) ?? new InputError(message, place)
    }
  }
}

/** Turns the results of a helper that nobody can have meant into errors. `warn` is for the template's own. */
export function guarded(name: string, helper: Helper, warn?: Warn): Helper {
  if (!warn && FLOW_HELPERS.includes(name)) return located(name, name === 'each' ? limited(helper) : helper)
  return located(name, function (...args) {
    const options = optionsOf(args)
    const body = options.fn && watchBody(options)
    const result = helper.apply(this, args)
    if (result instanceof Promise) {
      result.catch(() => undefined)
      throw new Error('it is async, and Handlebars cannot wait. Return the value itself.')
    }
    if (tookObjectForText(result, args)) throw new Error('it needs text, but got a mapping. Name one of its keys.')
    if (!body || body.isUsed || (isList(args[0]) && args[0].length === 0)) return result
    // A test that was written for use inside {{#if}}.
    if (typeof result === 'boolean') return (result ? options.fn : options.inverse)?.(this)
    const problem = `takes no block, so its body would be dropped. Write {{${name} ...}}, or {{#if (${name} ...)}}.`
    const mayUseBody = /fn|inverse|options/.test(String(helper))
    if (!warn && (printed(result) !== '' || !mayUseBody)) throw new Error(`it ${problem}`)
    if (warn && !mayUseBody) warn(`The helper "${name}" ${problem}`, placeOf(options))
    return result
  })
}

function watchBody(options: CallOptions): {isUsed: boolean} {
  const body = {isUsed: false}
  for (const branch of ['fn', 'inverse'] as const) {
    const render = options[branch]
    const watched: Handlebars.TemplateDelegate = (...args) => {
      body.isUsed = true
      return render?.(...args) ?? ''
    }
    options[branch] = Object.assign(watched, render)
  }
  return body
}

function tookObjectForText(result: unknown, args: readonly unknown[]): boolean {
  const isText = typeof result === 'string' || result instanceof Handlebars.SafeString
  // The last argument is Handlebars' own.
  const gotObject = args.some((value, index) => typeof value === 'object' && index < args.length - 1)
  if (!isText || !gotObject || optionsOf(args).fn || !OBJECT_AS_TEXT.test(printed(result))) return false
  // Somebody's text may hold those very words.
  return !OBJECT_AS_TEXT.test(JSON.stringify(args.slice(0, -1)))
}

/** Nested loops could fill the memory long before their file is finished and measured. */
function limited(each: Helper): Helper {
  return function (...args) {
    const options = optionsOf(args)
    const renderItem = options.fn
    let length = 0
    options.fn &&= (context, runtimeOptions) => {
      const output = renderItem?.(context, runtimeOptions) ?? ''
      length += output.length
      if (length > LIMITS.renderedBytes) throw new RangeError('Invalid string length')
      return output
    }
    return each.apply(this, args)
  }
}

/** Fails where its argument cannot be printed. */
export function checkPrinted(...args: unknown[]): unknown {
  const [value] = args
  if (Number.isNaN(value)) {
    throw new InputError(
      'This is not a number, and would be printed as "NaN". Check its arguments.',
      placeOf(optionsOf(args)),
    )
  }
  if (typeof value !== 'object' || value instanceof Handlebars.SafeString || !OBJECT_AS_TEXT.test(printed(value))) {
    return value
  }
  if (OBJECT_AS_TEXT.test(JSON.stringify(value))) return value
  const message = 'This is a mapping, and would be printed as "[object Object]". Name one of its keys, or use json.'
  throw new InputError(message, placeOf(optionsOf(args)))
}
