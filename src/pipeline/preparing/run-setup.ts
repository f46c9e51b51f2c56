import type {Lock} from '../../lock/lock'
import {joinSetups} from '../../setup/join-setups'
import {runFirstCommands} from '../../setup/run-commands'
import type {SetupResult} from '../../setup/setup-result'
import {withSkippedSetup} from '../../setup/skipped-setup'
import type {Substitutions} from '../../template/substitute'
import type {ChosenMember} from '../choose-template'
import type {LockedCodeBase} from '../open/baseline'
import type {RunRequest} from '../request'
import type {SetupSteps} from './choose-setup'

/** Runs `interactive` and `preCommands`. Templates know nothing of each other, so each has a folder of its own for that. */
export async function runSetup(
  codeBase: LockedCodeBase,
  members: readonly ChosenMember[],
  {makers, baseApp, substitutions}: SetupSteps & {substitutions: Substitutions},
  request: RunRequest,
): Promise<{setup?: SetupResult; lock: Lock}> {
  const made = new Map<string, SetupResult>()
  for (const {folder, template} of makers) {
    made.set(
      folder,
      await runFirstCommands(template.config, {substitutions, baseApp: folder === '' ? baseApp : undefined}, request),
    )
  }
  const lock = withSkippedSetup(codeBase.lock, made.get(''), members[0]?.template.config.data ?? {})
  if (members.length === 1 && !lock.template.setupShares) return {setup: made.get(''), lock}
  const kept = members.map(({folder}) => folder).filter((folder) => !made.has(folder))
  const {setup, shares} = joinSetups(made, kept, lock, codeBase.dir)
  return {setup, lock: {...lock, template: {...lock.template, setupShares: shares}}}
}
