import type {Settings} from '../../codebase/settings-schema'
import type {Data} from '../../common/data'
import {conditionOf} from '../../template/condition'
import type {Config} from '../../template/config-schema'
import {secretsOf} from '../../template/specs/secrets'
import {exampleOf} from '../../template/specs/specs'
import type {ConfigStrings} from '../handlebars/config-strings'
import {contextOfQuestions} from './computed-specs'

/** How files read the secrets. One that is not known has a stand-in, and its name goes into `unknown`. */
export interface SecretValues {
  properties: PropertyDescriptorMap
  unknown: Set<string>
}

/** A secret is not enumerable, so a file that prints all the answers has none. */
export function secretValuesOf(config: Config, settings: Settings, strings: ConfigStrings, known: Data): SecretValues {
  const unknown = new Set<string>()
  const entries = secretsOf(config, settings.general)
    .filter(([name, spec]) => strings.holds(conditionOf(spec, ['general', name]), contextOfQuestions(settings, config)))
    .map(([name, {type, contents}]) => {
      const get = (): unknown => {
        if (Object.hasOwn(known, name)) return known[name]
        unknown.add(name)
        return exampleOf(`secret-${name}`, {type, contents})
      }
      return [name, {get, enumerable: false}] as const
    })
  return {properties: Object.fromEntries(entries), unknown}
}
