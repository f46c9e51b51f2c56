import {readGitIgnore} from '../codebase/git-ignore'
import {laterSetting} from '../codebase/later-settings'
import {fileEntry} from '../common/entry'
import {ATTRIBUTES_FILE, LOCK_FILE} from '../common/paths'
import {hashTemplate} from '../lock/template-hashes'
import {lockWrites, settingsWrites} from '../plan/meta/meta-writes'
import {planTemplateCopy} from '../plan/meta/plan-template-copy'
import {planStarters, type Starters} from '../plan/plan-starters'
import type {FetchedTemplate} from '../sources/fetch-template'
import {withOrigins} from '../sources/versions/origins'
import {copyOf} from '../template/template'
import {renderInstalled} from './open/baseline'
import {isNew, type OpenCodeBase} from './open/open-code-base'
import {type PlannedRun, renderAndPlan, type RunInput} from './render-and-plan'

/**
 * The plan of a run that writes: the shared one, and what goes into `meta`. `replacing` takes the place of
 * meta/template.
 */
export async function planWithMeta(
  codeBase: OpenCodeBase,
  input: RunInput,
  replacing?: FetchedTemplate,
): Promise<{run: PlannedRun; starters: Starters}> {
  const {template, settings, setup} = input
  const renderOld = replacing && (() => renderInstalled(codeBase))
  const run = await renderAndPlan({...input, renderOld})
  const {context, nextLock} = run
  const {plan} = context
  plan.notices.push(...run.notices)
  const copies = {
    installed: codeBase.installedFiles,
    pack: codeBase.pack,
    incoming: replacing && copyOf(replacing.template),
    isToBePacked: laterSetting(settings.data, 'packTemplate') ?? false,
    isGitIgnored: readGitIgnore(codeBase.dir),
  }
  planTemplateCopy(copies, context)
  if (replacing) {
    nextLock.templateFiles = hashTemplate(copyOf(template))
    nextLock.template = withOrigins(nextLock.template, replacing)
    // With no lock, nothing tells whether somebody had edited the copy.
    plan.displaces ||= codeBase.locks.length === 0 && !isNew(codeBase)
  }
  const starters =
    isNew(codeBase) && !input.lock.template.adopted ? planStarters(template.config.data, setup, context) : {}
  for (const write of settingsWrites(codeBase, settings)) plan.writeQuietly(write)
  // What counts is what git will ignore once this run has written.
  const isGitIgnored = readGitIgnore(codeBase.dir, {planned: (path) => plan.writeTo(path)})
  const lockInput = {isGitIgnored, generated: run.unformatted, migrates: plan.changesAnything()}
  for (const write of lockWrites(codeBase, nextLock, lockInput)) plan.writeQuietly(write)
  // git then keeps the records of both branches where it would conflict, and the next run settles them.
  if (plan.writesTo(LOCK_FILE) && context.disk(ATTRIBUTES_FILE).kind === 'absent' && !plan.writesTo(ATTRIBUTES_FILE)) {
    plan.writeQuietly({path: ATTRIBUTES_FILE, after: fileEntry(Buffer.from('/ns.lock merge=union\n'))})
  }
  return {run, starters}
}
