import type {Data} from '../common/data'
import {decode} from '../common/encoding'
import {InputError} from '../common/errors'
import {parseJsonObject} from '../merge/data/json-text'
import {keysOfPackage, type PackageKeys} from '../merge/package/package-keys'
import {findFile, labelOf} from '../template/template'
import type {Job} from './jobs/job'
import type {Rendering} from './prepare-render'
import {renderPortable} from './render-portable'

/** The template's keys for package.json, or nothing if it has no file for them. */
export function renderPackage(rendering: Rendering): PackageKeys | undefined {
  const packageJobs = rendering.listPackageJobs()
  if (packageJobs.length === 0) return undefined
  return new Map(packageJobs.flatMap((job) => [...keysOfPackage(renderData(rendering, job))]))
}

function renderData(rendering: Rendering, job: Job): Data {
  const {template} = rendering.renderer
  const copied = job.isCopied ? findFile(template, job.source) : undefined
  const text = copied ? decode(copied.bytes).text : renderPortable(rendering, job, 'json').text
  const parsed = parseJsonObject(text.trim() === '' ? '{}' : text)
  if ('data' in parsed) return parsed.data
  const line = text.split('\n')[parsed.line - 1]?.trim() ?? ''
  throw new InputError(`This does not give valid JSON: ${parsed.problem} at: ${line}`, {
    file: labelOf(template, job.source),
    line: parsed.line,
  })
}
