import {readBoolean} from '../../template/specs/specs'
import {giversOf, layersOf, sourceInCopy, type Layer, type Template} from '../../template/template'
import type {Rule} from './file-rules'
import type {Job} from './job'
import {readingOf} from './standard-jobs'

export type LayerJob = Job & {layer: Layer}

/** One job for each layer that has a part in a file, in order. None if the template has no layers. */
export function layerJobsOf(template: Template, job: Job): LayerJob[] {
  return giversOf(template, job.source)
    .filter(({layer}) => job.layers?.includes(layer) ?? true)
    .map(({layer, file, source}) => ({...job, layer, source, ...readingOf(file, layer.files.get(file))}))
}

/** Where the copy has the source of the last layer that has a part in a file. */
export function lastSourceOf(template: Template, job: Job): string {
  return sourceInCopy(template, (layerJobsOf(template, job).at(-1) ?? job).source)
}

/**
 * `when: false` drops the file of its own layer and of the earlier ones. Where a later layer gives one again, the rule
 * only says from which layer on the file counts.
 */
export function withoutOverruled(template: Template, job: Job, rules: Rule[]): {job: Job; rules: Rule[]} {
  const giver = layerJobsOf(template, job).at(-1)
  if (!giver) return {job, rules}
  const layers = layersOf(template)
  const overruled = rules.flatMap((rule) => {
    const {expression = true, path = []} = rule.condition ?? {}
    const index = layers.findIndex(({config}) => config === template.config.originOf?.(path).yaml)
    return readBoolean(String(expression)) === false && index < layers.indexOf(giver.layer) ? {rule, index} : []
  })
  const first = Math.max(0, ...overruled.map(({index}) => index + 1))
  return {
    job: {...job, layers: (job.layers ?? layers).filter((layer) => layers.indexOf(layer) >= first)},
    rules: rules.map((rule) =>
      overruled.some((found) => found.rule === rule) ? {...rule, condition: undefined} : rule,
    ),
  }
}
