import {asText, type Data, type DataPath, isData, isList, isScalar} from '../../common/data'
import {messageOf} from '../../common/errors'
import {counted} from '../../common/names'
import {listNames} from '../../common/suggest'
import {errorAt, type YamlFile} from '../../yaml/read-yaml'
import {conditionOf, type Condition} from '../condition'
import type {Spec} from '../config-schema'

export interface Choice {
  value: unknown
  label: string
  /** It is offered only if this holds. */
  condition?: Condition
}

export function isListType({type}: Spec): boolean {
  return type === 'string[]' || type === 'list'
}

/** Where an answer may itself be a mapping, only `{value, label}` is no answer. */
export function isLabelled(choice: unknown, {type, contents}: Spec): choice is Data {
  const takesMappings = type === 'any' || type === 'set' || Boolean(contents)
  return isData(choice) && 'value' in choice && (!takesMappings || 'label' in choice)
}

/** `path` is where the config has the spec. */
export function choicesOf(spec: Spec, path: DataPath = []): Choice[] | undefined {
  const key = spec.choices ? 'choices' : 'options'
  if (!spec[key]?.length) return undefined
  return spec[key].map((choice, index) =>
    isLabelled(choice, spec)
      ? {
          value: choice.value,
          label: asText(choice.label ?? choice.value),
          condition: conditionOf(choice, [...path, key, index]),
        }
      : {value: choice, label: asText(choice)},
  )
}

/** Whether other answers decide if it is asked at all. */
export function isConditional(spec: Spec): boolean {
  return conditionOf(spec, []) !== undefined || (choicesOf(spec)?.every(({condition}) => condition) ?? false)
}

/** The spec's pattern, or why it is none. */
function patternOf({pattern}: Spec): RegExp | string | undefined {
  if (typeof pattern !== 'string') return undefined
  try {
    // Only these escapes need the flag, which refuses harmless others such as \\-.
    return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? 'u' : '')
  } catch (error) {
    return `the template's pattern cannot be used (${messageOf(error)})`
  }
}

/** `path` is where the config has the spec. */
export function checkPattern(spec: Spec, config: YamlFile<unknown>, path: DataPath): void {
  const pattern = patternOf(spec)
  if (typeof pattern === 'string') {
    throw errorAt(config, [...path, 'pattern'], `${path.join('.')}: ${pattern}. Correct it.`)
  }
}

/** How a value of the right type goes against `choices`, `pattern`, `min` or `max`, if it does. */
export function problemWithLimits(value: unknown, spec: Spec): string | undefined {
  const items = isList(value) ? value : [value]
  const allowed = choicesOf(spec)?.map((choice) => asText(choice.value))
  const unlisted = allowed && items.find((item) => !allowed.includes(asText(item)))
  if (allowed && unlisted !== undefined) {
    return `"${asText(unlisted)}" is not one of ${listNames(asText(unlisted), allowed)}`
  }

  const pattern = patternOf(spec)
  if (typeof pattern === 'string') return pattern
  const unmatched = pattern && items.find((item) => isScalar(item) && !pattern.test(String(item)))
  const hint = typeof spec.hint === 'string' ? spec.hint.trim().replace(/\.$/, '') : undefined
  if (unmatched !== undefined) {
    return `"${asText(unmatched)}" ${hint ? `is not allowed: ${hint}` : `does not match ${asText(spec.pattern)}`}`
  }
  const problem = problemWithSize(value, spec)
  return problem && hint ? `${problem}: ${hint}` : problem
}

function problemWithSize(value: unknown, {min, max}: Spec): string | undefined {
  const size = typeof value === 'string' ? [...value].length : isList(value) ? value.length : value
  if (typeof size !== 'number') return undefined
  const unit = typeof value === 'string' ? 'character' : 'item'
  const beyond = (word: string, limit: number): string =>
    typeof value === 'number'
      ? `${value} is ${word} than ${limit}`
      : `${JSON.stringify(value)} has ${word.replace('less', 'fewer')} than ${counted(limit, unit)}`
  if (typeof min === 'number' && size < min) return beyond('less', min)
  return typeof max === 'number' && size > max ? beyond('more', max) : undefined
}
