import {describeVersion} from '../lock/origin'
import type {Host} from '../pipeline/host'
import {lockOf} from '../pipeline/open/baseline'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {localSourceOf} from '../pipeline/open/recorded-source'
import {installedLayersOf} from '../sources/versions/origins'
import {titleOf} from '../template/template'
import {inspect} from './inspect'
import {type Outcome, reportedError} from './outcome'

export interface LayerStatus {
  name: string
  version?: string
  source?: string
}

export interface Status {
  /** Parents first. None if the template cannot be read, which `outcome` then tells. */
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
    return installedLayersOf(codeBase.installed(), lockOf(codeBase).template).map(({layer, origin}) => ({
      name: titleOf(layer),
      version: describeVersion(origin),
      source: origin.source ?? (layer.folder === '' ? localSourceOf(codeDir) : undefined),
    }))
  } catch (error) {
    if (reportedError(error)) return []
    throw error
  }
}
