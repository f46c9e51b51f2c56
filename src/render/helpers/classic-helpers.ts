/* eslint-disable @typescript-eslint/no-require-imports -- Rendering is synchronous, and few templates need these. */
import type MarkdownIt from 'markdown-it'
import {isData, isList, once, own} from '../../common/data'
import {type Helper, optionsOf, printed} from './builtin-helpers'

// geenee's last engine offered handlebars-helpers 0.10. They come from its fork, but for those that the fork dropped
// or changed.

type Group = Record<string, Helper>

/** These count as code for `--trust`. */
export const FILE_READERS = new Set(['embed', 'md', 'read', 'readdir'])

/** What these give depends on more than the template and the settings. */
export const UNSTEADY = new Set([...FILE_READERS, 'absolute', 'date', 'moment', 'random', 'resolve', 'year'])

/** Those that make sense with no argument. */
export const BARE_VALUES = new Set(['date', 'moment', 'year'])
export const BARE_BLOCKS = new Set(['downcase', 'lowercase', 'markdown', 'noop', 'raw', 'upcase', 'uppercase'])

export const LOGGERS = new Set(['_debug', 'bold', 'danger', 'error', 'info', 'ok', 'success', 'warn', 'warning'])

const NOT_IN_THE_ORIGINAL = ['lorem', 'uuid']
/** Those that take a path into the data, and the argument from which on they do. */
const PATH_ARGUMENTS = {filter: 2, get: 0, getObject: 0, i18n: 0, option: 0, pick: 0, pluck: 1, sortBy: 1, withSort: 1}
const INHERITED = /constructor|prototype|__proto__|__(?:define|lookup)/

const markdownIt = once(() => new (require('markdown-it') as typeof MarkdownIt)({html: true, breaks: true}))

function alias(group: Group, name: string): Helper {
  return (...args) => group[name]?.(...args)
}

function restored(fork: Group): Group {
  const date: Helper = function (...args) {
    return Reflect.apply(require('helper-date') as Helper, this, args)
  }
  return {
    _inspect: (value) =>
      `<div class="highlight highlight-json">\n<pre><code>\n${JSON.stringify(value, undefined, 2)}</code></pre></div>`,
    before: (list, count) => (isList(list) ? list.slice(0, -Number(count)) : ''),
    date,
    markdown(...args) {
      return markdownIt().render(optionsOf(args).fn?.(this) ?? (args.length > 1 ? printed(args[0]) : ''))
    },
    md: (...args) => markdownIt().render(printed(fork.read?.(...args))),
    mm: alias(fork, 'match'),
    moment: date,
    raw(...args) {
      return optionsOf(args).fn?.(this)
    },
    times: alias(fork, 'multiply'),
    typeOf: (value) => (value === null ? 'null' : isList(value) ? 'array' : typeof value),
    url_decode: alias(fork, 'decodeURI'),
    url_encode: alias(fork, 'encodeURI'),
    year: (pattern) => String(new Date().getFullYear()).slice(/^yy$/i.test(String(pattern)) ? 2 : 0),
  }
}

/** Some sort or extend their argument in place, which would change every file that is rendered later. */
function copyFor(name: string, value: unknown): unknown {
  if (isList(value)) return value.map((item) => (name === 'forEach' && isData(item) ? {...item} : item))
  return name === 'merge' && isData(value) && !('hash' in value && 'loc' in value) ? {...value} : value
}

function contained(name: string, helper: Helper): Helper {
  return function (...args) {
    // Through a prototype, a template with no code could reach `Function`, and so run some.
    const position = own(PATH_ARGUMENTS, name)
    const paths =
      position === undefined ? [] : [...args.slice(position, -1), ...Object.values(optionsOf(args).hash ?? {})]
    const inherited = paths.map(printed).find((path) => INHERITED.test(path))
    if (inherited !== undefined) throw new Error(`"${inherited}" is not a key of the data.`)
    return helper.apply(
      this,
      args.map((value) => copyFor(name, value)),
    )
  }
}

export const classicHelpers = once((): ReadonlyMap<string, Helper> => {
  const groups = Object.values(require('@budibase/handlebars-helpers/lib/index.js') as Record<string, Group>)
  const fork = Object.assign({}, ...groups, require('@budibase/handlebars-helpers/lib/fs.js')) as Group
  const all = Object.entries({...fork, ...restored(fork)}).filter(([name]) => !NOT_IN_THE_ORIGINAL.includes(name))
  return new Map(all.map(([name, helper]) => [name, contained(name, helper)]))
})
