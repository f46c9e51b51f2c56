import {isDeepStrictEqual} from 'node:util'
import {asText, type Data, type DataPath, isData, isList, own, valueAt, withValueAt} from '../../common/data'
import type {YamlFile} from '../../yaml/read-yaml'
import type {Config} from '../config-schema'
import {readPackageSpec, sequenceKeyOf, sequenceOf} from '../read-config'

/** Lists, and a default of any shape, that make one value together. A layer replaces them, and can so narrow them. */
const WHOLE = /^(?:general|static|dataFunctionTypes)\0.+\0(?:choices|components|default|options)$/s
const INSTALLS = ['mainInstallation', 'devInstallation']

/** One config of the layers' own, which come parents first. Each of its keys leads back to the file that has it. */
export function combineConfigs(configs: readonly YamlFile<Config>[]): YamlFile<Config> {
  const last = configs.at(-1) as YamlFile<Config>
  const data = configs
    .map(withOneSpelling)
    .reduce((below, above) => combine(withoutRelisted(below, above), above, []) as Data)
  const originOf = (path: DataPath): {yaml: YamlFile<Config>; path: DataPath} =>
    configs
      .map((yaml) => ({yaml, path: pathIn(yaml.data, data, path)}))
      .reduce((best, found) => (found.path.length >= best.path.length ? found : best))
  return {...last, data: {...data, extends: last.data.extends}, originOf}
}

/**
 * An added template does not rename the first, or move its folders. Its own custom folder goes on `ignore`, which
 * protects it just as well.
 */
export function withIdentityOfFirst(all: Config, [first, ...added]: readonly Config[]): Config {
  const {name, description, version, category} = first ?? {}
  const dirs = {...all.dirs, ...first?.dirs}
  const customs = added.flatMap((config) => config.dirs?.custom ?? []).filter((folder) => folder !== dirs.custom)
  return {...all, name, description, version, category, dirs, ignore: [...(all.ignore ?? []), ...customs]}
}

function withOneSpelling({data}: YamlFile<Config>): Data {
  if (sequenceKeyOf(data) === 'setupSequence' || !data.placeholderAppCreation) return data
  return {...data, placeholderAppCreation: undefined, setupSequence: sequenceOf(data)}
}

/** A later layer's entry for a package takes the place of an earlier one's, in either list. */
function withoutRelisted(below: Data, above: Data): Data {
  const entriesIn = (config: Data, list: string): unknown[] => [valueAt(config, ['setupSequence', list]) ?? []].flat()
  const nameOf = (spec: unknown): unknown => readPackageSpec(asText(spec)).name ?? spec
  const relisted = new Set(INSTALLS.flatMap((list) => entriesIn(above, list)).map(nameOf))
  return INSTALLS.filter((list) => entriesIn(below, list).length > 0).reduce(
    (config, list) =>
      withValueAt(
        config,
        ['setupSequence', list],
        entriesIn(config, list).filter((spec) => !relisted.has(nameOf(spec))),
      ) as Data,
    below,
  )
}

function combine(below: unknown, above: unknown, path: string[]): unknown {
  const isWhole = WHOLE.test(path.join('\0')) && !/^(?:contents|specs)$/.test(path.at(-2) ?? '')
  // A key with nothing after it adds nothing.
  if (above === undefined || (above === null && !isWhole && typeof below === 'object')) return below
  if (isWhole) return above
  if (isData(below) && isData(above)) {
    const keys = Object.keys({...below, ...above})
    return Object.fromEntries(keys.map((key) => [key, combine(own(below, key), own(above, key), [...path, key])]))
  }
  if (!isList(below) || !isList(above)) return above
  return [...below, ...above.filter((item) => !below.some((given) => isDeepStrictEqual(given, item)))]
}

/** As much of a path in the combined config as one layer has, as that layer spells it. */
function pathIn(layer: Config, combined: Data, path: DataPath): DataPath {
  const found: (number | string)[] = []
  let [here, there]: unknown[] = [layer, combined]
  for (const step of path) {
    there = own(there as Data | undefined, String(step))
    const spelt = found.length === 0 && step === 'setupSequence' ? sequenceKeyOf(layer) : String(step)
    const key = isList(here) ? here.findIndex((item) => isDeepStrictEqual(item, there)) : spelt
    here = typeof here === 'object' ? own(here as Data | null, String(key)) : undefined
    if (here === undefined) break
    found.push(key)
  }
  return found
}
