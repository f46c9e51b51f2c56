import path from 'node:path'
import type {Transaction} from '../apply/apply-writes'
import {readGitIgnore} from '../codebase/git-ignore'
import {InputError, StopError} from '../common/errors'
import {isContained, LOCK_FILE, TEMPLATE_COPY} from '../common/paths'
import type {Notice} from '../common/report'
import {shownPath} from '../disk/native-paths'
import type {Lock} from '../plan/lock'
import type {Plan, PlannedFinding} from '../plan/plan'
import type {Planning} from '../plan/plan-files'
import {planTemplateCopy} from '../plan/plan-template-copy'
import type {Host} from '../template/host'
import type {SetupResult} from '../template/setup-result'
import {categoryOf, type Template} from '../template/template'
import {withDiffs} from './add-diffs'
import {baselineOf} from './baseline'
import {fetchIncoming, rememberLocalSource} from './choose-template'
import {lockWrites, settingsWrites} from './meta-writes'
import {openCodeBase, type OpenCodeBase} from './open-code-base'
import type {GenerateOptions} from './options'
import {attempt, type Outcome, publicFinding} from './outcome'
import {planRun} from './plan-run'
import {prepareRun} from './prepare-run'
import {inWorkspace, type Workspace} from './workspace'

type RunOptions = GenerateOptions & {mustBeNew?: boolean}

/** Makes a code base, or brings one up to date. */
export function generate(codeDir: string, given: RunOptions, host: Host): Promise<Outcome> {
  const options = {...given, dryRun: given.dryRun || given.diff}
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: !options.dryRun}, (workspace) => run(options, workspace)),
  )
}

async function run(options: RunOptions, workspace: Workspace): Promise<Outcome> {
  const {codeDir, notices} = workspace
  const codeBase = openCodeBase(codeDir)
  checkUsage(codeBase, options)
  const incoming = await fetchIncoming(codeBase, options, workspace)
  const template = incoming?.template ?? codeBase.installed()
  const {lock, notices: baselineNotices} = await baselineOf(codeBase)
  if (incoming && !options.switch) checkCategory(lock, template)
  const isNew = codeBase.locks.length === 0 && codeBase.installedFiles.size === 0
  const {settings, setup} = await prepareRun({codeBase, template, incoming, isNew, options}, workspace)

  const {planning, nextLock} = await planRun({codeDir, template, settings, lock, setup, forcing: options})
  // Giving meta/template itself to -t must not make its edits look as if they had come from a source.
  const replacing = incoming?.template.dir === codeBase.templateDir ? undefined : incoming
  if (replacing) {
    const trees = {incoming: template.files, installed: codeBase.installedFiles, isGitIgnored: readGitIgnore(codeDir)}
    Object.assign(nextLock, {source: replacing.source, templateFiles: planTemplateCopy(trees, planning)})
  }
  const starters = isNew ? planStarters(template, setup, planning) : {}
  for (const write of [...lockWrites(codeBase, nextLock), ...settingsWrites(codeBase, settings)])
    planning.plan.writeQuietly(write)
  const plan = planning.plan.finish()

  const stopsRun = ({stops}: PlannedFinding): boolean =>
    stops === 'always' || (stops === 'unmarked' && options.conflicts !== 'markers')
  const obstacles = plan.findings.filter(stopsRun)
  notices.push(...baselineNotices)
  if (obstacles.length > 0)
    return {dir: codeDir, changes: [], findings: obstacles.map(publicFinding), notices, exitCode: 1, isStopped: true}

  notices.push(...plan.notices)
  if (!options.dryRun) {
    const backup =
      plan.writes.length > 0
        ? await workspace.apply({writes: plan.writes, keep: plan.displaces, ...starters})
        : undefined
    if (backup && options.force)
      notices.push({
        message: `The earlier files are in ${shownPath(path.join(backup, 'files'))}; ns undo puts them back.`,
      })
    if (codeBase.locks.length > 1)
      notices.push({path: LOCK_FILE, message: 'It had git conflict markers, and was rewritten.'})
    if (replacing) rememberLocalSource(codeDir, replacing)
  }
  notices.push(...warnOfIgnoredMeta(codeBase, template))
  return {dir: codeDir, changes: options.diff ? withDiffs(plan) : plan.changes, notices, ...warningsOf(plan)}
}

function checkUsage({dir, settings}: OpenCodeBase, options: RunOptions): void {
  const refuse = (isWrong: unknown, message: string): void => {
    if (isWrong) throw new InputError(message)
  }
  refuse(
    settings && options.mustBeNew,
    `${dir} is already a code base. To apply a template to it, run: ns generate CODE -t TEMPLATE`,
  )
  refuse(settings && options.ns, `--ns starts a new code base, and ${dir} is one already. Edit its meta/ns.yml.`)
  refuse(settings && options.flow, `--flow starts a new code base, and ${dir} is one already. Run: ns import CODE FLOW`)
  refuse(options.only?.length && !options.force, '--only confines --force. Give both.')
  refuse(options.upgrade && options.template !== undefined, 'Give --upgrade or -t, not both.')
}

function checkCategory({category: old}: Lock, template: Template): void {
  const next = categoryOf(template)
  if (old === undefined || next === undefined || old === next) return
  const message = `The code base's template is of the category "${old}", and this one of "${next}".`
  throw new StopError(message, `${TEMPLATE_COPY}/config.yml`, 'To exchange them all the same, add --switch.')
}

/** What only a new code base gets: the custom directory, and the rest of what setup made. */
function planStarters(
  template: Template,
  setup: SetupResult | undefined,
  {plan, disk}: Planning,
): Pick<Transaction, 'folders' | 'wholeFolders'> {
  const isFree = (file: string): boolean => disk(file).kind === 'absent' && !plan.writesTo(file)
  for (const [file, entry] of setup?.packageLocks ?? []) if (isFree(file)) plan.write(file, undefined, entry)
  const custom = path.posix.join(template.config.data.dirs?.custom ?? '.', '.').replace(/\/$/, '')
  return {
    folders: [custom, ...(setup?.folders ?? [])].filter((folder) => isContained(folder) && isFree(folder)),
    wholeFolders: new Map([...(setup?.wholeFolders ?? [])].filter(([folder]) => isFree(folder))),
  }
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

function warnOfIgnoredMeta({dir, settingsPath}: OpenCodeBase, template: Template): Notice[] {
  const isGitIgnored = readGitIgnore(dir)
  const committed = [settingsPath, LOCK_FILE, ...[...template.files.keys()].map((file) => `${TEMPLATE_COPY}/${file}`)]
  const [first, ...others] = committed.filter((file) => isGitIgnored(file))
  if (first === undefined) return []
  const which = others.length > 0 ? `this and ${others.length} more files of meta/` : 'this'
  return [
    {
      path: first,
      message: `A .gitignore keeps ${which} out of a commit, but a clone needs all of meta/. Change the rule, or use git add --force.`,
    },
  ]
}
