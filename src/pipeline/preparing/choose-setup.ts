import {resolvePath} from '../../disk/native-paths'
import {describeCommand} from '../../setup/expand-command'
import {type DueCommands, duePostCommands, joinDueCommands} from '../../setup/post-commands'
import {firstCommandsOf} from '../../setup/run-commands'
import {hasBaseApp} from '../../setup/setup-result'
import type {FetchedLayer} from '../../sources/fetch-template'
import {earlierSelfOf, versioned} from '../../sources/versions/origins'
import type {SetupCommand} from '../../template/config-schema'
import {asksForInstall, closingMessageOf} from '../../template/read-config'
import type {ChosenTemplate} from '../choose-template'
import type {LockedCodeBase} from '../open/baseline'
import {isNew, readableTemplateOf} from '../open/open-code-base'
import type {GenerateOptions} from '../options'

/** Which parts of a template's setup a run has. */
export interface SetupSteps {
  /** The template asks for the install, and `--noSetup` is not given. */
  installs: boolean
  /** The run gets what `interactive` and `preCommands` make: from them, or from the base app. */
  hasCommands: boolean
  /** For a preview: the commands that only the real run has. */
  unseen: string[]
  baseApp?: string
  last: DueCommands & {message?: string; hasSetup: boolean}
  /** The commands of a layer that would run. */
  commandsOf: (layer: FetchedLayer) => SetupCommand[]
}

/** `--upgrade` to what the code base already has runs no command. `-t` always does. */
export function chooseSetup(codeBase: LockedCodeBase, chosen: ChosenTemplate, options: GenerateOptions): SetupSteps {
  const config = chosen.template.config.data
  const isIdle = options.upgrade === true && chosen.isUnchanged
  const hasSetup = !options.dryRun && !options.noSetup
  const baseApp = options.baseApp === undefined ? undefined : resolvePath(options.baseApp)
  const copies = baseApp !== undefined && hasBaseApp(baseApp)
  const occasion = isNew(codeBase) ? 'new' : 'upgrade'
  const dueOf = (layer: FetchedLayer): DueCommands => {
    const replaced = earlierSelfOf(layer, readableTemplateOf(codeBase), codeBase.lock.template)
    return duePostCommands(versioned(layer), occasion, replaced && versioned(replaced))
  }
  // A preview knows what no commands make.
  const isKnown = options.dryRun
    ? baseApp === undefined && !options.noSetup && firstCommandsOf(config).length === 0
    : hasSetup || copies
  return {
    installs: !options.noSetup && asksForInstall(config),
    hasCommands: isKnown && !isIdle,
    unseen: options.noSetup || isIdle ? [] : firstCommandsOf(config).map(describeCommand),
    baseApp,
    last: {
      ...joinDueCommands(isIdle ? [] : (chosen.fetched?.layers.map(dueOf) ?? [])),
      message: options.dryRun || isIdle ? undefined : closingMessageOf(config, occasion),
      hasSetup,
    },
    commandsOf: (layer) =>
      hasSetup && !isIdle
        ? [...(copies ? [] : firstCommandsOf(layer.layer.config.data)), ...dueOf(layer).commands]
        : [],
  }
}
