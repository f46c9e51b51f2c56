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

/** The lock's record, for a template that takes the copy's place. */
export function withOrigins(record: TemplateRecord, {own, layers}: FetchedTemplate): TemplateRecord {
  const parents = layers.slice(0, -1).map(({layer, origin}): LayerOrigin => ({folder: layer.folder, ...origin}))
  const {source, version, versionOf, commit} = own.origin
  return {...record, source, version, versionOf, commit, layers: parents.length > 0 ? parents : undefined}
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
