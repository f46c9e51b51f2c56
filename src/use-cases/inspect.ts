import {readGitIgnore} from '../codebase/git-ignore'
import {isEditorFile, listProjectFiles} from '../codebase/list-project-files'
import type {SettingsFile} from '../codebase/load-code-base'
import {compareText} from '../common/data'
import {LOCK_FILE, PACKAGE_FILE} from '../common/paths'
import type {Finding} from '../common/report'
import {baselineOf} from '../pipeline/baseline'
import {editSettings} from '../pipeline/complete-settings'
import type {Host} from '../pipeline/host'
import {settingsWrites} from '../pipeline/meta-writes'
import {openExistingCodeBase} from '../pipeline/open-code-base'
import {type PlannedRun, renderAndPlan} from '../pipeline/render-and-plan'
import {inWorkspace, type Workspace} from '../pipeline/workspace'
import {extra} from '../plan/findings'
import {PlanBuilder} from '../plan/plan'
import {type ListFixes, planFixes} from '../plan/plan-fixes'
import type {YamlEdit} from '../yaml/edit-yaml'
import {attempt, type Outcome, publicFinding} from './outcome'

export type Inspection = 'check' | 'fix' | 'test'

const CONFLICTED_LOCK: Finding = {
  kind: 'conflict',
  path: LOCK_FILE,
  line: 1,
  message: 'A git merge left conflict markers in the lock.',
  remedy: 'Run ns generate, which rewrites it.',
}

/** `check`, `test` and `check --fix`. */
export function inspect(codeDir: string, inspection: Inspection, host: Host): Promise<Outcome> {
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: inspection === 'fix'}, async (workspace) =>
      inspection === 'fix' ? fix(workspace) : (await examine(codeDir, inspection)).outcome,
    ),
  )
}

async function examine(
  codeDir: string,
  inspection: Inspection,
): Promise<{outcome: Outcome; run: PlannedRun; codeBase: ReturnType<typeof openExistingCodeBase>}> {
  const codeBase = openExistingCodeBase(codeDir)
  const template = codeBase.installed()
  const {lock, notices} = await baselineOf(codeBase)
  const run = await renderAndPlan({codeDir, template, settings: codeBase.settings, lock})
  const {plan, rules} = run.context

  const isGitIgnored = readGitIgnore(codeDir)
  const known = new Set([PACKAGE_FILE, ...lock.setupFiles.keys()])
  for (const {path} of [...lock.files, ...run.generated]) known.add(path)
  const extras = listProjectFiles(
    codeDir,
    isGitIgnored,
    (path, isFolder) =>
      (!isFolder && known.has(path)) || isEditorFile(path) || rules.isIgnored(path) || rules.isWriteOnce(path),
  )
  // A file that is about to be left behind is only stale for now.
  const counts = ({kind, path}: Finding): boolean =>
    kind !== 'extra' && (kind !== 'stale' || inspection === 'test') && !isGitIgnored(path)
  const findings = [
    ...(codeBase.locks.length > 1 ? [CONFLICTED_LOCK] : []),
    ...plan.findings
      .filter(counts)
      .map(publicFinding)
      .sort((a, b) => compareText(a.path, b.path) || a.line - b.line),
    ...extras.map((path) => extra(path, template.config.data.dirs?.custom)),
  ]
  return {outcome: {dir: codeDir, changes: [], findings, notices, exitCode: findings.length > 0 ? 1 : 0}, run, codeBase}
}

async function fix(workspace: Workspace): Promise<Outcome> {
  const {outcome, run, codeBase} = await examine(workspace.codeDir, 'check')
  const builder = new PlanBuilder()
  const lists = planFixes(outcome.findings, run.generated, {...run.context, plan: builder})
  const settings = await editSettings(codeBase.settings, listEdits(codeBase.settings, lists))
  for (const write of settingsWrites(codeBase, settings)) builder.writeQuietly(write)
  const {writes, changes} = builder.finish()
  if (writes.length === 0) return {...outcome, notices: [...workspace.notices, ...outcome.notices]}

  await workspace.apply({writes})
  const after = (await examine(workspace.codeDir, 'check')).outcome
  const listed = (['allowEdits', 'ignore'] as const).flatMap((list) =>
    lists[list].map((path) => ({path, message: `Put on ${list} in ns.yml.`})),
  )
  return {...after, changes, notices: [...workspace.notices, ...listed, ...after.notices]}
}

function listEdits({data}: SettingsFile, lists: ListFixes): YamlEdit[] {
  return (['allowEdits', 'ignore'] as const).flatMap((list): YamlEdit[] =>
    lists[list].length === 0 ? [] : [{path: [list], value: [...(data[list] ?? []), ...lists[list]]}],
  )
}
