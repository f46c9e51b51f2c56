import {describeVersion} from '../lock/origin'
import type {Host} from '../pipeline/host'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {installedMemberOf, localSourceOf} from '../pipeline/open/recorded-source'
import {installedLayersOf} from '../sources/versions/origins'
import {titleOf} from '../template/template'
import {inspect} from './inspect'
import {type Outcome, reportedError} from './outcome'

export interface LayerStatus {
  name: string
  role: 'added' | 'extends' | 'template'
  version?: string
  source?: string
}

export interface Status {
  /** Each template, and then its parents. None if the template cannot be read, which `outcome` then tells. */
  layers: LayerStatus[]
  /** Of `ns test`. */
  outcome: Outcome
}

/** Where a code base stands. It needs no network, and writes nothing. */
export async function statusOf(codeDir: string, host: Host): Promise<Status> {
  return {layers: layersIn(codeDir), outcome: await inspect(codeDir, 'test', host)}
}

function layersIn(codeDir: string): LayerStatus[] {
  try {
    const codeBase = openExistingCodeBase(codeDir)
    return [...codeBase.members].flatMap(([folder, load]) =>
      installedLayersOf(load(), installedMemberOf(codeBase, folder).record)
        .map(({layer, origin}): LayerStatus => ({
          name: titleOf(layer),
          role: layer.folder === '' ? (folder === '' ? 'template' : 'added') : 'extends',
          version: describeVersion(origin),
          source: origin.source ?? (layer.folder === '' ? localSourceOf(codeDir, folder) : undefined),
        }))
        .sort((a, b) => Number(a.role === 'extends') - Number(b.role === 'extends')),
    )
  } catch (error) {
    if (reportedError(error)) return []
    throw error
  }
}
