import {isDeepStrictEqual} from 'node:util'
import {isData, valueAt, withValueAt, type Data} from '../../common/data'
import {fileEntry} from '../../common/entry'
import {PACKAGE_FILE} from '../../common/paths'
import {editJson} from '../../merge/package/edit-json'
import {pathOfKey} from '../../merge/package/package-keys'
import type {Job} from '../../render/jobs/job'
import {PACKAGE_INFO} from '../../render/jobs/standard-jobs'
import type {Rendering} from '../../render/prepare-render'
import {packageDataOf, packageLayerJobsOf, packageTextOf, renderPackage} from '../../render/render-package'
import {sourceInCopy} from '../../template/template'
import {carryText} from './carry-text'
import {list, type Carrying} from './carrying'
import type {Answers} from './checkout'

/** A key of package.json, and its value before and after. */
export interface KeyChange {
  key: string
  old: unknown
  next: unknown
}

/** Carries each key to the source that gives it. A new one goes to the checkout's own. */
export async function carryKeys(changes: readonly KeyChange[], answers: Answers, run: Carrying): Promise<void> {
  const {checkout} = run
  // A key that takes the place of an empty object must find it gone.
  for (const {key, old, next} of changes.toSorted(
    (a, b) => Number(a.next !== undefined) - Number(b.next !== undefined),
  )) {
    const path = pathOfKey(key)
    const whole = `The change to ${path.join('.')} in ${PACKAGE_FILE}`
    let rendering = await checkout.rendering(answers)
    const current = renderPackage(rendering)?.get(key)
    const sourceOf = (job: Job): string => sourceInCopy(rendering.renderer.template, job.source)
    const givers = jobsOf(rendering).filter((job) => valueAt(packageDataOf(rendering, job), path) !== undefined)
    const own = checkout.sourceFor(PACKAGE_INFO, PACKAGE_FILE)
    if (isDeepStrictEqual(current, next)) continue
    if (current !== undefined && !isDeepStrictEqual(current, old)) {
      const source = sourceOf(givers.at(-1) as Job)
      const line =
        checkout
          .text(source)
          .split('\n')
          .findIndex((text) => text.includes(JSON.stringify(path.at(-1)))) + 1
      const values = `The template has ${JSON.stringify(current)} there, and the change gives ${JSON.stringify(next) ?? 'none'}`
      list(run, {source, line: line || 1}, `${whole} was not carried. ${values}.`)
      continue
    }
    const isEditable = (job: Job): boolean => checkout.pathOf(sourceOf(job)) !== undefined
    if (givers.length === 0 && !jobsOf(rendering).some(isEditable)) {
      checkout.change(new Map([[own, fileEntry(Buffer.from('{}\n'))]]))
      rendering = await checkout.rendering(answers)
    }
    const added = jobsOf(rendering).findLast(isEditable)
    for (const job of givers.length === 0 ? [added as Job] : next === undefined ? givers : givers.slice(-1)) {
      const render = (one: Rendering): string => packageTextOf(one, job)
      const text = render(rendering)
      const wanted = editJson(text.trim() === '' ? '{}\n' : text, withKey(packageDataOf(rendering, job), path, next))
      await carryText(
        {path: PACKAGE_FILE, answers, jobs: [job], escaping: 'json', render, whole},
        {old: text, next: wanted},
        run,
      )
    }
  }
}

function jobsOf(rendering: Rendering): Job[] {
  return rendering.renderer.template.layering ? packageLayerJobsOf(rendering) : rendering.listPackageJobs()
}

/** A group that loses its last key goes too. A new key of a sorted group takes its place in the order. */
function withKey(data: Data, [name = '', ...rest]: readonly string[], value: unknown): Data {
  const held = valueAt(data, [name])
  const inner = rest.length === 0 ? value : withKey(isData(held) ? held : {}, rest, value)
  const isGone = inner === undefined || (rest.length > 0 && Object.keys(inner as Data).length === 0)
  const entries = Object.entries(withValueAt(data, [name], inner) as Data).filter(([key]) => key !== name || !isGone)
  const names = Object.keys(data)
  const isSorted =
    rest.length === 0 && names.every((key, at) => at === 0 || (names[at - 1] ?? '').localeCompare(key, 'en') < 0)
  return Object.fromEntries(
    isSorted && !names.includes('default') ? entries.sort(([a], [b]) => a.localeCompare(b, 'en')) : entries,
  )
}
