import {describeCommands} from '../../format/tools/find-formatters'
import {describeCommand} from '../../setup/expand-command'
import type {FetchedLayer} from '../../sources/fetch-template'
import type {Template} from '../../template/template'
import {confirmTrust, ownCodeOf, THE_INSTALL} from '../../trust/confirm-trust'
import {programFilesOf} from '../../trust/program-files'
import type {ChosenTemplate} from '../choose-template'
import type {LockedCodeBase} from '../open/baseline'
import type {RunRequest} from '../request'
import {sampleOf} from '../settings/complete-settings'
import type {SetupSteps} from './choose-setup'

/**
 * Asks for trust in all that is known to be code before anything is rendered. Returns whether the template stays
 * untrusted, in which case the plan must not write code either, now or in a later run.
 */
export async function settleTrust(
  codeBase: LockedCodeBase,
  {fetched, newCopy, isUnchanged}: ChosenTemplate,
  setup: SetupSteps | undefined,
  {options, host}: RunRequest,
): Promise<boolean> {
  if (options.trust) return false
  const codeOf = (layer: FetchedLayer, whole: Template): string[] => {
    const commands = setup?.commandsOf(layer).map(describeCommand) ?? []
    if (isUnchanged) return commands
    const sample = codeBase.settings || options.ns ? undefined : sampleOf(layer.layer)
    return [
      ...ownCodeOf(layer, whole),
      ...(newCopy ? programFilesOf(layer.layer, codeBase.installedFiles) : []),
      ...describeCommands(sample?.data ?? {}),
      ...commands,
      ...(setup?.installs && !options.dryRun ? [THE_INSTALL] : []),
    ]
  }
  if (fetched && (await confirmTrust([fetched], host, codeOf))) return false
  return newCopy && !isUnchanged
    ? newCopy.layers.some(({isTrusted}) => !isTrusted)
    : codeBase.lock.template.untrusted === true
}
