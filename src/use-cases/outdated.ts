import type {LayerVersions} from '../common/report'
import {requestedSources} from '../pipeline/choosing/requested-sources'
import type {Host} from '../pipeline/host'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {installedMemberOf} from '../pipeline/open/recorded-source'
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
  const {staying, notices} = requestedSources(codeBase, {upgrade: true})
  const versions: LayerVersions[] = []
  for (const {folder, source} of staying) {
    const fetched = source && (await fetchTemplate(source, {downloads, codeDir}))
    const steps = fetched ? await compareVersions(fetched, installedMemberOf(codeBase, folder)) : []
    versions.push(...steps.map((step) => step.versions))
  }
  return {...emptyOutcome(codeDir), versions, notices, exitCode: versions.some(({isBehind}) => isBehind) ? 1 : 0}
}
