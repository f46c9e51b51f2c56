import {describeCommands} from '../../format/tools/find-formatters'
import {describeCommand} from '../../setup/expand-command'
import type {FetchedLayer} from '../../sources/fetch-template'
import {shareOf} from '../../template/layers/members'
import {confirmTrust, ownCodeOf, THE_INSTALL} from '../../trust/confirm-trust'
import {programFilesOf} from '../../trust/program-files'
import type {ChosenMember, ChosenTemplate} from '../choose-template'
import type {LockedCodeBase} from '../open/baseline'
import type {RunRequest} from '../request'
import {sampleOf} from '../settings/complete-settings'
import type {SetupSteps} from './choose-setup'

/** Whether nobody has said that a template may run code. A plan must then not write code either. */
export interface Distrust {
  /** In this run. */
  isUntrusted: boolean
  /** In later runs too. Trust in one template is none in another, which the run leaves as it is. */
  staysUntrusted: boolean
}

/** Asks for trust in all that is known to be code before anything is rendered. */
export async function settleTrust(
  codeBase: LockedCodeBase,
  {template, members, isGiven}: ChosenTemplate,
  setup: SetupSteps | undefined,
  {options, host}: RunRequest,
): Promise<Distrust> {
  const codeOf = (layer: FetchedLayer): string[] => {
    const member = members.find(({fetched}) => fetched?.layers.includes(layer)) as ChosenMember
    const commands = setup?.commands.get(layer)?.map(describeCommand) ?? []
    if (member.isUnchanged) return commands
    const sample = codeBase.settings || options.ns ? undefined : sampleOf(layer.layer)
    return [
      ...ownCodeOf(layer, template),
      ...(member.newCopy ? programFilesOf(layer.layer, shareOf(codeBase.installedFiles, member.folder)) : []),
      ...describeCommands(sample?.data ?? {}),
      ...commands,
      ...(setup?.installers.includes(member) && !options.dryRun ? [THE_INSTALL] : []),
    ]
  }
  const fetched = members.flatMap((member) => member.fetched ?? [])
  const wasUntrusted = codeBase.lock.template.untrusted === true
  if (options.trust || (await confirmTrust(fetched, host, codeOf))) {
    return {
      isUntrusted: false,
      staysUntrusted: wasUntrusted && isGiven && members.length > 1 && fetched.length < members.length,
    }
  }
  const isUntrusted = members.some(({newCopy, isUnchanged}) =>
    newCopy && !isUnchanged ? newCopy.layers.some(({isTrusted}) => !isTrusted) : wasUntrusted,
  )
  return {isUntrusted, staysUntrusted: isUntrusted}
}
