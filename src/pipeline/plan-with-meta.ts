import {readGitIgnore} from '../codebase/git-ignore'
import type {PlanBuilder} from '../plan/plan'
import {planStarters, type Starters} from '../plan/plan-starters'
import {planTemplateCopy} from '../plan/plan-template-copy'
import type {FetchedTemplate} from '../sources/fetch-template'
import {renderInstalled} from './baseline'
import {lockWrites, settingsWrites} from './meta-writes'
import {isNew, type OpenCodeBase} from './open-code-base'
import {renderAndPlan, type RunInput} from './render-and-plan'

/**
 * The plan of a run that writes: the shared one, and what goes into `meta`. `replacing` takes the place of
 * meta/template.
 */
export async function planWithMeta(
  codeBase: OpenCodeBase,
  input: RunInput,
  replacing?: FetchedTemplate,
): Promise<{plan: PlanBuilder; starters: Starters}> {
  const {template, settings, setup} = input
  const renderOld = replacing && (() => renderInstalled(codeBase))
  const {context, generated, nextLock} = await renderAndPlan({...input, renderOld})
  const {plan} = context
  if (replacing) {
    const trees = {
      incoming: template.files,
      installed: codeBase.installedFiles,
      isGitIgnored: readGitIgnore(codeBase.dir),
    }
    nextLock.templateFiles = planTemplateCopy(trees, context)
    nextLock.source = replacing.source
    // With no lock, nothing tells whether somebody had edited the copy.
    plan.displaces ||= codeBase.locks.length === 0 && !isNew(codeBase)
  }
  const starters = isNew(codeBase) ? planStarters(template.config.data, setup, context) : {}
  for (const write of settingsWrites(codeBase, settings)) plan.writeQuietly(write)
  // What counts is what git will ignore once this run has written.
  const isGitIgnored = readGitIgnore(codeBase.dir, (path) => plan.writeTo(path))
  const lockInput = {isGitIgnored, generated, migrates: plan.changesAnything()}
  for (const write of lockWrites(codeBase, nextLock, lockInput)) plan.writeQuietly(write)
  return {plan, starters}
}
