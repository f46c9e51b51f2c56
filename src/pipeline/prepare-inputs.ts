import type {SettingsFile} from '../codebase/load-code-base'
import {StopError} from '../common/errors'
import {TEMPLATE_COPY} from '../common/paths'
import type {Notice} from '../common/report'
import {describeCommands} from '../format/tools/find-formatters'
import type {Lock} from '../lock/lock'
import {describeCommand} from '../setup/expand-command'
import {type DueCommands, duePostCommands, joinDueCommands, type LastSteps, lastStepsOf} from '../setup/post-commands'
import {noticesOfDue} from '../setup/run-post-commands'
import {describeSetup} from '../setup/run-setup'
import type {SetupResult} from '../setup/setup-result'
import {withSkippedSetup} from '../setup/skipped-setup'
import type {FetchedLayer} from '../sources/fetch-template'
import {earlierSelfOf, versioned} from '../sources/versions/origins'
import {closingMessageOf} from '../template/read-config'
import {readGeneralAnswers} from '../template/specs/read-by-spec'
import {basicSession, readsBeyondBasicSession} from '../template/start-session'
import {categoryOf, type Template} from '../template/template'
import {confirmTrust} from '../trust/confirm-trust'
import type {ChosenTemplate} from './choose-template'
import type {LockedCodeBase} from './open/baseline'
import {isNew, readableTemplateOf} from './open/open-code-base'
import {chooseSetupWay, setUp} from './preparing/run-commands'
import {tryRender} from './preparing/try-render'
import type {RunRequest} from './request'
import {sampleOf} from './settings/complete-settings'
import {startAsking} from './settings/start-asking'

/** What a run renders and plans with. */
export interface Inputs extends Pick<ChosenTemplate, 'newCopy' | 'template'> {
  codeBase: LockedCodeBase
  settings: SettingsFile
  /** What the setup commands made. Absent if they did not run. */
  setup?: SetupResult
  lastSteps?: LastSteps
  notices?: Notice[]
}

/** All that a template may ask or run before the plan, in the order that is safe: trust, questions, setup. */
export async function prepareInputs(
  codeBase: LockedCodeBase,
  chosen: ChosenTemplate,
  request: RunRequest,
): Promise<Inputs> {
  const {template, fetched, newCopy} = chosen
  const {options, codeDir, host} = request
  if (fetched && !options.switch) checkCategory(codeBase.lock, template)
  const questions = await startAsking(codeBase, chosen, request)
  if (!fetched) return {codeBase, template, ...(await questions.answer())}

  const way = await chooseSetupWay(template, options, codeDir)
  const occasion = isNew(codeBase) ? 'new' : 'upgrade'
  const dueOf = (layer: FetchedLayer): DueCommands => {
    const replaced = earlierSelfOf(layer, readableTemplateOf(codeBase), codeBase.lock.template)
    return duePostCommands(versioned(layer), occasion, replaced && versioned(replaced))
  }
  const due = joinDueCommands(fetched.layers.map(dueOf))
  const hasSetup = !options.dryRun && !options.noSetup
  const commandsOf = (layer: FetchedLayer): string[] => [
    ...(way.by === 'commands' ? describeSetup(layer.layer.config.data, way.manager) : []),
    ...(hasSetup ? dueOf(layer).commands.map(describeCommand) : []),
  ]
  const message = options.dryRun ? undefined : closingMessageOf(template.config.data, occasion)
  // A migration that is skipped is shown with its command line.
  const migrations = [...due.commands, ...due.unsure].filter(({since}) => since)
  const needsSession = fetched.layers.flatMap(commandsOf).length > 0 || readsBeyondBasicSession([message, migrations])

  if (!options.trust) {
    const usesSamples = !codeBase.settings && !options.ns
    const codeOf = (layer: FetchedLayer): string[] => [
      ...commandsOf(layer),
      ...(usesSamples ? describeCommands(sampleOf(layer.layer)?.data ?? {}) : []),
    ]
    await confirmTrust([fetched], {needsSession: needsSession || questions.isAnyOpen, commandsOf: codeOf}, host)
  }
  const {settings, notices} = await questions.answer()
  const runsSetup = way.by === 'commands' && describeSetup(template.config.data, way.manager).length > 0
  if (runsSetup) await tryRender(template, settings, codeDir)
  const substitutions = {
    session: needsSession ? await questions.session() : basicSession(codeDir),
    answers: readGeneralAnswers(settings, template.config.data),
  }
  const lastSteps = lastStepsOf({...due, message, hasSetup}, codeDir, substitutions)
  const setup = await setUp(template, way, substitutions, request)
  const lock = withSkippedSetup(codeBase.lock, setup, template.config.data)
  const previewed = options.dryRun ? noticesOfDue(lastSteps.skipped) : []
  return {
    codeBase: {...codeBase, lock},
    template,
    newCopy,
    settings,
    setup,
    lastSteps,
    notices: [...notices, ...previewed],
  }
}

function checkCategory({template: {category: old}}: Lock, template: Template): void {
  const next = categoryOf(template)
  if (old === undefined || next === undefined || old === next) return
  const message = `The code base's template is of the category "${old}", and this one of "${next}".`
  throw new StopError(message, `${TEMPLATE_COPY}/config.yml`, 'To exchange them all the same, add --switch.')
}
