import type {SettingsFile} from '../codebase/load-code-base'
import {viewDisk} from '../codebase/view-disk'
import {once} from '../common/data'
import {describePlace} from '../common/errors'
import {baseName, LEGACY_SETTINGS_FILE, SETTINGS_FILE} from '../common/paths'
import type {Notice} from '../common/report'
import {applyFormatters, type Formatting} from '../format/apply-formatters'
import {KnownForms} from '../format/known-forms'
import {findFormatters, isFormatterConfig} from '../format/tools/find-formatters'
import type {Lock} from '../lock/lock'
import {joinBranches} from '../plan/branches/join-branches'
import {planFiles} from '../plan/files/plan-files'
import {textsByHash} from '../plan/lock-file'
import {PlanBuilder} from '../plan/plan'
import type {PlanContext} from '../plan/plan-context'
import {planPackage} from '../plan/plan-package'
import {planSetupFiles} from '../plan/plan-setup'
import {type Overrides, rulesOf} from '../plan/rules'
import type {GeneratedFile} from '../render/generated-file'
import type {Rendering} from '../render/prepare-render'
import {repeatedNameWarningsOf} from '../render/render-files'
import {type Output, renderOutput} from '../render/render-output'
import type {SetupResult} from '../setup/setup-result'
import {categoryOf, type Template} from '../template/template'
import {lineFinder} from '../yaml/line-of-path'
import {bindTemplate} from './bind-template'
import {keepModes} from './planning/keep-modes'

export interface RunInput {
  codeDir: string
  template: Template
  settings: SettingsFile
  lock: Lock
  setup?: SetupResult
  overrides?: Overrides
  /** The run will write nothing, not even the lock. */
  isCheck?: boolean
  /** What was rendered for a missing lock, which is mostly what the run needs too. */
  baselineOutput?: Output
  /** Renders the template that this one replaces. */
  renderOld?: () => Promise<ReadonlyMap<string, string>>
}

export interface PlannedRun {
  context: PlanContext
  /** As the plan saw them: formatted, where the user's file is. */
  generated: GeneratedFile[]
  unformatted: GeneratedFile[]
  /** Of the answers, the rendering and the formatters. A check shows them too. */
  notices: Notice[]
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
  const bound = await bindTemplate({...input, setup: setup && {entry: setup.packageJson}}, context)
  const {packageOutcome} = bound
  const {rendering, files} = renderOutput(bound.rendering, input.baselineOutput)
  const unformatted = await keepModes(files, input.codeDir, context)
  for (const file of unformatted) {
    for (const message of repeatedNameWarningsOf(file)) context.plan.notices.push({path: file.path, message})
  }

  if (input.renderOld && lacksOldText(lock, unformatted)) context.lock = {...lock, rendered: await input.renderOld()}
  const settledLock = (context.lock = joinBranches(unformatted, context))
  const {view, notices: formatNotices} = await applyFormatters(unformatted, context, formattingFor(input, unformatted))
  const generated = view.generatedOf(unformatted)
  context.lock = view.lockOf(settledLock)

  const planned = planFiles(generated, context)
  planPackage(packageOutcome, context)
  const setupFiles = planSetupFiles(setup?.files, planned, context)
  const nextLock = {
    ...settledLock,
    template: {...settledLock.template, category: categoryOf(template)},
    files: view.restore(planned.files),
    setupFiles,
    packageKeys: packageOutcome.offer,
  }
  return {context, generated, unformatted, notices: [...noticesOf(rendering, input), ...formatNotices], nextLock}
}

function noticesOf({misfits, notices, renderer}: Rendering, {settings}: RunInput): Notice[] {
  const path = baseName(settings.file) === baseName(LEGACY_SETTINGS_FILE) ? LEGACY_SETTINGS_FILE : SETTINGS_FILE
  const lineOf = lineFinder(settings.text)
  return [
    ...notices().map(({message, path: key}) => (key.length > 0 ? {path, line: lineOf(key), message} : {message})),
    ...misfits().map((misfit) => ({path, ...misfit})),
    ...renderer.warnings().map((warning) => ({message: `${describePlace(warning)}: ${warning.message}`})),
  ]
}

function formattingFor({codeDir, settings, lock, isCheck}: RunInput, generated: readonly GeneratedFile[]): Formatting {
  // A formatter from the workspace would not see a configuration that is yet to be written.
  const bringsConfig = lock.files.length === 0 && generated.some(({path}) => isFormatterConfig(path))
  return {
    formatters: bringsConfig ? [] : findFormatters(codeDir, settings.data),
    known: isCheck ? new KnownForms(codeDir) : undefined,
  }
}

/** Whether a file changes of which the lock has only fingerprints. */
function lacksOldText({files}: Lock, generated: readonly GeneratedFile[]): boolean {
  const outlined = files.filter(({text, outline}) => text === undefined && outline !== undefined)
  const texts = textsByHash(outlined.length > 0 ? generated : [])
  return outlined.some(({hash}) => !texts.has(hash))
}
