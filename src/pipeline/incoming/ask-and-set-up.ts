import type {SettingsFile} from '../../codebase/load-code-base'
import {describeCommands} from '../../format/tools/find-formatters'
import {checkSettings} from '../../render/prepare-render'
import {describeCommand} from '../../setup/expand-command'
import {type Closing, closingOf, type DueCommands, duePostCommands, joinDueCommands} from '../../setup/post-commands'
import {describeSetup} from '../../setup/run-setup'
import type {SetupResult} from '../../setup/setup-result'
import type {FetchedLayer, FetchedTemplate} from '../../sources/fetch-template'
import {earlierSelfOf, versioned} from '../../sources/versions/origins'
import {closingMessageOf} from '../../template/read-config'
import {readGeneralAnswers} from '../../template/specs/read-by-spec'
import {basicSession, readsBeyondBasicSession} from '../../template/start-session'
import {confirmTrust} from '../../trust/confirm-trust'
import {lockOf} from '../open/baseline'
import {isNew, type OpenCodeBase, readableTemplateOf} from '../open/open-code-base'
import type {Workspace} from '../open/workspace'
import type {GenerateOptions} from '../options'
import {sampleOf} from '../settings/complete-settings'
import {startAsking} from '../settings/start-asking'
import {chooseSetupWay, setUp} from './set-up'
import {tryRender} from './try-render'

export interface Arrival {
  codeBase: OpenCodeBase
  incoming: FetchedTemplate
  /** An adoption shows no closing words, which are about a code base that the template made. */
  options: GenerateOptions & {isAdoption?: boolean}
}

export interface Prepared {
  settings: SettingsFile
  setup?: SetupResult
  closing?: Closing
}

/** All that an incoming template may ask or run before the plan, in the order that is safe: trust, questions, setup. */
export async function askAndSetUp({codeBase, incoming, options}: Arrival, workspace: Workspace): Promise<Prepared> {
  const {template, layers} = incoming
  const {host, codeDir} = workspace
  const questions = await startAsking({codeBase, template, isIncoming: true, options}, workspace)
  checkSettings(template, questions.start)
  const way = await chooseSetupWay(template, options, codeDir)
  const occasion = isNew(codeBase) ? 'new' : 'upgrade'
  const [installed, record] = [readableTemplateOf(codeBase), lockOf(codeBase).template]
  const dueOf = (fetched: FetchedLayer): DueCommands => {
    const replaced = earlierSelfOf(fetched, installed, record)
    return duePostCommands(versioned(fetched), occasion, replaced && versioned(replaced))
  }
  const due = joinDueCommands(layers.map(dueOf))
  const hasSetup = !options.dryRun && !options.noSetup
  const commandsOf = (fetched: FetchedLayer): string[] => [
    ...(way.by === 'commands' ? describeSetup(fetched.layer.config.data, way.manager) : []),
    ...(hasSetup ? dueOf(fetched).commands.map(describeCommand) : []),
  ]
  const message = options.dryRun || options.isAdoption ? undefined : closingMessageOf(template.config.data, occasion)
  // A migration that is skipped is shown with its command line.
  const migrations = [...due.commands, ...due.unsure].filter(({since}) => since)
  const needsSession = layers.flatMap(commandsOf).length > 0 || readsBeyondBasicSession([message, migrations])

  if (!options.trust) {
    const usesSamples = !codeBase.settings && !options.ns
    const codeOf = (fetched: FetchedLayer): string[] => [
      ...commandsOf(fetched),
      ...(usesSamples ? describeCommands(sampleOf(fetched.layer)?.data ?? {}) : []),
    ]
    await confirmTrust([incoming], {needsSession: needsSession || questions.isAnyOpen, commandsOf: codeOf}, host)
  }
  const settings = await questions.answer()
  const runsSetup = way.by === 'commands' && describeSetup(template.config.data, way.manager).length > 0
  if (runsSetup) await tryRender(template, settings, codeDir)
  const substitutions = {
    session: needsSession ? await questions.session() : basicSession(codeDir),
    answers: readGeneralAnswers(settings, template.config.data),
  }
  const closing = closingOf({...due, message, hasSetup}, codeDir, substitutions)
  return {settings, closing, setup: await setUp(template, way, substitutions, workspace)}
}
