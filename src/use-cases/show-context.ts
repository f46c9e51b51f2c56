import path from 'node:path'
import type {Data} from '../common/data'
import {InputError, StopError} from '../common/errors'
import {PACKAGE_FILE} from '../common/paths'
import {nearest} from '../common/suggest'
import {relativeWithin} from '../disk/native-paths'
import {withLock} from '../pipeline/open/baseline'
import {guardCopy} from '../pipeline/open/guard-copy'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {bindTemplate} from '../pipeline/render-template'
import {pendingSettings} from '../pipeline/settings/implied-settings'
import type {Job} from '../render/jobs/job'
import type {Rendering} from '../render/prepare-render'
import {partsOfFile} from '../render/render-files'
import {packageLayerJobsOf} from '../render/render-package'
import {titleOf} from '../template/template'

function layersOfFile(rendering: Rendering, job: Job): {name: string; file: string}[] {
  const jobs =
    job.path === PACKAGE_FILE ? packageLayerJobsOf(rendering) : partsOfFile(rendering, job).map((part) => part.job)
  return jobs.map(({layer, source}) => ({name: titleOf(layer), file: source}))
}

/**
 * The context that one generated file is rendered with. `file` is from the code base, or from the current directory.
 */
export async function contextOfFile(codeDir: string, file: string): Promise<Data> {
  const codeBase = openExistingCodeBase(codeDir)
  await guardCopy(codeBase).catch((error: unknown) => {
    // This command has no findings to report it as.
    throw error instanceof StopError ? new InputError(`${error.message} ${error.remedy}`, {file: error.path}) : error
  })
  const template = codeBase.installed()
  const {settings} = await pendingSettings(codeBase)
  const {rendering} = await bindTemplate({codeBase: await withLock(codeBase), template, settings})
  const jobs = [...rendering.listJobs(), ...rendering.listPackageJobs()]
  const spellings = [codeDir, process.cwd()].map((from) => relativeWithin(codeDir, path.resolve(from, file)))
  const job = spellings.map((spelling) => jobs.find((candidate) => candidate.path === spelling)).find(Boolean)
  if (job) return {...rendering.contextOf(job), ...(template.layering && {layers: layersOfFile(rendering, job)})}
  const guess = nearest(
    file,
    jobs.map((candidate) => candidate.path),
  )
  throw new InputError(
    `The template does not generate ${file}.${guess ? ` The nearest generated file is ${guess}.` : ''}`,
  )
}
