// The parts of a spec that follow other answers: the `when` of a choice, and `defaultFrom`.
import type {Settings} from '../../codebase/settings-schema'
import {asText, entriesOf, isList, own, type Data, type DataPath} from '../../common/data'
import type {Config, Spec} from '../../template/config-schema'
import {choicesOf, type Choice} from '../../template/specs/limits'
import type {Problem} from '../../template/specs/read-by-spec'
import type {ConfigStrings} from '../handlebars/config-strings'

/** What a question may read. `nsInfo` is the settings, read by their specs. */
export function contextOfQuestions(nsInfo: Settings, config: Config): Data {
  return {general: nsInfo.general ?? {}, nsInfo, appInfo: nsInfo, appName: nsInfo.codeName ?? nsInfo.appName, config}
}

export function hasConditionalChoices(spec: Spec): boolean {
  return choicesOf(spec)?.some(({condition}) => condition) ?? false
}

/** A spec where the config has it, and what its Handlebars is read with. */
export interface SpecInContext {
  spec: Spec
  path: DataPath
  strings: ConfigStrings
  context: Data
}

export function offeredChoices({spec, path, strings, context}: SpecInContext): Choice[] | undefined {
  return choicesOf(spec, path)?.filter(({condition}) => strings.holds(condition, context))
}

/** Why a value that is among the choices is not accepted, if it is not. */
export function problemWithChoice(value: unknown, given: SpecInContext): string | undefined {
  const items = (isList(value) ? value : [value]).map(asText)
  const offered = offeredChoices(given)?.map((choice) => asText(choice.value)) ?? []
  const withheld = choicesOf(given.spec)?.find(
    (choice) => items.includes(asText(choice.value)) && !offered.includes(asText(choice.value)),
  )
  return withheld && `"${asText(withheld.value)}" is offered only when ${String(withheld.condition?.expression)}`
}

/** The answers in the settings that would not be offered today. */
export function withheldAnswers(settings: Settings, config: Config, strings: ConfigStrings): Problem[] {
  const context = contextOfQuestions(settings, config)
  const check = (
    answers: Data | null | undefined,
    specs: Config['general'],
    [at, specsAt]: DataPath[],
    more: Data = {},
  ): Problem[] =>
    entriesOf(specs).flatMap(([name, spec]) => {
      if (!spec || !hasConditionalChoices(spec)) return []
      const path = [...(specsAt ?? []), name]
      const problem = problemWithChoice(own(answers, name), {spec, path, strings, context: {...context, ...more}})
      return problem ? {path: [...(at ?? []), name], problem} : []
    })
  const ofInstances = entriesOf(config.static)
    .filter(([, held]) => entriesOf(held?.specs).some(([, spec]) => spec && hasConditionalChoices(spec)))
    .flatMap(([type, held]) =>
      entriesOf(own(settings.static, type)).flatMap(([key, instance]) => {
        const specs = (instance?.specs ?? {}) as Data
        const places = [
          ['static', type, key, 'specs'],
          ['static', type, 'specs'],
        ]
        return check(specs, held?.specs, places, {slug: instance?.slug ?? key, specs})
      }),
    )
  return [...check(settings.general, config.general, [['general'], ['general']]), ...ofInstances]
}
