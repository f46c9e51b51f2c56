import type {Settings} from '../../codebase/settings-schema'
import {type Data, entriesOf, groupBy, own} from '../../common/data'
import {DATA_TYPES} from '../../common/data-types'
import {caps, pascal, plural} from '../../common/names'
import type {Config} from '../../template/config-schema'
import {NODE_TYPES, type TypeGraph} from '../../units/build-graph'

/** The keys at the top of a context, of all kinds of file. */
export const CONTEXT_KEYS = new Set([
  ...['nsInfo', 'appInfo', 'config', 'general', 'appName', 'userTypeId', 'sources', 'types', 'actionTypes'],
  ...['nodeTypes', 'dataTypes', 'stackInfo', 'fileInfo', 'names', 'slug', 'specs', 'boilerPlateInfo', 'childrenInfo'],
  ...['unitAllCaps', 'queryBody', 'typeRelationships'],
])

export interface Surroundings {
  config: Config
  settings: Settings
  graph: TypeGraph
  packageJson: Data
  /** Called each time that a template reads `general.codeDir`. */
  readCodeDir: () => string
  secrets: PropertyDescriptorMap
}

/** The keys that every file gets. They are built once, and shared by all contexts. */
export function sharedContext({config, settings, graph, packageJson, readCodeDir, secrets}: Surroundings): Data {
  const withSecrets = (answers: Data): Data => Object.defineProperties(answers, secrets)
  const nsInfo = Object.keys(secrets).length > 0 ? {...settings, general: withSecrets({...settings.general})} : settings
  const ids = settings.backend?.ids
  const types = new Set([settings.userClass ?? [], Object.keys(graph.types)].flat())
  return {
    nsInfo,
    appInfo: nsInfo,
    config,
    general: withSecrets({
      ...settings.general,
      json: packageJson,
      get codeDir() {
        return readCodeDir()
      },
    }),
    appName: settings.codeName ?? settings.appName,
    userTypeId: settings.userClass ? typeConstant(settings.userClass) : undefined,
    sources: Object.values(graph.sources).map((source) => ({sourceConst: source.const, sourceId: source.id})),
    types: [...types].map((type) => ({typeConst: typeConstant(type), typeId: own(ids?.types, type)})),
    actionTypes: actionTypesOf(settings),
    nodeTypes: NODE_TYPES,
    dataTypes: Object.fromEntries(DATA_TYPES.map((type) => [type.toUpperCase(), type])),
    stackInfo: graph,
  }
}

function typeConstant(type: string): string {
  return `TYPE_${caps(type)}_ID`
}

function actionTypesOf({backend}: Settings): Data {
  const actions = entriesOf(backend?.ids?.actions).flatMap(([unit, types]) =>
    entriesOf(types).flatMap(([type, ids]) =>
      entriesOf(ids).map(([actionType, actionId]) => {
        return {actionType, actionId, actionConst: `${caps(actionType)}_${caps(type)}_FOR_${caps(unit)}_ACTION_ID`}
      }),
    ),
  )
  return Object.fromEntries(
    [...groupBy(actions, ({actionType}) => actionType)].map(([actionType, group]) => [
      actionType,
      {
        actionType,
        actions: Object.fromEntries(
          group.map(({actionId, actionConst}) => [String(actionId), {actionId, actionConst}]),
        ),
      },
    ]),
  )
}

/** The plurals are worked out on use: that is slow, and few files need them. */
export function namesOf(name: string): Data {
  return {
    singular: pascal(name),
    singularLowercase: name,
    get plural() {
      return pascal(plural(name))
    },
    get pluralLowercase() {
      return plural(name)
    },
    component: name,
  }
}

export class FileInfo {
  constructor(
    readonly unitName: string,
    readonly component: string,
  ) {}

  toString(): string {
    return `unit: ${this.unitName}, comp: ${this.component}`
  }
}
