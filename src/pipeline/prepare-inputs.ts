import {StopError} from '../common/errors'
import {TEMPLATE_COPY} from '../common/paths'
import type {Lock} from '../lock/lock'
import {listsOf, readLists} from '../setup/listed-dependencies'
import {migrateLists} from '../setup/migrate-lists'
import {lastStepsOf} from '../setup/post-commands'
import {sequenceOf} from '../template/read-config'
import {readGeneralAnswers} from '../template/specs/read-by-spec'
import {basicSession, readsBeyondBasicSession} from '../template/start-session'
import {categoryOf, type Template} from '../template/template'
import type {ChosenTemplate} from './choose-template'
import type {Inputs} from './inputs'
import {type LockedCodeBase, packageJsonOf} from './open/baseline'
import {isNew, readableTemplateOf} from './open/open-code-base'
import {chooseSetup} from './preparing/choose-setup'
import {lookUpOpen} from './preparing/look-up-open'
import {runSetup} from './preparing/run-setup'
import {withSecretsOfCommands} from './preparing/secrets-of-commands'
import {settleTrust} from './preparing/settle-trust'
import {tryRender} from './preparing/try-render'
import type {RunRequest} from './request'
import {startAsking} from './settings/start-asking'

/** All that a template may ask or run before the plan, in the order that is safe: trust, questions, commands. */
export async function prepareInputs(
  codeBase: LockedCodeBase,
  chosen: ChosenTemplate,
  request: RunRequest,
): Promise<Inputs> {
  const {template, members, newCopy, isGiven} = chosen
  if (members[0]?.fetched && !request.options.switch) checkCategory(codeBase.lock, template)
  const questions = await startAsking(codeBase, chosen, request)
  const steps = isGiven ? chooseSetup(codeBase, chosen, request.options) : undefined
  const distrust = await settleTrust(codeBase, chosen, steps, request)
  const inputs = {codeBase, template, newCopy, ...distrust, ...(await questions.answer())}
  if (!steps) return inputs

  const [config, {last}] = [template.config.data, steps]
  const runs = [...steps.commands.values()].flat()
  if (runs.length > 0 && steps.unseen.length > 0) await tryRender(template, inputs.settings, codeBase.dir)
  const {mainInstallation, devInstallation} = sequenceOf(config)
  // A migration that is skipped is shown with its command line.
  const shown = [
    last.message,
    [...last.commands, ...last.unsure].filter(({since}) => since),
    mainInstallation,
    devInstallation,
  ]
  const open = {
    session: runs.length > 0 || readsBeyondBasicSession(shown) ? await questions.session() : basicSession(codeBase.dir),
    answers: readGeneralAnswers(inputs.settings, config),
  }
  const commands = {all: runs, last: last.commands, config, isNew: isNew(codeBase)}
  const {substitutions, lacked} = await withSecretsOfCommands(open, inputs.secrets, commands)
  const installs = steps.installers.length > 0
  const lastSteps = {...lastStepsOf(last, codeBase.dir, substitutions, lacked), installs, unseen: steps.unseen}
  const entries = {
    had: readLists(readableTemplateOf(codeBase)?.config.data ?? {}, open),
    next: readLists(config, open),
  }
  const migrated = {...codeBase, lock: migrateLists(codeBase.lock, entries, packageJsonOf(codeBase.dir))}
  const {setup, lock} = await runSetup(migrated, members, {...steps, substitutions}, request)
  const prepared = {
    ...inputs,
    codeBase: {...codeBase, lock},
    setup,
    lastSteps,
    lists: listsOf(entries.next, lock.packageKeys),
  }
  return last.hasSetup ? {...prepared, lists: await lookUpOpen(prepared, request)} : prepared
}

function checkCategory({template: {category: old}}: Lock, template: Template): void {
  const next = categoryOf(template)
  if (old === undefined || next === undefined || old === next) return
  const message = `The code base's template is of the category "${old}", and this one of "${next}".`
  throw new StopError(message, `${TEMPLATE_COPY}/config.yml`, 'To switch anyway, add --switch.')
}
