import {readGitIgnore} from '../codebase/git-ignore'
import type {Plan} from '../plan/plan'
import {planStarters, type Starters} from '../plan/plan-starters'
import {planTemplateCopy} from '../plan/plan-template-copy'
import type {FetchedTemplate} from '../sources/fetch-template'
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
): Promise<Plan & Starters> {
  const {template, settings, setup} = input
  const {context, nextLock} = await renderAndPlan(input)
  if (replacing) {
    const trees = {
      incoming: template.files,
      installed: codeBase.installedFiles,
      isGitIgnored: readGitIgnore(codeBase.dir),
    }
    nextLock.templateFiles = planTemplateCopy(trees, context)
    nextLock.source = replacing.source
    // With no lock, nothing tells whether somebody had edited the copy.
    context.plan.displaces ||= codeBase.locks.length === 0 && !isNew(codeBase)
  }
  const starters = isNew(codeBase) ? planStarters(template.config.data, setup, context) : {}
  const metaWrites = [...lockWrites(codeBase, nextLock), ...settingsWrites(codeBase, settings)]
  for (const write of metaWrites) context.plan.writeQuietly(write)
  return {...context.plan.finish(), ...starters}
}
