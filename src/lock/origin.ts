import {type Data, isData, isList} from '../common/data'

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

export function isTemplateRecord(value: unknown): value is Data & TemplateRecord {
  if (!isOrigin(value) || !holdsTexts(value, ['category', 'projectName'])) return false
  const {layers = [], skippedSetup = {installs: {}}} = value
  const {installs} = isData(skippedSetup) ? skippedSetup : {installs: undefined}
  return (
    isList(layers) &&
    layers.every((layer) => isOrigin(layer) && typeof layer.folder === 'string') &&
    isData(installs) &&
    holdsTexts(installs, Object.keys(installs))
  )
}

/** As a person reads it. A config's number seldom changes with each commit, so that is named too. */
export function describeVersion({version, versionOf, commit}: Origin): string | undefined {
  const short = versionOf === 'tag' ? undefined : commit?.slice(0, 7)
  return version !== undefined && short !== undefined ? `${version} (${short})` : (version ?? short)
}
