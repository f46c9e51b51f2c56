import type {SettingsFile} from '../codebase/load-code-base'
import {viewDisk} from '../codebase/view-disk'
import {once} from '../common/data'
import type {Lock} from '../lock/lock'
import {textsByHash} from '../plan/lock-file'
import {PlanBuilder} from '../plan/plan'
import type {PlanContext} from '../plan/plan-context'
import {planFiles} from '../plan/plan-files'
import {planPackage} from '../plan/plan-package'
import {planSetupFiles} from '../plan/plan-setup'
import {type Overrides, rulesOf} from '../plan/rules'
import type {GeneratedFile} from '../render/generated-file'
import {renderFiles, repeatedNameWarningsOf} from '../render/render-files'
import type {SetupResult} from '../setup/setup-result'
import {categoryOf, type Template} from '../template/template'
import {bindTemplate} from './bind-template'

export interface RunInput {
  codeDir: string
  template: Template
  settings: SettingsFile
  lock: Lock
  setup?: SetupResult
  overrides?: Overrides
  /** Renders the template that this one replaces. */
  renderOld?: () => Promise<ReadonlyMap<string, string>>
}

export interface PlannedRun {
  context: PlanContext
  generated: GeneratedFile[]
  nextLock: Lock
}

export function planContextFor({codeDir, template, settings, lock, overrides}: RunInput): PlanContext {
  const links = once(() => new Set(lock.files.filter(({kind}) => kind === 'link').map(({path}) => path)))
  const disk = viewDisk(codeDir, (path) => links().has(path))
  return {plan: new PlanBuilder(), disk, lock, rules: rulesOf(template.config.data, settings.data, overrides)}
}

/** Render, then plan. `generate`, `check` and `test` all come through here, and so cannot disagree. */
export async function renderAndPlan(input: RunInput): Promise<PlannedRun> {
  const {template, lock, setup} = input
  const context = planContextFor(input)
  const {rendering, packageOutcome} = await bindTemplate(
    {...input, setup: setup && {entry: setup.packageJson}},
    context,
  )
  const generated = renderFiles(rendering, rendering.listJobs())
  for (const file of generated) {
    for (const message of repeatedNameWarningsOf(file)) context.plan.notices.push({path: file.path, message})
  }

  if (input.renderOld && lacksOldText(lock, generated)) context.lock = {...lock, rendered: await input.renderOld()}

  const planned = planFiles(generated, context)
  planPackage(packageOutcome, context)
  const setupFiles = planSetupFiles(setup?.files, planned, context)
  const nextLock = {
    ...context.lock,
    category: categoryOf(template),
    files: planned.files,
    setupFiles,
    packageKeys: packageOutcome.offer,
  }
  return {context, generated, nextLock}
}

/** Whether a file changes of which the lock has only fingerprints. */
function lacksOldText({files}: Lock, generated: readonly GeneratedFile[]): boolean {
  const outlined = files.filter(({text, outline}) => text === undefined && outline !== undefined)
  const texts = textsByHash(outlined.length > 0 ? generated : [])
  return outlined.some(({hash}) => !texts.has(hash))
}
