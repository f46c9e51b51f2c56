import path from 'node:path'
import {InputError} from '../common/errors'
import {isFolder} from '../disk/read-disk'
import type {Origin} from '../lock/origin'
import {shareOf} from '../template/layers/members'
import {loadTemplate, readTemplateFiles} from '../template/load-template'
import {parentsOf, versionOf} from '../template/read-config'
import {CONFIG_FILE, type Layer, layersOf, type Template} from '../template/template'
import {type FetchedRoot, fetchSource} from './fetch-source'
import type {FetchContext} from './fetched'
import type {TemplateSource} from './find-template'

export const IF_PLAIN = `If this is a plain starter with a ${CONFIG_FILE} of its own, put plain: before its source.`

export interface FetchedLayer extends FetchedRoot {
  layer: Layer
}

export interface FetchedTemplate {
  template: Template
  /** Parents first, and the template itself last. */
  layers: FetchedLayer[]
  own: FetchedLayer
}

/**
 * Brings a template and its parents into memory. None of their code runs, but for a generator that the context lets.
 * `version` is a ref or a package's version, in place of the source's own choice.
 */
export async function fetchTemplate(
  source: TemplateSource,
  context: FetchContext,
  version?: string,
): Promise<FetchedTemplate> {
  const {codeDir, leaveOut = codeDir} = context
  const load = ({root, label, starter}: FetchedRoot): Template => {
    try {
      return {...loadTemplate(root, starter?.files ?? shareOf(readTemplateFiles(root, leaveOut), ''), label), codeDir}
    } catch (error) {
      if (error instanceof InputError && !isFolder(path.join(root, 'standard'))) error.message += `\n${IF_PLAIN}`
      throw error
    }
  }
  const fetched = await fetchSource(source, context, version)
  const last = {fetched, template: load(fetched), folder: ''}
  let gathered = {template: last.template, layers: [last]}
  if (parentsOf(last.template.config.data).length > 0) {
    const {gatherLayers} = await import('./gather-layers')
    gathered = await gatherLayers(last, context, load)
  }
  const layers = layersOf(gathered.template).map((layer) => {
    const given = gathered.layers.find(({folder}) => folder === layer.folder)?.fetched as FetchedRoot
    return {...given, layer, origin: withConfigVersion(given.origin, layer)}
  })
  return {template: gathered.template, layers, own: layers.at(-1) as FetchedLayer}
}

export function withConfigVersion(origin: Origin, {config}: Template): Origin {
  const version = origin.version === undefined ? versionOf(config) : undefined
  return version === undefined ? origin : {...origin, version, versionOf: 'config'}
}
