import Handlebars from 'handlebars'
import justHelpers from 'just-handlebars-helpers'
import {type Data, entriesOf, isData, keysAtAnyDepth, own} from '../../common/data'
import {InputError} from '../../common/errors'
import {nearMiss} from '../../common/suggest'
import type {HelperLoader} from '../../template/load-helpers'
import {labelOf, type Template} from '../../template/template'
import {CONTEXT_KEYS} from '../jobs/shared-context'
import {builtinHelpers, type Helper, optionsOf, placeOf, printed, type Target} from './builtin-helpers'
import {BARE_BLOCKS, BARE_VALUES, classicHelpers, LOGGERS} from './classic-helpers'
import {guarded, OBJECT_AS_TEXT, type Warn} from './guard-helpers'

/** Calls the helper that its first argument names. The classic ones are never registered, and so hide no value. */
export const CALL_CLASSIC = 'ns:classic'
/** Fails where its argument cannot be printed. */
export const CHECK_PRINTED = 'ns:printed'

export const CORE_HELPERS = new Set(Object.keys(Handlebars.create().helpers))

export interface Helpers {
  isOwn: (name: string) => boolean
  isRegistered: (name: string) => boolean
  /** This loads the classic helpers. */
  allNames: () => string[]
}

interface Setting {
  template: Template
  loadHelpers: HelperLoader
  target: () => Target
  warn: Warn
}

export async function registerHelpers(handlebars: typeof Handlebars, setting: Setting): Promise<Helpers> {
  const {template, loadHelpers, target, warn} = setting
  justHelpers.registerHelpers(handlebars)
  handlebars.registerHelper(builtinHelpers(target))
  const builtin = {...handlebars.helpers} as Record<string, Helper>
  // Helpers get this instance as the module, may import it in any style, and may register more on it.
  const asModule = Object.assign(handlebars, {default: handlebars, create: () => Handlebars.create()})
  handlebars.registerHelper(Object.fromEntries(await loadHelpers(template, asModule)))
  const registered = {...handlebars.helpers} as Record<string, Helper>
  const isOwn = (name: string): boolean => own(registered, name) !== own(builtin, name)
  const allNames = (): string[] => [
    ...new Set([...Object.keys(registered).filter((name) => !name.endsWith('Missing')), ...classicHelpers().keys()]),
    ...LOGGERS,
  ]

  const callClassic: Helper = function (given, ...args) {
    const [name, options] = [printed(given), optionsOf(args)]
    const helper = classicHelpers().get(name) ?? own(builtin, name) ?? (isData(this) ? own(this, name) : undefined)
    if (typeof helper === 'function') return guarded(name, helper as Helper).apply(this, args)
    if (LOGGERS.has(name)) return warn(args.slice(0, -1).map(printed).join(' '), placeOf(options))
    if (isOwn('helperMissing')) return registered.helperMissing?.apply(this, args.with(-1, {...options, name}))
    throw new InputError(unknownHelper(name, allNames()), placeOf(options))
  }

  for (const [name, helper] of entriesOf(registered)) {
    if (!name.endsWith('Missing')) {
      handlebars.registerHelper(name, guarded(name, helper, isOwn(name) ? warn : undefined))
    }
  }
  const fallbacks = entriesOf(bareNameFallbacks(builtin, callClassic, setting)).filter(([name]) => !isOwn(name))
  handlebars.registerHelper({
    ...Object.fromEntries(fallbacks),
    [CALL_CLASSIC]: callClassic,
    [CHECK_PRINTED]: checkPrinted,
  })
  return {isOwn, isRegistered: (name) => Object.hasOwn(registered, name), allNames}
}

export function unknownHelper(name: string, known: readonly string[]): string {
  const guess = /^[\w-]+$/.test(name) && nearMiss(name, known)
  const hint = guess
    ? `Did you mean "${guess}"?`
    : 'Put one in helpers/; or, to write {{ as text, put a backslash before it.'
  return `Unknown helper "${name}". ${hint}`
}

function checkPrinted(...args: unknown[]): unknown {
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

/** What becomes of `{{name}}` and `{{#name}}` where neither a registered helper nor the context has that name. */
function bareNameFallbacks(
  builtin: Record<string, Helper>,
  callClassic: Helper,
  {template, warn}: Setting,
): Record<string, Helper> {
  const keysBySettings = new Map<unknown, Set<string>>()
  const isKnown = (name: string, {nsInfo}: Data): boolean => {
    const keys = keysBySettings.get(nsInfo) ?? keysAtAnyDepth([nsInfo, template.config.data])
    keysBySettings.set(nsInfo, keys)
    return CONTEXT_KEYS.has(name) || keys.has(name)
  }
  const isUnknownHere = (context: unknown, name: string, root: unknown): boolean =>
    /^[\w-]+$/.test(name) && !Object.hasOwn(Object(context) as object, name) && !isKnown(name, isData(root) ? root : {})

  return {
    helperMissing(...args) {
      const {name, fn, data} = optionsOf(args)
      // Only a name that the reader of the source has seen may reach a classic helper: trust goes by those.
      if (args.length > 1) throw new InputError(unknownHelper(name, []), placeOf(optionsOf(args)))
      const isHelper = !fn && BARE_VALUES.has(name) && isUnknownHere(this, name, data?.root)
      return isHelper ? callClassic.call(this, name, ...args) : undefined
    },
    blockHelperMissing(value, ...args) {
      const options = optionsOf(args)
      const [name, place] = [options.name.replace(/^this\./, ''), placeOf(options)]
      const hasBody = options.fn !== (Handlebars.VM as unknown as {noop: unknown}).noop
      if (value === undefined && hasBody && isUnknownHere(this, name, options.data?.root)) {
        if (BARE_BLOCKS.has(name)) return callClassic.call(this, name, options)
        const message = `"${name}" is neither a helper nor a value, so the body of its block is dropped. Correct the name, or write {{#if ${name}}}.`
        // Below the top level and in a partial, it may be a key that other settings have.
        const isSure = this === options.data?.root && !place.file?.startsWith(labelOf(template, 'partials/'))
        if (isSure) throw new InputError(message.replace('is dropped', 'would be dropped'), place)
        warn(message, place)
      }
      return builtin.blockHelperMissing?.call(this, value, options)
    },
  }
}
