import {readGitIgnore} from '../../codebase/git-ignore'
import {laterSetting} from '../../codebase/later-settings'
import {LOCK_FILE, PACKAGE_FILE, TEMPLATE_COPY, TEMPLATE_PACK} from '../../common/paths'
import type {Notice} from '../../common/report'
import {findMoves} from '../../plan/files/find-moves'
import type {Plan} from '../../plan/plan'
import type {Starters} from '../../plan/plan-starters'
import {packageManagerOf} from '../../setup/package-manager'
import {copyOf} from '../../template/template'
import {noticeOfCopyEdits, warnOfReach} from '../open/guard-copy'
import {isNew, type OpenCodeBase} from '../open/open-code-base'
import type {Inputs} from '../prepare-inputs'
import {findExtras} from './find-extras'
import type {CodePlan} from './plan-code'

/** What a person should know or do about a plan that goes ahead. It reads the disk, and so comes before the writes. */
export async function adviseOn(
  plan: Plan & Starters,
  planned: CodePlan,
  {codeBase, setup, newCopy}: Inputs,
): Promise<Notice[]> {
  const notices = [
    ...(newCopy || plan.changes.length === 0 ? [] : noticeOfCopyEdits(codeBase)),
    ...(await noticeOfMoves(codeBase, planned)),
  ]
  const needsInstall =
    planned.context.plan.changesDependencies || (setup?.isLeftUninstalled === true && isNew(codeBase))
  if (needsInstall && !plan.wholeFolders?.has('node_modules')) {
    notices.push({
      path: PACKAGE_FILE,
      message: `The dependencies changed. Run ${await packageManagerOf(codeBase.dir)} install.`,
    })
  }
  return notices
}

async function noticeOfMoves({dir}: OpenCodeBase, planned: CodePlan): Promise<Notice[]> {
  const {plan} = planned.context
  const moves = plan.missing.length === 0 ? [] : findMoves(await findExtras(dir, planned), planned)
  return [...moves].map(([path, to]) => {
    const undo = plan.writesTo(path) ? 'ns undo, and then ' : ''
    return {path, message: `It looks moved to ${to}. For the template to follow, run ${undo}ns check --fix.`}
  })
}

/** What git or a formatter would do to `meta`, as the run leaves it. */
export function warnOfMeta({codeBase, template, settings}: Inputs): Notice[] {
  const isPacked = laterSetting(settings.data, 'packTemplate')
  const isGitIgnored = readGitIgnore(codeBase.dir)
  const copy = isPacked ? [TEMPLATE_PACK] : [...copyOf(template).keys()].map((file) => `${TEMPLATE_COPY}/${file}`)
  const [first, ...others] = [codeBase.settingsPath, LOCK_FILE, ...copy].filter((file) => isGitIgnored(file))
  const which = others.length > 0 ? `this and ${others.length} more files of meta/` : 'this'
  const message = `A .gitignore keeps ${which} out of a commit, but a clone needs all of meta/. Change the rule, or use git add --force.`
  return [
    ...(first === undefined ? [] : [{path: first, message}]),
    ...(isPacked ? [] : warnOfReach({...codeBase, installedFiles: copyOf(template), pack: undefined})),
  ]
}
