import {createSpeller} from '../../codebase/spell-paths'
import {viewDisk} from '../../codebase/view-disk'
import {once} from '../../common/data'
import type {Notice} from '../../common/report'
import {applyFormatters, type Formatting} from '../../format/apply-formatters'
import {findFormatters} from '../../format/tools/find-formatters'
import type {Lock} from '../../lock/lock'
import {joinBranches} from '../../plan/branches/join-branches'
import {leftFilesAfter, withLeftFilesClaimed} from '../../plan/files/left-files'
import {planFiles} from '../../plan/files/plan-files'
import {planSecretFiles} from '../../plan/files/plan-secret-files'
import {PlanBuilder} from '../../plan/plan'
import type {PlanContext} from '../../plan/plan-context'
import {planFirstFiles} from '../../plan/plan-first-run'
import {planPackage} from '../../plan/plan-package'
import {planSetupFiles} from '../../plan/plan-setup'
import {type Overrides, rulesOf} from '../../plan/rules'
import type {GeneratedFile} from '../../render/generated-file'
import {repeatedNameWarningsOf} from '../../render/render-files'
import {categoryOf} from '../../template/template'
import type {Rendered} from '../render-template'
import {completeLock} from './complete-lock'
import {earlierAfter, withoutEarlierFiles} from './keep-earlier'
import {checkIgnoredByGit} from './write-secret-files'

/** The plan for a code base's own files, which is all but `meta`. */
export interface CodePlan {
  context: PlanContext
  /** As the plan saw them: formatted, where the user's file is. */
  generated: GeneratedFile[]
  /** Those that print a secret. The plan has no write for them. */
  secretFiles: GeneratedFile[]
  /** The lock that the plan leads to. */
  lock: Lock
  /** Of the formatters. A check shows them too. */
  notices: Notice[]
}

/** `generate`, `check` and `test` all come through here, and so cannot disagree. */
export async function planCode(
  {inputs, files: given, packageJson, firstFiles}: Rendered,
  formatting: Formatting,
  overrides?: Overrides,
): Promise<CodePlan> {
  const {codeBase, template, settings, setup} = inputs
  const spell = createSpeller(codeBase.dir)
  const all = withDiskSpelling(given, spell.composed)
  const links = once(() => new Set(codeBase.lock.files.filter(({kind}) => kind === 'link').map(({path}) => path)))
  const shared = {
    plan: new PlanBuilder(),
    disk: viewDisk(codeBase.dir, (path) => links().has(path)),
    findCaseTwin: spell.folded,
    rules: rulesOf(template.config.data, settings.data, overrides, (pattern) =>
      [...all, ...codeBase.lock.files].some(({path}) => `${path}/`.startsWith(`${pattern}/`)),
    ),
  }
  for (const file of all) {
    for (const message of repeatedNameWarningsOf(file)) shared.plan.notices.push({path: file.path, message})
  }

  const completed = withoutEarlierFiles(await completeLock(inputs, all), inputs, all)
  const secret = planSecretFiles(all, {
    ...shared,
    lock: {...completed, files: withDiskSpelling(completed.files, spell.composed)},
  })
  const files = secret.others
  const joined = joinBranches(files, {...shared, lock: secret.lock})
  const old = withLeftFilesClaimed(files, {...shared, lock: joined})
  const {view, notices, doubts} = await applyFormatters(files, {...shared, lock: old}, formatting)
  const [generated, context] = [view.generatedOf(files), {...shared, lock: view.lockOf(old)}]
  const planned = planFiles(generated, context)
  for (const finding of shared.plan.findings) {
    const doubt = finding.kind === 'conflict' || finding.kind === 'edited' ? doubts.get(finding.path) : undefined
    if (doubt) finding.message += ` ${doubt}`
  }
  planPackage(packageJson, context)
  planFirstFiles(firstFiles, context)
  const lock = {
    ...old,
    template: {
      ...old.template,
      category: categoryOf(template),
      earlier: earlierAfter(inputs, all, packageJson.offer, shared.disk),
    },
    files: [...view.restore(planned.files), ...secret.records],
    leftFiles: leftFilesAfter(planned.files, files, {...shared, lock: old}),
    setupFiles: planSetupFiles(setup, {...planned, files: [...planned.files, ...secret.records]}, context),
    packageKeys: packageJson.offer,
  }
  const secretFiles = all.filter(({secrets, path}) => secrets && !shared.rules.isIgnored(path))
  const code = {context, generated, secretFiles, lock, notices}
  if (!shared.plan.findings.some(({stops}) => stops)) checkIgnoredByGit(code, codeBase.dir)
  return code
}

/** For a comparison with the template. Where edits are allowed, nobody asks the formatter whether a difference is one. */
export function planStrictly(rendered: Rendered): Promise<CodePlan> {
  const {inputs} = rendered
  const settings = {...inputs.settings, data: {...inputs.settings.data, allow: ['missing'], allowEdits: []}}
  return planCode(
    {...rendered, inputs: {...inputs, settings}},
    {found: findFormatters(inputs.codeBase.dir, settings.data)},
  )
}

/** git on macOS composes the letters of a path, so the disk may spell one otherwise than the template or the lock. */
function withDiskSpelling<T extends {path: string}>(
  files: readonly T[],
  spell: (path: string) => string | undefined,
): T[] {
  return files.map((file) => {
    const path = /[^ -~]/.test(file.path) ? spell(file.path) : undefined
    return path === undefined || path === file.path ? file : {...file, path}
  })
}
