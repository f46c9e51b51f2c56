import {type Data, isData, isList} from '../common/data'
import {isContained} from '../common/paths'

/** Where a template came from, and in which version. */
export interface Origin {
  /** Where `--upgrade` fetches from. Never a local path. */
  source?: string
  version?: string
  /** A config's number need not keep step with the tags, so only versions of one kind are compared. */
  versionOf?: 'config' | 'package' | 'tag'
  commit?: string
}

/** A parent of the template, by its folder in the copy. */
export interface LayerOrigin extends Origin {
  folder: string
}

/** A template that was added to the first, by its folder in the copy. Its parents' folders start from there. */
export interface AddedOrigin extends LayerOrigin {
  layers?: readonly LayerOrigin[]
}

/** The files and the keys of package.json that the setup commands of one added template made. */
export interface SetupShare {
  folder: string
  files: readonly string[]
  keys: readonly string[]
}

/** What the project had written itself when an added template brought the same. Removing the template leaves it. */
export interface Earlier {
  files: readonly string[]
  /** Of package.json. */
  keys: readonly string[]
  /** By the path of an ignore file. */
  lines: Record<string, readonly string[]>
}

/** What an adoption did not do, and the first run with setup must make up for. */
export interface SkippedSetup {
  /** Earlier releases kept the template's lists here, by the key of each package. */
  installs: Record<string, string>
  /** A hash of the commands. */
  commands: string
}

/** The lock's record of the template. */
export interface TemplateRecord extends Origin {
  category?: string
  layers?: readonly LayerOrigin[]
  added?: readonly AddedOrigin[]
  /** What setup made is the first template's, unless it is listed here. */
  setupShares?: readonly SetupShare[]
  earlier?: Earlier
  /** The project was there before the template, and so its files may lack their markers. */
  adopted?: true
  skippedSetup?: SkippedSetup
  /** A hash of the whole copy, as it was written. */
  copy?: string
  /** It was fetched, and nobody has said that it may run code. */
  untrusted?: true
  /** What `$codeDir` stands for in a generator's command, whatever a clone's folder is called. */
  projectName?: string
}

export const RECORD_FIELDS = [
  'category',
  'source',
  'version',
  'versionOf',
  'commit',
  'layers',
  'added',
  'setupShares',
  'earlier',
  'adopted',
  'skippedSetup',
  'untrusted',
  'copy',
  'projectName',
] as const satisfies (keyof TemplateRecord)[]

function holdsTexts(data: Data, fields: readonly string[]): boolean {
  return fields.every((field) => data[field] === undefined || typeof data[field] === 'string')
}

function isOrigin(value: unknown): value is Data {
  return isData(value) && holdsTexts(value, ['source', 'version', 'versionOf', 'commit'])
}

function areLayers(value: unknown): value is Data[] {
  return isList(value) && value.every((layer) => isOrigin(layer) && typeof layer.folder === 'string')
}

function isEarlier(value: unknown): boolean {
  return isData(value) && isData(value.lines) && [value.files, value.keys, ...Object.values(value.lines)].every(isList)
}

export function isTemplateRecord(value: unknown): value is Data & TemplateRecord {
  if (!isOrigin(value) || !holdsTexts(value, ['category', 'projectName'])) return false
  const {layers = [], added = [], setupShares = [], skippedSetup = {installs: {}}} = value
  const {installs} = isData(skippedSetup) ? skippedSetup : {installs: undefined}
  return (
    areLayers(layers) &&
    areLayers(added) &&
    added.every((one) => areLayers(one.layers ?? []) && isContained(String(one.folder))) &&
    areLayers(setupShares) &&
    setupShares.every(({files, keys}) => isList(files) && isList(keys)) &&
    (value.earlier === undefined || isEarlier(value.earlier)) &&
    isData(installs) &&
    holdsTexts(installs, Object.keys(installs))
  )
}

/** As a person reads it. A config's number seldom changes with each commit, so that is named too. */
export function describeVersion({version, versionOf, commit}: Origin): string | undefined {
  const short = versionOf === 'tag' ? undefined : commit?.slice(0, 7)
  return version !== undefined && short !== undefined ? `${version} (${short})` : (version ?? short)
}
