import type {SettingsFile} from '../../codebase/load-code-base'
import {isList, once, type Data, type DataPath} from '../../common/data'
import {configStringsOf} from '../../render/handlebars/config-strings'
import {createRenderer} from '../../render/handlebars/create-renderer'
import {
  contextOfQuestions,
  hasConditionalChoices,
  offeredChoices,
  problemWithChoice,
  type SpecInContext,
} from '../../render/questions/computed-specs'
import {conditionOf} from '../../template/condition'
import type {Spec} from '../../template/config-schema'
import {loadHelpers} from '../../template/load-helpers'
import {readAnswers} from '../../template/specs/read-by-spec'
import {checkValue, defaultOf, descriptionOf} from '../../template/specs/specs'
import type {Substitutions} from '../../template/substitute'
import type {Template} from '../../template/template'
import {errorAt} from '../../yaml/read-yaml'
import type {Question} from '../host'

/** A spec, where the config has it, and the settings so far. `more` is what an instance adds to the context. */
export interface SpecAt {
  spec: Spec
  path: DataPath
  settings: SettingsFile
  more?: Data
}

/** What a spec says once the other answers are known. */
export interface SpecReader {
  /** Whether its `when` holds. */
  applies: (at: SpecAt) => Promise<boolean>
  /** It has only the choices that are offered. Nothing if none is. */
  question: (at: SpecAt, substitutions: Substitutions) => Promise<Question | undefined>
  /** Why one of its choices is not accepted, if it is not. */
  refusal: (value: unknown, at: SpecAt) => Promise<string | undefined>
}

/** The template's helpers are loaded only for the first spec that has Handlebars. */
export function specReaderFor(template: Template): SpecReader {
  const config = template.config.data
  const strings = once(async () => configStringsOf(await createRenderer(template, loadHelpers)))
  const inContext = async ({spec, path, settings, more}: SpecAt): Promise<SpecInContext> => ({
    spec,
    path,
    strings: await strings(),
    context: {...contextOfQuestions(readAnswers(settings, config).settings.data, config), ...more},
  })
  const refusal: SpecReader['refusal'] = async (value, at) =>
    hasConditionalChoices(at.spec) ? problemWithChoice(value, await inContext(at)) : undefined

  const computedDefault = async (at: SpecAt): Promise<{value?: unknown; problem?: string}> => {
    if (typeof at.spec.defaultFrom !== 'string') return {}
    const {spec, path, context} = await inContext(at)
    const text = (await strings()).render(at.spec.defaultFrom, [...path, 'defaultFrom'], context)
    return text === '' ? {} : checkValue(text, spec)
  }
  const offeredOf = async (fallback: unknown, at: SpecAt): Promise<unknown> => {
    const offered: unknown[] = []
    for (const item of isList(fallback) ? fallback : [fallback]) if (!(await refusal(item, at))) offered.push(item)
    return isList(fallback) ? offered : offered[0]
  }

  return {
    refusal,
    async applies(at) {
      const condition = conditionOf(at.spec, at.path)
      return !condition || (await strings()).holds(condition, (await inContext(at)).context)
    },
    async question(at, substitutions) {
      const {spec, path} = at
      const choices = hasConditionalChoices(spec) ? offeredChoices(await inContext(at)) : undefined
      if (choices?.length === 0) return undefined
      const {value, problem} = await computedDefault(at)
      return {
        name: String(path.at(-1)),
        spec: choices
          ? {
              ...spec,
              choices: choices.map(({value, label, condition}) => ({value, label, when: condition?.expression})),
            }
          : spec,
        default: problem ? undefined : await offeredOf(value ?? defaultOf(spec, substitutions), at),
        description: descriptionOf(spec, substitutions),
        unfitDefault:
          problem === undefined
            ? undefined
            : errorAt(
                template.config,
                [...path, 'defaultFrom'],
                `The default for ${String(path.at(-1))} does not fit: ${problem}. Give an answer with --set ${String(path.at(-1))}=VALUE.`,
              ),
      }
    },
  }
}
