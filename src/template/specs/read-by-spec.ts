import type {SettingsFile} from '../../codebase/load-code-base'
import {asText, type Data, type DataPath, isData, isList, isScalar, mapValues, own} from '../../common/data'
import {lineFinder} from '../../yaml/line-of-path'
import type {YamlFile} from '../../yaml/read-yaml'
import {type Spelling, spellingIn} from '../../yaml/spelling'
import type {Config, Spec, Specs} from '../config-schema'
import {placeholdersIn} from '../substitute'
import {isLabelled, isListType, problemWithLimits} from './limits'
import {unquoted} from './secrets'
import {convert} from './specs'

/** A value that does not fit its spec. Templates get it as it is. */
export interface Misfit {
  line: number
  message: string
}

export interface Problem {
  path: DataPath
  problem: string
}

const MOST_MISFITS = 200

/** Gives the values of one YAML file the types of their specs, which YAML alone does not: `no` is text to it. */
class Reader {
  private readonly found: Problem[] = []
  private readonly spell: Spelling

  constructor(private readonly yaml: YamlFile<unknown>) {
    this.spell = spellingIn(yaml)
  }

  read(value: unknown, spec: Spec, path: DataPath): unknown {
    if (value === null || value === undefined) return value
    const typed = this.retype(value, spec, path)
    const problem = typed === undefined ? this.describe(value, spec) : problemWithLimits(typed, spec)
    if (problem !== undefined) this.found.push({path, problem: unquoted(problem, spec)})
    return typed ?? value
  }

  readAll(values: Data, specs: Specs, path: DataPath): Data {
    return mapValues(values, (value, key) => {
      const spec = own(specs, key)
      return spec ? this.read(value, spec, [...path, key]) : value
    })
  }

  misfits(more: readonly Problem[] = []): Misfit[] {
    const lineOf = lineFinder(this.yaml.text)
    return [...this.found, ...more]
      .slice(0, MOST_MISFITS)
      .map(({path, problem}) => ({line: lineOf(path), message: `${path.join('.')} does not fit its spec: ${problem}.`}))
  }

  /** Nothing if the value is of another kind. */
  retype(value: unknown, spec: Spec, path: DataPath): unknown {
    const {type, contents} = spec
    if (isListType(spec)) {
      const itemSpec = type === 'list' ? {type: contents ? 'set' : 'any', contents} : {type: 'string'}
      return isList(value) ? value.map((item, index) => this.read(item, itemSpec, [...path, index])) : undefined
    }
    if (type === 'set') return isData(value) ? this.readAll(value, contents ?? {}, path) : undefined
    if (type === 'boolean' || type === 'number') return convert(value, spec).value
    if (type === 'string' || type === 'function') return isScalar(value) ? this.spell(path, value) : undefined
    const spelling = type !== 'any' && typeof value === 'number' ? this.spell(path, value) : undefined
    return spelling === undefined || spelling === asText(value) ? value : spelling
  }

  private describe(value: unknown, spec: Spec): string {
    if (spec.type === 'boolean' || spec.type === 'number') return convert(value, spec).problem ?? ''
    const wanted = isListType(spec) ? 'a list' : spec.type === 'set' ? '"key: value" lines' : 'text'
    return `${JSON.stringify(value).slice(0, 60)} is not ${wanted}`
  }
}

/** The answers under `general` alone, which spares reading thousands of instances. */
export function readGeneralAnswers(settings: SettingsFile, config: Config): Data {
  return new Reader(settings).readAll(settings.data.general ?? {}, config.general ?? {}, ['general'])
}

/** The settings as templates see them. The result is not for writing back. */
export function readAnswers(
  settings: SettingsFile,
  config: Config,
): {settings: SettingsFile; misfits: (more?: readonly Problem[]) => Misfit[]} {
  const reader = new Reader(settings)
  const data = {...settings.data}
  if (data.general && config.general) data.general = reader.readAll(data.general, config.general, ['general'])
  data.static &&= mapValues(data.static, (instances, type) => {
    const contents = own(config.static, type)?.specs
    const specs = {slug: {}, ...(contents && {specs: {type: 'set', contents}})}
    const read = (instance: Data | null, key: string): Data | null =>
      instance && (contents || typeof instance.slug === 'number')
        ? reader.readAll(instance, specs, ['static', type, key])
        : instance
    const isPlain = !contents && Object.values(instances ?? {}).every((one) => typeof one?.slug !== 'number')
    return instances && !isPlain ? mapValues(instances, read) : instances
  })
  return {settings: {...settings, data}, misfits: (more) => reader.misfits(more)}
}

/** The config, with its defaults and choices read by their specs. */
export function readDefaults(yaml: YamlFile<Config>): {config: YamlFile<Config>; misfits: () => Misfit[]} {
  const reader = new Reader(yaml)
  const readSpec = (given: Spec, path: DataPath): Spec => {
    const spec = {...given}
    const itemSpec = {type: spec.type === 'string[]' ? 'string' : spec.type === 'list' ? 'any' : spec.type}
    const readChoice = (choice: unknown, at: DataPath): unknown =>
      isLabelled(choice, spec)
        ? {...choice, value: readChoice(choice.value, [...at, 'value'])}
        : ((isScalar(choice) ? reader.retype(choice, itemSpec, at) : undefined) ?? choice)
    for (const key of ['choices', 'options'] as const) {
      if (spec[key]) spec[key] = spec[key].map((choice, index) => readChoice(choice, [...path, key, index]))
    }
    if (spec.contents) spec.contents = readSpecs(spec.contents, [...path, 'contents'])
    // Text gets its type later, once its placeholders have values.
    const isLeft =
      placeholdersIn(spec.default).length > 0 ||
      (typeof spec.default === 'string' && (isListType(spec) || spec.type === 'set'))
    if ('default' in spec && !isLeft) spec.default = reader.read(spec.default, spec, [...path, 'default'])
    return spec
  }
  const readSpecs = (specs: Specs, path: DataPath): Specs =>
    mapValues(specs, (spec, name) => spec && readSpec(spec, [...path, name]))

  const data = {...yaml.data}
  if (data.general) data.general = readSpecs(data.general, ['general'])
  if (data.static) {
    data.static = mapValues(data.static, (held, type) =>
      held?.specs ? {...held, specs: readSpecs(held.specs, ['static', type, 'specs'])} : held,
    )
  }
  return {config: {...yaml, data}, misfits: () => reader.misfits()}
}
