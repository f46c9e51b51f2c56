import {readGitIgnore} from '../codebase/git-ignore'
import {alreadyACodeBase, isCodeBase} from '../codebase/load-code-base'
import {distinct} from '../common/data'
import {fileEntry} from '../common/entry'
import {InputError} from '../common/errors'
import {applyPlan} from '../pipeline/apply-plan'
import {chooseTemplate, type ChosenTemplate} from '../pipeline/choose-template'
import {type Finished, finishRun} from '../pipeline/finish-run'
import type {Host} from '../pipeline/host'
import {withLock} from '../pipeline/open/baseline'
import {openCodeBase} from '../pipeline/open/open-code-base'
import {inWorkspace} from '../pipeline/open/workspace'
import type {GenerateOptions} from '../pipeline/options'
import {planChanges, type RunPlan} from '../pipeline/plan-changes'
import {warnOfMeta} from '../pipeline/planning/advise'
import {prepareInputs} from '../pipeline/prepare-inputs'
import {renderTemplate} from '../pipeline/render-template'
import type {RunRequest} from '../pipeline/request'
import {unifiedDiff, withDiffs} from '../plan/add-diffs'
import type {LeftAlone} from '../plan/plan'
import type {Downloads} from '../sources/downloads'
import {attempt, type Outcome, publicFinding, reportedError, stoppedOutcome} from './outcome'

export type RunOptions = GenerateOptions & {mustBeNew?: boolean}

const REASONS: Record<LeftAlone['reason'], string> = {
  rewritten: 'you rewrote it, and the template changed it',
  keys: 'you rewrote it, so only the keys that you had not changed were updated',
  own: 'it is new in the template, and you have your own',
  folder: 'it is new in the template, in a folder that you made your own',
  imports: 'it is new in the template, and imports something that you removed',
}

/** Makes a code base, or brings one up to date. */
export function generate(codeDir: string, given: RunOptions, host: Host, downloads: Downloads): Promise<Outcome> {
  const options = {...given, dryRun: given.dryRun || given.diff}
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: !options.dryRun}, (workspace) => {
      checkUsage(codeDir, options)
      return run({...workspace, options, downloads})
    }),
  )
}

async function run(request: RunRequest): Promise<Outcome> {
  const codeBase = await withLock(openCodeBase(request.codeDir))
  const chosen = await chooseTemplate(codeBase, request)
  const outcome = await attempt(request.codeDir, async () => {
    const inputs = await prepareInputs(codeBase, chosen, request)
    const rendered = await renderTemplate(inputs, request.options)
    const plan = await planChanges(rendered, request)
    if (plan.stops || request.options.dryRun) return report(request, chosen, plan)
    const written = await applyPlan(plan, request)
    return report(request, chosen, plan, await finishRun(written, request))
  })
  // A run that stops or fails still tells which versions it was between.
  return {...outcome, versions: chosen.versions, history: chosen.history}
}

function report(request: RunRequest, chosen: ChosenTemplate, plan: RunPlan, finished?: Finished): Outcome {
  const {codeDir, options} = request
  const {inputs, findings} = plan
  const steps = [request, inputs.codeBase, chosen, inputs, plan, finished]
  const notices = distinct(steps.flatMap((step) => step?.notices ?? []))
  if (plan.stops) {
    return {...stoppedOutcome(codeDir, findings), notices, canBeAsked: findings.some(({canBeAsked}) => canBeAsked)}
  }
  // What would have stopped the run is now in the files, as conflict markers.
  const remedy = 'Resolve the conflict markers in the file.'
  const kept = findings.filter(({kind}) => kind !== 'stale' && kind !== 'missing')
  return {
    dir: codeDir,
    changes: options.diff ? withDiffs(plan) : [...plan.changes, ...(finished?.changes ?? [])],
    findings: kept.map((finding) =>
      publicFinding(finding.stops ? {...finding, remedy: finding.remedyIfLeft ?? remedy} : finding),
    ),
    notices: [...notices, ...warnOfMeta(inputs)],
    leftAlone: describeLeftAlone(plan, options.summary !== undefined),
    message: finished?.message,
    error: reportedError(finished?.error),
    exitCode: finished?.error ? 2 : kept.some(({stops}) => stops) ? 1 : 0,
  }
}

function describeLeftAlone({leftAlone, inputs}: RunPlan, withDiff: boolean): Outcome['leftAlone'] {
  // A file that git ignores may hold secrets, and a summary is public.
  const isGitIgnored = readGitIgnore(inputs.codeBase.dir)
  return leftAlone.map(({path, reason, texts}) => {
    const [old, next] = [texts?.old, texts?.next].map((text) =>
      text === undefined ? undefined : fileEntry(Buffer.from(text)),
    )
    const isShown = withDiff && texts && !isGitIgnored(path)
    return {
      path,
      reason: REASONS[reason],
      diff: isShown ? unifiedDiff([`a/${path}`, old], [`b/${path}`, next]) : undefined,
    }
  })
}

function checkUsage(dir: string, options: RunOptions): void {
  const refuse = (isWrong: unknown, message: string): void => {
    if (isWrong) throw new InputError(message)
  }
  const exists = isCodeBase(dir)
  if (exists && options.mustBeNew) throw alreadyACodeBase(dir)
  refuse(exists && options.ns, `--ns starts a new code base, and ${dir} is one already. Edit its meta/ns.yml.`)
  refuse(exists && options.flow, `--flow starts a new code base, and ${dir} is one already. Run: ns import CODE FLOW`)
  refuse(options.only?.length && !options.force, '--only limits --force to some files. Give both flags.')
  refuse(options.upgrade && options.template !== undefined, 'Give --upgrade or -t, not both.')
  refuse(options.to !== undefined && !options.upgrade, '--to says where --upgrade goes. Give both.')
  refuse(options.layer?.length && !options.upgrade, '--layer says which template --upgrade takes. Give both.')
}
