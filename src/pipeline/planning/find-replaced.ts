import path from 'node:path'
import {groupBy} from '../../common/data'
import {contentHash} from '../../common/entry'
import type {Notice} from '../../common/report'
import {layerJobsOf} from '../../render/jobs/layer-jobs'
import {partsOfFile} from '../../render/render-files'
import {inCopy} from '../../template/layers/combine-layers'
import {helperFilesOf} from '../../template/load-helpers'
import {copyOf, giversOf, type Layer, layersOf, PARTIAL, type Template, titleOf} from '../../template/template'
import {readableTemplateOf} from '../open/open-code-base'
import type {Rendered} from '../render-template'

interface Given {
  layer: Layer
  /** In the copy. */
  source: string
}

/**
 * Templates that were added know nothing of each other, so none means to replace another's file, partial or helper.
 * That is told when it starts, and whenever a change to the replaced one does not arrive.
 */
export function noticesOfReplaced({inputs: {codeBase, template, newCopy}, rendering}: Rendered): Notice[] {
  if (!newCopy || newCopy.length === 1) return []
  const old = readableTemplateOf(codeBase)
  const tell = (what: string, givers: readonly Given[], where?: string): Notice[] => {
    const last = givers.at(-1)
    const hidden = givers.findLast(({layer}) => layer.member !== last?.layer.member)
    if (!last || !hidden || hashIn(template, hidden) === hashIn(template, last)) return []
    const [later, earlier] = [titleOf(last.layer), titleOf(hidden.layer)]
    if (!hashIn(old, last) || !hashIn(old, hidden)) {
      return [{path: where, message: `The template ${later} replaces ${what} of the template ${earlier}, as a whole.`}]
    }
    const message = `The template ${earlier} changed ${what}, but that has no effect here, since the template ${later} replaces it.`
    return hashIn(old, hidden) === hashIn(template, hidden) ? [] : [{path: where, message}]
  }
  const whole = rendering
    .listJobs()
    .filter((job) => layerJobsOf(template, job).length > 1 && partsOfFile(rendering, job).length < 2)
  const partials = [...template.files.keys()].filter((file) => file.startsWith('partials/') && PARTIAL.test(file))
  const helpers = layersOf(template).flatMap((layer) =>
    helperFilesOf(layer).map((file) => ({layer, source: inCopy(layer, file)})),
  )
  return [
    ...whole.flatMap((job) => tell('this file', layerJobsOf(template, job), job.path)),
    ...partials.flatMap((file) => tell(`the partial "${nameOf(file)}"`, giversOf(template, file))),
    ...[...groupBy(helpers, ({source}) => nameOf(source))].flatMap(([name, givers]) =>
      tell(`the helper "${name}"`, givers),
    ),
  ]
}

function nameOf(file: string): string {
  return path.posix.parse(file).name
}

function hashIn(template: Template | undefined, {source}: Given): string | undefined {
  const entry = template && copyOf(template).get(source.replace(/^\.\//, ''))
  return entry && contentHash(entry)
}
