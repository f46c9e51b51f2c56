import {readGitIgnore} from '../codebase/git-ignore'
import {compareText} from '../common/data'
import {LOCK_FILE} from '../common/paths'
import type {Finding, Notice} from '../common/report'
import {KnownForms} from '../format/known-forms'
import {findFormatters} from '../format/tools/find-formatters'
import type {Host} from '../pipeline/host'
import {withLock} from '../pipeline/open/baseline'
import {guardCopy, warnOfReach} from '../pipeline/open/guard-copy'
import {type ExistingCodeBase, openExistingCodeBase} from '../pipeline/open/open-code-base'
import {inWorkspace} from '../pipeline/open/workspace'
import {findExtras} from '../pipeline/planning/find-extras'
import {type CodePlan, planCode} from '../pipeline/planning/plan-code'
import {renderTemplate} from '../pipeline/render-template'
import {pendingSettings} from '../pipeline/settings/implied-settings'
import {findMoves} from '../plan/files/find-moves'
import {extra, movedAway, movedHere, stale} from '../plan/findings'
import type {Replacement} from '../plan/plan'
import {attempt, type Outcome, publicFinding} from './outcome'

export type Inspection = 'check' | 'test'

export interface Examination {
  outcome: Outcome
  codeBase: ExistingCodeBase
  run: CodePlan
  /** Where the user put generated files, by the path at which they are missing. */
  moves: Map<string, string>
}

const MANY_EXTRAS = 5
const CONFLICTED_LOCK: Finding = {
  kind: 'conflict',
  path: LOCK_FILE,
  line: 1,
  message: 'A git merge left conflict markers in the lock.',
  remedy: 'Run ns generate, which rewrites it.',
}

/** `check` and `test`. */
export function inspect(codeDir: string, inspection: Inspection, host: Host): Promise<Outcome> {
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: false}, async () => (await examine(codeDir, inspection)).outcome),
  )
}

export async function examine(codeDir: string, inspection: Inspection): Promise<Examination> {
  const codeBase = await withLock(openExistingCodeBase(codeDir))
  await guardCopy(codeBase)
  const template = codeBase.installed()
  const {settings, findings: unsettled} = await pendingSettings(codeBase)
  const rendered = await renderTemplate({codeBase, template, settings})
  const run = await planCode(rendered, {found: findFormatters(codeDir, settings.data), known: new KnownForms(codeDir)})
  const {plan, rules} = run.context
  const extras = rules.allows('extra') && plan.missing.size === 0 ? [] : await findExtras(codeDir, run)
  const moves = findMoves(extras, run)
  const origins = new Map([...moves].map(([from, to]) => [to, from]))

  const isGitIgnored = readGitIgnore(codeDir)
  // A file that is about to be left behind is only stale for now.
  const counts = ({kind, path}: Finding): boolean =>
    kind !== 'extra' && (kind !== 'stale' || inspection === 'test') && !isGitIgnored(path)
  const explained = (finding: Finding): Finding => {
    const to = finding.kind === 'missing' ? moves.get(finding.path) : undefined
    return to === undefined ? publicFinding(finding) : movedAway(finding.path, to)
  }
  const extraFindings = (rules.allows('extra') ? [] : extras).map((path) => {
    const from = origins.get(path)
    return from === undefined ? extra(path, template.config.data.dirs?.custom) : movedHere(path, from)
  })
  const behind = [...moves].filter(([from]) => rules.allows('missing') && plan.missing.get(from)?.isBehind)
  const findings = [
    ...(codeBase.isLockInConflict ? [CONFLICTED_LOCK] : []),
    ...[
      ...unsettled,
      ...plan.findings,
      ...behind.map(([from, to]) => stale(to, `The template changed this file, which was ${from}.`)),
    ]
      .filter(counts)
      .map(explained)
      .sort((a, b) => compareText(a.path, b.path) || a.line - b.line),
    ...extraFindings,
  ]

  const notices = [...codeBase.notices, ...rendered.notices, ...run.notices, ...warnOfReach(codeBase)]
  if (inspection === 'check') notices.push(...plan.replacements.map(describeReplacement))
  for (const [from, to] of rules.allows('missing') && rules.allows('extra') ? moves : []) {
    const {message, remedy} = movedAway(from, to)
    notices.push({path: from, message: `${message} ${remedy}`})
  }
  if (extraFindings.length >= MANY_EXTRAS) {
    notices.push({message: 'To allow your own files anywhere, put this in ns.yml: allow: [extra]'})
  }
  const exitCode = findings.length > 0 ? 1 : 0
  return {outcome: {dir: codeDir, changes: [], findings, notices, exitCode}, codeBase, run, moves}
}

function describeReplacement({path, line, name}: Replacement): Notice {
  return {path, line, message: `The section "${name}" is replaced, so it does not get the template's changes.`}
}
