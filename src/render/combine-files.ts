import {InputError} from '../common/errors'
import {findSpans, isStray} from '../markers/find-spans'
import {unusualOf} from '../markers/scan-markers'
import {combineData, isReadable} from '../merge/data/combine-data'
import {languageOf} from '../merge/syntax/languages'
import {labelOf, type Template} from '../template/template'
import type {GeneratedFile} from './generated-file'
import type {Job} from './jobs/job'

/** What one layer gives for a file. */
export interface Part {
  job: Job
  file: GeneratedFile
}

/**
 * The parts that go into a file: all of a data file, and of any other the last alone. So too of a file that is no data
 * in any layer, in spite of its name, such as a Helm chart's YAML.
 */
export function partsOf<T extends Job>(jobs: readonly T[], generate: (job: T) => GeneratedFile): (Part & {job: T})[] {
  const last = jobs.slice(-1).map((job) => ({job, file: generate(job)}))
  const [{file} = {file: undefined}] = last
  const format = file && isTextual(file) ? languageOf(file.path, file.text).format : undefined
  if (!format) return last
  const earlier = jobs.slice(0, -1).map((job) => ({job, file: generate(job)}))
  const parts = [...earlier, ...last].filter((part) => isTextual(part.file) && part.file.text.trim() !== '')
  return parts.some((part) => isReadable(part.file.text, format)) ? parts : last
}

function isTextual({kind}: GeneratedFile): boolean {
  return kind === 'text' || kind === 'plain'
}

/** The text of several layers' data files, combined by key. */
export function combineParts(template: Template, parts: readonly Part[]): string {
  const {file} = parts.at(-1) as Part
  const {format = 'json'} = languageOf(file.path, file.text)
  const refusal = ({job}: Part, problem: string): InputError => {
    const givers = parts.map((part) => labelOf(template, part.job.source)).join(' and ')
    const remedy =
      'Fix it, or drop the file with "when: false", and generate it from a source of another name with "to".'
    return new InputError(`${givers} both give ${file.path}, which ${problem}. ${remedy}`, {
      file: labelOf(template, job.source),
    })
  }
  const unreadable = parts.find((part) => !isReadable(part.file.text, format))
  if (unreadable) throw refusal(unreadable, 'does not parse in this layer, and so cannot be combined by key')

  return parts.slice(1).reduce((earlier, part) => {
    const text = combineData(earlier, part.file.text, format)
    const isWhole = text !== undefined && !findSpans(text, unusualOf(file.delimiters)).some(isStray)
    if (!isWhole) throw refusal(part, 'cannot be combined by key without breaking a region or an anchor')
    return text
  }, parts[0]?.file.text ?? '')
}
