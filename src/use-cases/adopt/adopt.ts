import {entryOf} from '../../codebase/disk-view'
import {laterSetting} from '../../codebase/later-settings'
import {alreadyACodeBase, type SettingsFile} from '../../codebase/load-code-base'
import {viewDisk} from '../../codebase/view-disk'
import {InputError} from '../../common/errors'
import {isWithin, META} from '../../common/paths'
import {isFolder} from '../../disk/read-disk'
import type {Lock} from '../../lock/lock'
import {describeVersion} from '../../lock/origin'
import type {Host} from '../../pipeline/host'
import {lockOfOutput, outputOf, packageJsonOf, withLock} from '../../pipeline/open/baseline'
import {isNew, openCodeBase, type OpenCodeBase} from '../../pipeline/open/open-code-base'
import {projectNameOf} from '../../pipeline/open/project-name'
import {rememberLocalSource} from '../../pipeline/open/recorded-source'
import {inWorkspace, type Workspace} from '../../pipeline/open/workspace'
import type {AdoptOptions} from '../../pipeline/options'
import {planChanges} from '../../pipeline/plan-changes'
import {warnOfMeta} from '../../pipeline/planning/advise'
import {prepareInputs} from '../../pipeline/prepare-inputs'
import {renderTemplate} from '../../pipeline/render-template'
import {editSettings} from '../../pipeline/settings/complete-settings'
import {nameAnswerOf} from '../../pipeline/settings/name-answer'
import {skippedSetupOf} from '../../setup/skipped-setup'
import {type Downloads, withDownloads} from '../../sources/downloads'
import {findTemplate} from '../../sources/find-template'
import type {Template} from '../../template/template'
import {runningGenerators} from '../../trust/confirm-trust'
import {errorAt} from '../../yaml/read-yaml'
import {attempt, emptyOutcome, onEach, type Outcome, type Show, stoppedOutcome} from '../outcome'
import {describeBase} from './describe-base'
import {findBase} from './find-base'
import type {Search} from './search'
import {sortFiles} from './sort-files'

const ALLOWED = ['extra', 'edited', 'missing']

/** Puts existing projects under a template. It writes only in `meta`. */
export function adopt(codeDirs: readonly string[], options: AdoptOptions, host: Host, show?: Show): Promise<Outcome[]> {
  return withDownloads(host, (downloads) => {
    const work = (workspace: Workspace): Promise<Outcome> => run(options, {...workspace, downloads})
    return onEach(codeDirs, (dir) => attempt(dir, () => inWorkspace(dir, {host, writes: !options.dryRun}, work)), show)
  })
}

async function run(options: AdoptOptions, workspace: Workspace & {downloads: Downloads}): Promise<Outcome> {
  const {codeDir} = workspace
  const codeBase = await withLock(openCodeBase(codeDir))
  checkUsage(codeBase, options)
  // An adoption runs and announces none of the template's setup, just as a dry run.
  const request = {...workspace, options: {...options, dryRun: true, noSetup: true}}
  const answer: Search['answer'] = async (fetched, changed) => {
    const chosen = {
      template: fetched.template,
      members: [{folder: '', template: fetched.template, fetched}],
      isGiven: true,
      notices: [],
    }
    const set = {
      ...(options.ns ? {} : nameAnswerOf(fetched.template, packageJsonOf(codeDir))),
      ...(changed?.set ?? options.set),
    }
    const {settings, notices = []} = await prepareInputs(codeBase, chosen, {
      ...request,
      options: {...request.options, ...changed, set},
    })
    return {fetched, settings, notices}
  }
  const generators = runningGenerators(projectNameOf(codeBase), workspace.host, options.trust)
  const answered = await findBase(findTemplate(options.template), {...workspace, options, generators, answer})
  const {template, own, layers} = answered.fetched
  const settings = await allowingAll(answered.settings)

  const lock = await adoptedLock(template, settings, codeDir)
  const isUntrusted = !options.trust && layers.some(({isTrusted}) => !isTrusted)
  const newCopy = [{folder: '', template, newCopy: answered.fetched}]
  const inputs = {codeBase: {...codeBase, lock}, template, settings, newCopy, isUntrusted, staysUntrusted: isUntrusted}
  // This renders again, and so shows a template whose text differs from run to run.
  const rendered = await renderTemplate(inputs)
  const plan = await planChanges(rendered, request)
  const notices = [...workspace.notices, ...answered.notices, ...plan.notices]
  if (plan.stops) return {...stoppedOutcome(codeDir, plan.findings), notices}
  const outside = plan.writes.find(({path}) => !isWithin(path, META))
  if (outside) {
    throw new InputError('The template generates this file differently on each run, so it cannot be adopted.', {
      file: outside.path,
    })
  }
  const {base} = answered
  const date = base && !Number.isNaN(base.time) ? new Date(base.time).toISOString().slice(0, 10) : undefined
  const {commit} = own.origin
  const adoption = {
    version: describeVersion(own.origin),
    commit,
    date,
    foundBy: base?.foundBy,
    ...(await sortFiles(rendered)),
  }
  const told = base ? describeBase(base, adoption, rendered) : []
  if (!options.dryRun) {
    await workspace.apply({writes: plan.writes})
    rememberLocalSource(codeDir, '', answered.fetched)
  }
  return {
    ...emptyOutcome(codeDir),
    changes: plan.changes,
    notices: [...told, ...notices, ...warnOfMeta(inputs)],
    adoption,
  }
}

function checkUsage(codeBase: OpenCodeBase, {template}: Partial<AdoptOptions>): void {
  const {dir, settings} = codeBase
  if (typeof template !== 'string') throw new InputError('Give the template to adopt the project into, with -t.')
  if (!isFolder(dir)) throw new InputError(`${dir} does not exist. To make a project, run: ns new CODE -t TEMPLATE`)
  if (settings) throw alreadyACodeBase(dir)
  if (!isNew(codeBase)) {
    throw new InputError(`${dir} has a lock or a template in ${META}/, but no ns.yml. Restore that, or move them away.`)
  }
}

async function allowingAll(settings: SettingsFile): Promise<SettingsFile> {
  const allowed: string[] = laterSetting(settings.data, 'allow') ?? []
  if (allowed.length === 0 && ![undefined, 'null', '[]'].includes(JSON.stringify(settings.data.allow))) {
    throw errorAt(settings, ['allow'], 'An adoption needs this key for itself. Give settings without it, with --ns.')
  }
  return editSettings(settings, [{path: ['allow'], value: [...new Set([...allowed, ...ALLOWED])]}])
}

/** As if the template had made the project. What it puts into `meta` is left out, and so gets written. */
async function adoptedLock(template: Template, settings: SettingsFile, codeDir: string): Promise<Lock> {
  const lock = lockOfOutput(await outputOf(template, settings, codeDir))
  const disk = viewDisk(codeDir)
  return {
    ...lock,
    template: {adopted: true, skippedSetup: skippedSetupOf(template.config.data)},
    templateFiles: new Map(),
    files: lock.files
      .filter(({path}) => !isWithin(path, META))
      .map((file) => (file.once && !entryOf(disk(file.path)) ? {...file, unwritten: true} : file)),
  }
}
