import {type DataPath, entriesOf, isData, isScalar} from '../common/data'
import {plainPath} from '../common/renames'
import type {YamlFile} from '../yaml/read-yaml'
import {fitting, flag} from '../yaml/shapes'
import {spellingIn} from '../yaml/spelling'
import {conditionOf, type Condition} from './condition'
import {
  answerRenames,
  type Config,
  type FileRule,
  fileRule,
  messages,
  parents,
  type PostCommand,
  postCommands,
  type SetupSequence,
  type Spec,
  type Specs,
} from './config-schema'
import {choicesOf} from './specs/limits'

// The parts of config.yml that have two spellings, count only in one shape, or stand in many places.

export function fileRulesOf({files}: Config): [pattern: string, rule: FileRule][] {
  return entriesOf(isData(files) ? files : {}).flatMap(([pattern, given]) => {
    const rule = fitting(fileRule, given)
    return rule ? [[pattern, rule]] : []
  })
}

export function parentsOf(config: Config): string[] {
  return fitting(parents, config.extends) ?? []
}

/** As it was typed: 1.10 is not 1.1. */
export function versionOf(config: YamlFile<Config>): string | undefined {
  const {version} = config.data
  return isScalar(version) ? spellingIn(config)(['version'], version) : undefined
}

/** Reads an entry of `mainInstallation` or `devInstallation`. A URL or a path alone has no name. */
export function readPackageSpec(spec: string): {name?: string; range: string} {
  const [, name, range] = /^((?:@[^/@\s]+\/)?\w[\w.~-]*)(?:@(.*))?$/.exec(spec.trim()) ?? []
  const isAddress = /^[^@]*\.(?:tgz|tar|tar\.gz)$|^[^@]+@[\w-]+\.[\w.-]+:/.test(spec)
  return name === undefined || isAddress ? {range: spec} : {name, range: range || 'latest'}
}

/** A list asks for the install, and so does `install: true`. */
export function asksForInstall(config: Config): boolean {
  const {install, mainInstallation, devInstallation} = sequenceOf(config)
  return fitting(flag, install) ?? Boolean(mainInstallation?.length || devInstallation?.length)
}

export function sequenceKeyOf(config: Config): 'placeholderAppCreation' | 'setupSequence' {
  return config.setupSequence ? 'setupSequence' : 'placeholderAppCreation'
}

export function sequenceOf(config: Config): SetupSequence {
  return config[sequenceKeyOf(config)] ?? {}
}

export function postCommandsOf(config: Config): PostCommand[] {
  return fitting(postCommands, sequenceOf(config).postCommands) ?? []
}

export function closingMessageOf(config: Config, occasion: 'new' | 'upgrade'): string | undefined {
  return fitting(messages, config.messages)?.[occasion] ?? undefined
}

export function answerRenamesOf(config: Config): Map<string, string> {
  return new Map(entriesOf(fitting(answerRenames, config.renames?.answers)))
}

export interface PlacedSpec {
  name: string
  spec: Spec
  path: DataPath
  /** It is among the `contents` of another. */
  isInner: boolean
}

/** The questions and the specs of static types, at any depth. */
export function allSpecsOf(config: Config): PlacedSpec[] {
  const walk = (specs: Specs | null | undefined, at: DataPath, isInner: boolean): PlacedSpec[] =>
    entriesOf(specs).flatMap(([name, spec]) => [
      {name, spec: spec ?? {}, path: [...at, name], isInner},
      ...walk(spec?.contents, [...at, name, 'contents'], true),
    ])
  return [
    ...walk(config.general, ['general'], false),
    ...entriesOf(config.static).flatMap(([type, held]) => walk(held?.specs, ['static', type, 'specs'], false)),
  ]
}

/** Only these may have a `when` or a `defaultFrom`. */
function outerSpecsOf(config: Config): PlacedSpec[] {
  return allSpecsOf(config).filter(({isInner}) => !isInner)
}

export function allConditionsOf(config: Config): Condition[] {
  return [
    ...outerSpecsOf(config).flatMap(({spec, path}) => [
      conditionOf(spec, path),
      ...(choicesOf(spec, path) ?? []).map(({condition}) => condition),
    ]),
    ...fileRulesOf(config).map(([pattern, rule]) => conditionOf(rule, ['files', pattern])),
    ...entriesOf(config.static).flatMap(([type, held]) =>
      entriesOf(held?.files).map(([name, file]) => conditionOf(file, ['static', type, 'files', name])),
    ),
  ].filter((found) => found !== undefined)
}

/** The Handlebars strings that give output paths and defaults. */
export function allHandlebarsStringsOf(config: Config): {text: string; path: DataPath}[] {
  return [
    ...fileRulesOf(config).flatMap(([pattern, {to}]) => (to ? {text: to, path: ['files', pattern, 'to']} : [])),
    ...outerSpecsOf(config).flatMap(({spec: {defaultFrom}, path}) =>
      typeof defaultFrom === 'string' ? {text: defaultFrom, path: [...path, 'defaultFrom']} : [],
    ),
    ...entriesOf(config.componentTypes).flatMap(([name, type]) =>
      type?.file ? {text: type.file, path: ['componentTypes', name, 'file']} : [],
    ),
  ]
}

export function fileRenamesOf(config: Config): Map<string, string> {
  return new Map(entriesOf(config.renames?.files).map(([from, to]) => [plainPath(from), plainPath(to)]))
}
