import path from 'node:path'
import {laterSetting} from '../codebase/later-settings'
import {alreadyACodeBase} from '../codebase/load-code-base'
import {InputError, StopError} from '../common/errors'
import {LOCK_FILE, TEMPLATE_COPY} from '../common/paths'
import type {Notice} from '../common/report'
import {shownPath} from '../disk/native-paths'
import type {Lock} from '../lock/lock'
import {fetchIncoming, noticeOfLoneParent, rememberLocalSource} from '../pipeline/choose-template'
import type {Host} from '../pipeline/host'
import {askAndSetUp, type Prepared} from '../pipeline/incoming/ask-and-set-up'
import {baselineOf} from '../pipeline/open/baseline'
import {guardCopy} from '../pipeline/open/guard-copy'
import {isNew, openCodeBase, type OpenCodeBase, readableTemplateOf} from '../pipeline/open/open-code-base'
import {inWorkspace, type Workspace} from '../pipeline/open/workspace'
import type {GenerateOptions} from '../pipeline/options'
import {planWithMeta} from '../pipeline/plan-with-meta'
import {adviseOn, warnOfMeta} from '../pipeline/planning/advise'
import {askConflicts, styleConflicts} from '../pipeline/planning/settle-conflicts'
import {noticesOfDue, noticesOfSkipped, runPostCommands} from '../pipeline/run-post-commands'
import {startAsking} from '../pipeline/settings/start-asking'
import {withDiffs} from '../plan/add-diffs'
import type {Plan} from '../plan/plan'
import type {Closing} from '../setup/post-commands'
import {withSkippedSetup} from '../setup/skipped-setup'
import type {Downloads} from '../sources/downloads'
import {compareVersions, noticesOfSteps} from '../sources/versions/compare-versions'
import {readHistory} from '../sources/versions/read-history'
import {categoryOf, type Template} from '../template/template'
import {attempt, type Outcome, publicFinding, reportedError, stoppedOutcome} from './outcome'

export type RunOptions = GenerateOptions & {mustBeNew?: boolean}

type Upgrade = Pick<Outcome, 'history' | 'versions'>

interface Written {
  outcome: Outcome
  closing?: Closing
  backup?: string
}

/** Makes a code base, or brings one up to date. */
export async function generate(codeDir: string, given: RunOptions, host: Host, downloads: Downloads): Promise<Outcome> {
  const options = {...given, dryRun: given.dryRun || given.diff}
  // A run that stops or fails still tells which versions it was between.
  const upgrade: Upgrade = {}
  const outcome = await attempt(codeDir, async () => {
    const work = (workspace: Workspace): Promise<Written> => run(options, {...workspace, downloads, upgrade})
    // The claim is released first, so that a command may itself run ns.
    return close(await inWorkspace(codeDir, {host, writes: !options.dryRun}, work), options, host)
  })
  return {...outcome, ...upgrade}
}

/** Runs what the template has for after its files. Commands would trip over conflict markers, and so wait. */
async function close({outcome, closing, backup}: Written, options: RunOptions, host: Host): Promise<Outcome> {
  if (!closing) return outcome
  if (options.dryRun) return {...outcome, notices: [...outcome.notices, ...noticesOfDue(closing.skipped)]}
  const isClean = outcome.exitCode === 0
  const held = (isClean ? [] : closing.programs).map((program) => ({program, reason: 'there are conflicts to resolve'}))
  const notices = [...outcome.notices, ...noticesOfSkipped([...closing.skipped, ...held])]
  try {
    if (isClean) await runPostCommands(closing.programs, host, backup)
    return {...outcome, notices, message: closing.message}
  } catch (thrown) {
    const error = reportedError(thrown)
    if (!error) throw thrown
    return {...outcome, notices, error, exitCode: 2}
  }
}

async function run(
  options: RunOptions,
  workspace: Workspace & {downloads: Downloads; upgrade: Upgrade},
): Promise<Written> {
  const {codeDir, notices, upgrade} = workspace
  const codeBase = openCodeBase(codeDir)
  checkUsage(codeBase, options)
  const incoming = await fetchIncoming(codeBase, options, workspace)
  // Giving meta/template itself to -t must not make its edits look as if they had come from a source.
  const replacing = incoming?.template.dir === codeBase.templateDir ? undefined : incoming
  if (!replacing || !options.force) await guardCopy(codeBase)
  const template = incoming?.template ?? codeBase.installed()
  const baseline = await baselineOf(codeBase)
  notices.push(...baseline.notices, ...(incoming ? noticeOfLoneParent(incoming) : []))
  if (replacing && !isNew(codeBase)) {
    const steps = await compareVersions(replacing, readableTemplateOf(codeBase), baseline.lock)
    upgrade.versions = steps.map(({versions}) => versions)
    if (options.summary !== undefined) upgrade.history = await readHistory(steps)
    notices.push(...noticesOfSteps(steps))
  }
  if (incoming && !options.switch) checkCategory(baseline.lock, template)
  const {settings, setup, closing}: Prepared = incoming
    ? await askAndSetUp({codeBase, incoming, options}, workspace)
    : {settings: await (await startAsking({codeBase, template, isIncoming: false, options}, workspace)).answer()}
  const lock = withSkippedSetup(baseline.lock, setup, template.config.data)

  const prompts = options.conflicts === 'ask' && !options.dryRun ? workspace.host.prompts : undefined
  const conflicts = options.conflicts === 'ask' && !prompts ? 'stop' : options.conflicts
  const overrides = {...options, conflicts}
  const {run: planned, starters} = await planWithMeta(
    codeBase,
    {codeDir, template, settings, lock, setup, overrides, baselineOutput: baseline.output},
    replacing,
  )
  const builder = planned.context.plan
  const obstacles = builder.findings.filter(
    ({stops}) => stops === 'always' || (stops && (conflicts ?? 'stop') === 'stop'),
  )
  if (obstacles.length > 0) {
    const canBeAsked = obstacles.some((obstacle) => obstacle.canBeAsked)
    return {outcome: {...stoppedOutcome(codeDir, obstacles), notices, canBeAsked}}
  }
  if (prompts) await askConflicts(builder, prompts)
  else await styleConflicts(builder, codeDir)
  const plan = {...builder.finish(), ...starters}

  notices.push(...(await adviseOn(plan, {codeBase, planned, setup, isReplacing: replacing !== undefined})))
  const writes = !options.dryRun && plan.writes.length > 0
  const backup = writes ? await workspace.apply({...plan, keep: plan.displaces}) : undefined
  if (backup !== undefined) notices.push(...noticesOfWrite(plan, codeBase, options, backup))
  if (replacing && !options.dryRun) rememberLocalSource(codeDir, replacing)
  const changes = options.diff ? withDiffs(plan) : plan.changes
  const outcome = {
    dir: codeDir,
    changes,
    notices: [
      ...plan.notices,
      ...notices,
      ...warnOfMeta(codeBase, template, laterSetting(settings.data, 'packTemplate')),
    ],
    ...warningsOf(plan),
  }
  return {outcome, closing, backup}
}

function noticesOfWrite(
  plan: Plan,
  {isLockInConflict}: OpenCodeBase,
  {force, conflicts}: RunOptions,
  backup: string,
): Notice[] {
  return [
    ...(force || (conflicts === 'ask' && plan.displaces)
      ? [{message: `The earlier files are in ${shownPath(path.join(backup, 'files'))}; ns undo puts them back.`}]
      : []),
    ...(isLockInConflict ? [{path: LOCK_FILE, message: 'It had git conflict markers, and was rewritten.'}] : []),
  ]
}

function checkUsage({dir, settings}: OpenCodeBase, options: RunOptions): void {
  const refuse = (isWrong: unknown, message: string): void => {
    if (isWrong) throw new InputError(message)
  }
  if (settings && options.mustBeNew) throw alreadyACodeBase(dir)
  refuse(settings && options.ns, `--ns starts a new code base, and ${dir} is one already. Edit its meta/ns.yml.`)
  refuse(settings && options.flow, `--flow starts a new code base, and ${dir} is one already. Run: ns import CODE FLOW`)
  refuse(options.only?.length && !options.force, '--only confines --force. Give both.')
  refuse(options.upgrade && options.template !== undefined, 'Give --upgrade or -t, not both.')
  refuse(options.to !== undefined && !options.upgrade, '--to says where --upgrade goes. Give both.')
}

function checkCategory({template: {category: old}}: Lock, template: Template): void {
  const next = categoryOf(template)
  if (old === undefined || next === undefined || old === next) return
  const message = `The code base's template is of the category "${old}", and this one of "${next}".`
  throw new StopError(message, `${TEMPLATE_COPY}/config.yml`, 'To exchange them all the same, add --switch.')
}

/** What a run that went ahead kept with a warning. Conflicts are then in the files, as markers. */
function warningsOf({findings}: Plan): Pick<Outcome, 'exitCode' | 'findings'> {
  const kept = findings.filter(({kind}) => kind !== 'stale' && kind !== 'missing')
  const remedy = 'Resolve the conflict markers in the file.'
  return {
    findings: kept.map((finding) => publicFinding(finding.stops ? {...finding, remedy} : finding)),
    exitCode: kept.some(({stops}) => stops) ? 1 : 0,
  }
}
