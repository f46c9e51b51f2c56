import {resolvePath} from '../../disk/native-paths'
import {describeCommand} from '../../setup/expand-command'
import {type DueCommands, duePostCommands, joinDueCommands} from '../../setup/post-commands'
import {firstCommandsOf} from '../../setup/run-commands'
import {hasBaseApp} from '../../setup/setup-result'
import type {FetchedLayer} from '../../sources/fetch-template'
import {earlierSelfOf, versioned} from '../../sources/versions/origins'
import type {Config, SetupCommand} from '../../template/config-schema'
import {asksForInstall, closingMessageOf} from '../../template/read-config'
import type {ChosenMember, ChosenTemplate} from '../choose-template'
import type {LockedCodeBase} from '../open/baseline'
import {isNew} from '../open/open-code-base'
import {installedMemberOf} from '../open/recorded-source'
import type {GenerateOptions} from '../options'

/** Which parts of the templates' setup a run has. */
export interface SetupSteps {
  /** The templates that ask for the install. None with `--noSetup`. */
  installers: ChosenMember[]
  /** The templates for which the run gets what `interactive` and `preCommands` make: from them, or from the base app. */
  makers: ChosenMember[]
  /** For a preview: the commands that only the real run has. */
  unseen: string[]
  /** It stands in for the first template's commands. */
  baseApp?: string
  last: DueCommands & {message?: string; hasSetup: boolean}
  /** The commands that would run, for each fetched layer. */
  commands: ReadonlyMap<FetchedLayer, SetupCommand[]>
}

/** `--upgrade` to what the code base already has runs no command. `-t` and `--add` always do. */
export function chooseSetup(codeBase: LockedCodeBase, {members}: ChosenTemplate, options: GenerateOptions): SetupSteps {
  const fetched = members.filter((member) => member.fetched)
  const due = fetched.filter(({isUnchanged}) => !(options.upgrade && isUnchanged))
  const hasSetup = !options.dryRun && !options.noSetup
  const baseApp = options.baseApp === undefined ? undefined : resolvePath(options.baseApp)
  const copies = ({folder}: ChosenMember): boolean => folder === '' && baseApp !== undefined && hasBaseApp(baseApp)
  const configOf = ({template}: ChosenMember): Config => template.config.data
  const occasionOf = ({folder}: ChosenMember): 'new' | 'upgrade' =>
    isNew(codeBase) || !codeBase.members.has(folder) ? 'new' : 'upgrade'
  const layers = due.flatMap((member) => {
    const {template, record} = installedMemberOf(codeBase, member.folder)
    return (member.fetched?.layers ?? []).map((layer) => {
      const replaced = earlierSelfOf(layer, template, record)
      const first = copies(member) ? [] : firstCommandsOf(layer.layer.config.data)
      return {
        layer,
        first,
        last: duePostCommands(versioned(layer), occasionOf(member), replaced && versioned(replaced)),
      }
    })
  })
  // A preview knows what no commands make.
  const isKnown = (member: ChosenMember): boolean =>
    options.dryRun
      ? baseApp === undefined && !options.noSetup && firstCommandsOf(configOf(member)).length === 0
      : hasSetup || copies(member)
  const messages = options.dryRun
    ? []
    : due.flatMap((member) => closingMessageOf(configOf(member), occasionOf(member)) ?? [])
  return {
    installers: options.noSetup ? [] : fetched.filter((member) => asksForInstall(configOf(member))),
    makers: due.filter(isKnown),
    unseen: options.noSetup ? [] : due.map(configOf).flatMap(firstCommandsOf).map(describeCommand),
    baseApp,
    last: {...joinDueCommands(layers.map(({last}) => last)), message: messages.join('\n\n'), hasSetup},
    commands: new Map(hasSetup ? layers.map(({layer, first, last}) => [layer, [...first, ...last.commands]]) : []),
  }
}
