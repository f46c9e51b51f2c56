import {type Data, entriesOf, isData, mapValues, own} from '../common/data'
import {textOfEntry, type Entry} from '../common/entry'
import {InputError} from '../common/errors'
import {parseJsonObject} from '../merge/data/json-text'
import {keysOfPackage, type PackageKeys} from '../merge/package/package-keys'
import {findFile, labelOf, layersOf} from '../template/template'
import type {Job} from './jobs/job'
import {type LayerJob, layerJobsOf} from './jobs/layer-jobs'
import type {Rendering} from './prepare-render'
import {misuseOf} from './questions/check-secret-uses'
import {renderPortable} from './render-portable'

/** The template's keys for package.json, or nothing if it has no file for them. */
export function renderPackage(rendering: Rendering): PackageKeys | undefined {
  const packageJobs = rendering.listPackageJobs()
  if (packageJobs.length === 0) return undefined
  if (!rendering.renderer.template.layering) {
    return new Map(packageJobs.flatMap((job) => [...keysOfPackage(packageDataOf(rendering, job))]))
  }
  const layered = packageLayerJobsOf(rendering).map((job) => packageDataOf(rendering, job))
  return keysOfPackage(layered.reduce(layOver, {}))
}

/** The jobs of all layers that give keys of package.json, parents first. */
export function packageLayerJobsOf({renderer: {template}, listPackageJobs}: Rendering): LayerJob[] {
  const jobs = listPackageJobs().flatMap((job) => layerJobsOf(template, job))
  return layersOf(template).flatMap((layer) => jobs.filter((job) => job.layer === layer))
}

/** An array is one value, as everywhere in package.json. */
function layOver(below: Data, above: Data): Data {
  const laid = mapValues(above, (value, key) => {
    const under = own(below, key)
    return isData(under) && isData(value) ? layOver(under, value) : value
  })
  // In `exports`, whatever follows `default` is never reached.
  const entries = entriesOf({...below, ...laid})
  const isLast = ([key]: [string, unknown]): number => Number(key === 'default' && Object.keys(below).at(-1) === key)
  return Object.fromEntries(entries.sort((a, b) => isLast(a) - isLast(b)))
}

/** A plain starter's package.json. A new project gets these very bytes, unless something else adds keys. */
export function plainPackageOf(rendering: Rendering): Entry | undefined {
  const job = rendering.listPackageJobs().find(({isPlain}) => isPlain)
  return job && copiedFile(rendering, job)
}

function copiedFile({renderer, replacer}: Rendering, job: Job): Entry | undefined {
  const entry = job.isCopied ? findFile(renderer.template, job.source) : undefined
  return entry && job.isPlain ? replacer.inFile(job.path, entry) : entry
}

export function packageTextOf(rendering: Rendering, job: Job): string {
  const copied = copiedFile(rendering, job)
  if (copied) return textOfEntry(copied)
  const {text, secrets: [secret] = []} = renderPortable(rendering, job, 'json')
  if (secret === undefined) return text
  throw new InputError(misuseOf(secret), {file: labelOf(rendering.renderer.template, job.source)})
}

export function packageDataOf(rendering: Rendering, job: Job): Data {
  const {template} = rendering.renderer
  const text = packageTextOf(rendering, job)
  const parsed = parseJsonObject(text.trim() === '' ? '{}' : text)
  if ('data' in parsed) return parsed.data
  const line = text.split('\n')[parsed.line - 1]?.trim() ?? ''
  throw new InputError(`This does not give valid JSON: ${parsed.problem} at: ${line}`, {
    file: labelOf(template, job.source),
    line: parsed.line,
  })
}
