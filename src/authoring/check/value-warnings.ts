import {SETTINGS_FIELDS} from '../../codebase/settings-schema'
import {type Data, entriesOf, isData, keysAtAnyDepth} from '../../common/data'
import {decode} from '../../common/encoding'
import {nearMiss} from '../../common/suggest'
import type {ValueUse} from '../../render/handlebars/list-values'
import {BARE_VALUES} from '../../render/helpers/classic-helpers'
import {CONTEXT_KEYS} from '../../render/jobs/shared-context'
import type {Template} from '../../template/template'

/** The names that a template's sources can read, as far as its config and the contexts of its scenarios tell. */
export class Vocabulary {
  /** The keys below `general`, `specs` and `names`. */
  readonly below: Record<string, Set<string>>
  readonly words = new Set([...CONTEXT_KEYS, ...Object.keys(SETTINGS_FIELDS), 'length'])
  private readonly topKeys = new Map<string, Set<string>>()
  private readonly seen = new Set<unknown>()

  constructor({config, files}: Template) {
    const specs = entriesOf(config.data.static).flatMap(([, type]) => Object.keys(type?.specs ?? {}))
    this.below = {
      general: new Set([...Object.keys(config.data.general ?? {}), 'json', 'codeDir']),
      specs: new Set(specs),
      names: new Set([
        'singular',
        'singularLowercase',
        'plural',
        'pluralLowercase',
        'component',
        'staticType',
        'parent',
        'source',
      ]),
    }
    keysAtAnyDepth(config.data, this.words)
    // Helpers and the callers of partials make up contexts of their own.
    for (const [file, {bytes}] of files) {
      const pattern = /\.h(?:andlebar|b)s$/.test(file)
        ? /\w+(?==)/g
        : /^(?!standard\/).*\.[cm]?[jt]s$/.test(file) && /\w+/g
      for (const word of (pattern && decode(bytes).text.match(pattern)) || []) this.words.add(word)
    }
  }

  learn(source: string, context: Data): void {
    keysAtAnyDepth(context, this.words, this.seen)
    this.topKeys.set(source, new Set([...(this.topKeys.get(source) ?? []), ...Object.keys(context)]))
    for (const [key, names] of entriesOf(this.below)) {
      for (const name of Object.keys(isData(context[key]) ? context[key] : {})) names.add(name)
    }
  }

  topKeysOf(source: string): ReadonlySet<string> {
    return this.topKeys.get(source) ?? CONTEXT_KEYS
  }
}

const NEVER_IN_AN_ITEM = /^(?:general|nsInfo|appInfo|stackInfo)\./
const OF_GITHUB_ACTIONS = /^(?:env|github|inputs|jobs?|matrix|needs|runner|secrets|steps|strategy|vars)\./

/** Values that would silently be empty. A partial's top is whatever its caller gives it. */
export function valueWarningsOf(
  uses: readonly ValueUse[],
  {file, text}: {file: string; text: string},
  vocabulary: Vocabulary,
): {line: number; message: string}[] {
  const lines = text.split('\n')
  // A value that the source tests may be one that only some settings have.
  const tested = new Set(uses.filter(({isPrinted}) => !isPrinted).map(({keys}) => keys.join('.')))
  const problemOf = ({written, keys, scope, line}: ValueUse): string | undefined => {
    const [first = '', second] = keys
    const isAtTop = scope === 'top' && (!file.startsWith('partials/') || written.startsWith('@'))
    const topKeys = vocabulary.topKeysOf(file)
    const isUnknown = isAtTop ? !topKeys.has(first) : !vocabulary.words.has(first) || OF_GITHUB_ACTIONS.test(written)
    const followsDollar = lines[line - 1]
      ?.split(/\$\{\{\s*/)
      .slice(1)
      .some((rest) => rest.startsWith(written))
    if (isUnknown && followsDollar) {
      return `Handlebars prints nothing for \${{ ${written} }}. To keep it as text, write $\\{{ ${written} }}.`
    }
    if (BARE_VALUES.has(written)) return undefined

    const empty = `"${written}" has no value`
    if (scope === 'outside' && !file.startsWith('partials/')) return `${empty}: it has one ../ too many.`
    if (scope === 'item' && NEVER_IN_AN_ITEM.test(written)) return `${empty} inside this block. Write @root.${written}.`
    if (isAtTop && isUnknown) {
      const holder = entriesOf(vocabulary.below).find(([key, names]) => topKeys.has(key) && names.has(first))?.[0]
      const guess = holder ? `${holder}.${written}` : nearMiss(first, [...topKeys])
      return `${empty} in this file.${guess ? ` Did you mean "${guess}"?` : ' To write {{ as text, put a backslash before it.'}`
    }
    const siblings = scope !== 'unknown' && Object.hasOwn(vocabulary.below, first) ? vocabulary.below[first] : undefined
    if (siblings && second !== undefined && !siblings.has(second)) {
      const guess = nearMiss(second, [...siblings])
      if (guess) return `${empty}. Did you mean "${first}.${guess}"?`
      const isSure = scope === 'top' && !tested.has(keys.join('.'))
      return isSure ? `${empty}: no spec and no sample settings have "${second}".` : undefined
    }
    const stray = second === 'json' ? undefined : keys.find((key) => key.length > 4 && !vocabulary.words.has(key))
    const guess = stray && nearMiss(stray, [...vocabulary.words])
    return guess && stray ? `${empty}. Did you mean "${guess}" for "${stray}"?` : undefined
  }
  return uses.flatMap((use) => {
    const message = problemOf(use)
    return message ? {line: use.line, message} : []
  })
}
