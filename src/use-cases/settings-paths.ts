import {type Settings, SETTINGS_FIELDS} from '../codebase/settings-schema'
import {type DataPath, isData, isList, own, valueAt, withValueAt} from '../common/data'
import {InputError} from '../common/errors'
import {nearest} from '../common/suggest'
import type {Config, Spec} from '../template/config-schema'
import {checkValue} from '../template/specs/specs'
import type {YamlEdit} from '../yaml/edit-yaml'
import type {Draft} from './change-settings'

/** Splits a dotted path. A key that ns.yml has is taken whole, dots and all. */
function resolveKeys(dotted: string, data: unknown): DataPath {
  const steps = dotted.split('.')
  if (steps.includes('')) throw new InputError(`"${dotted}" is not a path. Write it like general.title.`)
  const path: string[] = []
  while (steps.length > 0) {
    const holder = valueAt(data, path) ?? {}
    if (!isData(holder) && !isList(holder)) {
      throw new InputError(`${path.join('.')} is a single value, and has no keys. Unset it first.`)
    }
    const length =
      steps.findLastIndex((_, index) => valueAt(holder, [steps.slice(0, index + 1).join('.')]) !== undefined) + 1
    const key = steps.splice(0, length || 1).join('.')
    if (isList(holder) && !(/^\d+$/.test(key) && Number(key) <= holder.length)) {
      throw new InputError(
        `${path.join('.')} is a list, so the next step is a number from 0 to ${holder.length}, not "${key}".`,
      )
    }
    path.push(key)
  }
  return path
}

/** The config's spec for a path of ns.yml, where it has one. */
function specAt(config: Config, path: DataPath): Spec | undefined {
  const [root, type = '', , part, ...inSpecs] = path.map(String)
  if (root === 'static' && part === 'slug') return {type: 'string', required: true}
  const [contents, steps] =
    root === 'general' ? [config.general, path.slice(1)] : [own(config.static, type)?.specs, inSpecs]
  if (!contents || steps.length === 0 || (root !== 'general' && (root !== 'static' || part !== 'specs'))) {
    return undefined
  }
  return steps.reduce<Spec | undefined>(
    (spec, step) => {
      if (spec?.type === 'list') return {...spec, type: spec.contents ? 'set' : 'any', min: undefined, max: undefined}
      if (spec?.type === 'string[]') return {...spec, type: 'string', min: undefined, max: undefined}
      return own(spec?.contents, String(step)) ?? undefined
    },
    {contents},
  )
}

/** The lists of ns.yml itself. An `allow` with other words is somebody's own. */
function listSpecFor(key: string, text: string): Spec | undefined {
  const takesList =
    key === 'allow' ? /^(?:(?:edited|extra|missing|rewritten)[, ]*)+$/.test(text) : /^(?:allowEdits|ignore)$/.test(key)
  return takesList && text !== 'null' ? {type: 'string[]'} : undefined
}

/** Where the template has specs, a key without one is often a slip. */
function warnOfNoSpec(config: Config, path: DataPath): string | undefined {
  const [root, type = '', , part] = path.map(String)
  const top = root === 'general' ? 1 : root === 'static' && part === 'specs' ? 4 : undefined
  const knownAt = (depth: number): string[] | undefined => {
    if (depth === 0) return Object.keys(SETTINGS_FIELDS)
    if (root === 'static' && depth === 3) return ['slug', 'specs', 'renamedFrom']
    if (depth === top) return Object.keys((root === 'general' ? config.general : own(config.static, type)?.specs) ?? {})
    const holder = specAt(config, path.slice(0, depth))
    return holder?.contents && holder.type !== 'list' ? Object.keys(holder.contents) : undefined
  }
  const depth = path.findIndex((step, at) => knownAt(at)?.includes(String(step)) === false)
  if (depth < 0) return undefined
  const guess = nearest(String(path[depth]), knownAt(depth) ?? [])
  const hint =
    guess === undefined ? '' : ` The nearest key that has one is ${[...path.slice(0, depth), guess].join('.')}.`
  return `${path.slice(0, depth + 1).join('.')} was set, but has no spec.${hint}`
}

/** `--set` and `--unset`. */
export async function editByFlags(
  draft: Draft,
  set: readonly [string, string][],
  unset: readonly string[],
): Promise<void> {
  const edits = editsFromFlags(draft, set, unset)
  await draft.edit(edits)
  for (const {path} of edits.slice(0, set.length)) {
    if (!(await draft.applies(path))) {
      draft.notices.push({message: `${path.join('.')} was set, but its "when" does not hold for these settings.`})
    }
  }
}

/** A question's name alone stands for its answer, unless ns.yml has that key, or gives it a meaning. */
function withSection(dotted: string, config: Config, settings: Settings): string {
  const [first = ''] = dotted.split('.')
  const isTaken = Object.hasOwn(SETTINGS_FIELDS, first) || Object.hasOwn(settings, first)
  return !isTaken && own(config.general, first) !== undefined ? `general.${dotted}` : dotted
}

function editsFromFlags(
  {template, settings, notices}: Draft,
  set: readonly [string, string][],
  unset: readonly string[],
): YamlEdit[] {
  const whole = (dotted: string): string => withSection(dotted, template.config.data, settings.data)
  const removals = unset.map((dotted) => {
    const path = resolveKeys(whole(dotted), settings.data)
    if (valueAt(settings.data, path) === undefined) {
      throw new InputError(`--unset ${dotted}: there is no such key.`, {file: settings.file})
    }
    return {path, value: undefined}
  })
  let data: unknown = settings.data
  const additions = set.map(([dotted, text]) => {
    const resolved = resolveKeys(whole(dotted), data)
    if (whole(dotted) !== dotted) {
      notices.push({message: `${dotted} is one of the template's questions, so it was saved as ${whole(dotted)}.`})
    }
    // The first item of a list that ns.yml lacks makes a list, not a key named 0.
    const list = resolved.findIndex(
      (step, depth) =>
        step === '0' && /list|\[\]/.test(specAt(template.config.data, resolved.slice(0, depth))?.type ?? ''),
    )
    const isTextNow = typeof valueAt(data, resolved) === 'string'
    const spec = specAt(template.config.data, resolved) ?? (isTextNow ? undefined : listSpecFor(dotted, text))
    const {value, problem} =
      !spec && !isTextNow && text === 'null'
        ? {value: null}
        : checkValue(text, spec ?? {type: isTextNow ? 'string' : 'any'})
    if (problem !== undefined) throw new InputError(`--set ${dotted}: ${problem}.`)
    const warning = spec ? undefined : warnOfNoSpec(template.config.data, resolved)
    if (warning) notices.push({message: warning})
    const startsList = list >= 0 && !isList(valueAt(data, resolved.slice(0, list)))
    const edit = startsList
      ? {path: resolved.slice(0, list), value: [withValueAt(undefined, resolved.slice(list + 1), value)]}
      : {path: resolved, value}
    data = withValueAt(data, edit.path, edit.value)
    return edit
  })
  // Later items of a list go first, so that each index means what it did when it was typed.
  removals.sort((a, b) => b.path.join('.').localeCompare(a.path.join('.'), 'en', {numeric: true}))
  return [...additions, ...removals]
}
