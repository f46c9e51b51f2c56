import {withoutCredentials} from '../../common/credentials'
import type {LayerOrigin, Origin, TemplateRecord} from '../../lock/origin'
import type {Versioned} from '../../setup/post-commands'
import {type Layer, layersOf, type Template} from '../../template/template'
import {type FetchedLayer, type FetchedTemplate, withConfigVersion} from '../fetch-template'
import {versionIn} from './releases'

/** A layer of the code base's copy, and where it came from. */
export interface InstalledLayer {
  layer: Layer
  origin: Origin
}

/** The lock's record, for a new copy with these templates. One that was not fetched keeps its origin. */
export function withOrigins(
  record: TemplateRecord,
  members: readonly {folder: string; newCopy?: FetchedTemplate}[],
): TemplateRecord {
  const [first, ...added] = members.map(({folder, newCopy}) => {
    const kept = recordOfMember(record, folder)
    const {source, version, versionOf, commit} = newCopy?.own.origin ?? kept
    const parents = newCopy?.layers
      .slice(0, -1)
      .map(({layer, origin}): LayerOrigin => ({folder: layer.folder, ...origin}))
    const layers = parents ?? kept.layers
    return {folder, origin: {source, version, versionOf, commit, layers: layers?.length ? layers : undefined}}
  })
  const others = added.map(({folder, origin}) => ({folder, ...origin}))
  return {...record, ...first?.origin, added: others.length > 0 ? others : undefined}
}

/** The record of one of the code base's templates, as if it were the only one. */
export function recordOfMember(record: TemplateRecord, folder: string): TemplateRecord {
  return folder === '' ? record : (record.added?.find((added) => added.folder === folder) ?? {})
}

/** The layer that a fetched one takes the place of. */
export function earlierSelfOf(
  {layer: {folder}}: FetchedLayer,
  installed: Template | undefined,
  record: TemplateRecord,
): InstalledLayer | undefined {
  return installed && installedLayersOf(installed, record).find(({layer}) => layer.folder === folder)
}

export function installedLayersOf(installed: Template, record: TemplateRecord): InstalledLayer[] {
  return layersOf(installed).map((layer) => {
    const recorded = layer.folder === '' ? record : record.layers?.find(({folder}) => folder === layer.folder)
    return {layer, origin: withConfigVersion(withPinnedVersion(recorded ?? {}), layer)}
  })
}

/** The lock of an earlier release has no version, but its source may name one. */
function withPinnedVersion({source = '', version, versionOf, commit}: Origin): Origin {
  const [, mark, pinned] = /(#|(?<=^npm:.+)@)(v?\d+\.\d+\.\d+(?:-[\w.-]+)?)$/.exec(source) ?? []
  return version === undefined && commit === undefined && versionIn(pinned)
    ? {source: withoutCredentials(source), version: pinned, versionOf: mark === '#' ? 'tag' : 'package'}
    : {source: withoutCredentials(source) || undefined, version, versionOf, commit}
}

export function versioned({layer, origin}: InstalledLayer): Versioned {
  return {config: layer.config, release: isReleased(origin) ? versionIn(origin.version) : undefined}
}

/** Whether the version is that of a tag or a package. */
export function isReleased({version, versionOf}: Origin): boolean {
  return version !== undefined && versionOf !== 'config'
}
