import type {Host} from '../pipeline/host'
import {lockOf} from '../pipeline/open/baseline'
import {openExistingCodeBase, readableTemplateOf} from '../pipeline/open/open-code-base'
import {recordedSourceOf} from '../pipeline/open/recorded-source'
import {inWorkspace} from '../pipeline/open/workspace'
import {type Downloads, withDownloads} from '../sources/downloads'
import {fetchTemplate} from '../sources/fetch-template'
import {compareVersions} from '../sources/versions/compare-versions'
import {attempt, emptyOutcome, onEach, type Outcome} from './outcome'

/** Compares each code base's template with its source. Nothing is written or rendered, so none of its code runs. */
export function outdated(codeDirs: readonly string[], host: Host): Promise<Outcome[]> {
  return withDownloads(host, (downloads) => {
    const examine = (dir: string): Promise<Outcome> =>
      attempt(dir, () => inWorkspace(dir, {host, writes: false}, () => compare(dir, downloads)))
    return onEach(codeDirs, examine)
  })
}

async function compare(codeDir: string, downloads: Downloads): Promise<Outcome> {
  const codeBase = openExistingCodeBase(codeDir)
  const fetched = await fetchTemplate(recordedSourceOf(codeBase), {downloads, codeDir})
  const steps = await compareVersions(fetched, readableTemplateOf(codeBase), lockOf(codeBase))
  const versions = steps.map((step) => step.versions)
  return {...emptyOutcome(codeDir), versions, exitCode: versions.some(({isBehind}) => isBehind) ? 1 : 0}
}
