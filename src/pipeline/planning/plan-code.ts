import {viewDisk} from '../../codebase/view-disk'
import {once} from '../../common/data'
import type {Notice} from '../../common/report'
import {applyFormatters, type Formatting} from '../../format/apply-formatters'
import type {Lock} from '../../lock/lock'
import {joinBranches} from '../../plan/branches/join-branches'
import {planFiles} from '../../plan/files/plan-files'
import {textsByHash} from '../../plan/lock-file'
import {PlanBuilder} from '../../plan/plan'
import type {PlanContext} from '../../plan/plan-context'
import {planPackage} from '../../plan/plan-package'
import {planSetupFiles} from '../../plan/plan-setup'
import {type Overrides, rulesOf} from '../../plan/rules'
import type {GeneratedFile} from '../../render/generated-file'
import {repeatedNameWarningsOf} from '../../render/render-files'
import {categoryOf} from '../../template/template'
import type {Inputs} from '../inputs'
import {renderInstalled} from '../open/baseline'
import type {Rendered} from '../render-template'

/** The plan for a code base's own files, which is all but `meta`. */
export interface CodePlan {
  context: PlanContext
  /** As the plan saw them: formatted, where the user's file is. */
  generated: GeneratedFile[]
  /** The lock that the plan leads to. */
  lock: Lock
  /** Of the formatters. A check shows them too. */
  notices: Notice[]
}

/** `generate`, `check` and `test` all come through here, and so cannot disagree. */
export async function planCode(
  {inputs, files, packageJson}: Rendered,
  formatting: Formatting,
  overrides?: Overrides,
): Promise<CodePlan> {
  const {codeBase, template, settings, setup} = inputs
  const links = once(() => new Set(codeBase.lock.files.filter(({kind}) => kind === 'link').map(({path}) => path)))
  const shared = {
    plan: new PlanBuilder(),
    disk: viewDisk(codeBase.dir, (path) => links().has(path)),
    rules: rulesOf(template.config.data, settings.data, overrides),
  }
  for (const file of files) {
    for (const message of repeatedNameWarningsOf(file)) shared.plan.notices.push({path: file.path, message})
  }

  const old = joinBranches(files, {...shared, lock: await withOldTexts(inputs, files)})
  const {view, notices, doubts} = await applyFormatters(files, {...shared, lock: old}, formatting)
  const [generated, context] = [view.generatedOf(files), {...shared, lock: view.lockOf(old)}]
  const planned = planFiles(generated, context)
  for (const finding of shared.plan.findings) {
    const doubt = finding.kind === 'conflict' || finding.kind === 'edited' ? doubts.get(finding.path) : undefined
    if (doubt) finding.message += ` ${doubt}`
  }
  planPackage(packageJson, context)
  const lock = {
    ...old,
    template: {...old.template, category: categoryOf(template)},
    files: view.restore(planned.files),
    setupFiles: planSetupFiles(setup?.files, planned, context),
    packageKeys: packageJson.offer,
  }
  return {context, generated, lock, notices}
}

/** Where a file changes of which the lock has only fingerprints, the outgoing copy may still render its old text. */
async function withOldTexts({codeBase, newCopy}: Inputs, generated: readonly GeneratedFile[]): Promise<Lock> {
  const {lock} = codeBase
  const outlined = newCopy ? lock.files.filter(({text, outline}) => text === undefined && outline !== undefined) : []
  if (outlined.length === 0) return lock
  const texts = textsByHash(generated)
  return {...lock, rendered: outlined.every(({hash}) => texts.has(hash)) ? texts : await renderInstalled(codeBase)}
}
