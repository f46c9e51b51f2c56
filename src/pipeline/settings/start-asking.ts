import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, once} from '../../common/data'
import type {Notice} from '../../common/report'
import {checkSettings} from '../../render/prepare-render'
import {startSession} from '../../template/start-session'
import type {ChosenTemplate} from '../choose-template'
import {isNew, type OpenCodeBase, readableTemplateOf} from '../open/open-code-base'
import type {RunRequest} from '../request'
import {readGivenAnswers, startingSettings, withAnswers} from './complete-settings'
import {withFlow} from './flow-edits'
import {followMembers} from './follow-members'
import {withStarterNames} from './name-starter'
import {answerQuestions, type Asking, isAddedSince, unansweredError} from './questions'
import {renameAnswers} from './rename-answers'
import {noticesOfStoredSecrets, startSecrets, withoutSecrets, type Secrets} from './secrets'

/** A run's questions, before any is asked. None of the template's code has run yet. */
export interface Questions {
  session: () => Promise<Data>
  answer: () => Promise<{settings: SettingsFile; secrets: Secrets; notices: Notice[]}>
}

/** Only a run that is given a template asks. A plain one takes the defaults of questions that have come to apply. */
export async function startAsking(
  codeBase: OpenCodeBase,
  chosen: ChosenTemplate,
  {host, codeDir, options}: RunRequest,
): Promise<Questions> {
  const {template, members, isGiven} = chosen
  const config = template.config.data
  const installed = isGiven ? readableTemplateOf(codeBase) : undefined
  const old = installed?.config.data
  const first = codeBase.settings ?? startingSettings(members[0]?.template ?? template, codeDir, options.ns)
  const notices: Notice[] = []
  const withUnits = options.flow ? await withFlow(first, options.flow, {notices, replacesAll: true}) : first
  const named = isGiven ? await withStarterNames(withUnits, {template, old: installed}, codeBase) : undefined
  const {settings: renamed, notices: renames} = await renameAnswers(named?.settings ?? withUnits, config, old)
  const given = readGivenAnswers(options.set, {template, settings: renamed, isNew: !codeBase.settings})
  const followed = await followMembers(renamed, chosen, codeBase, given.answers)
  const {settings: start, taken} = await withoutSecrets(template, followed, codeBase.settings && renamed)
  if (isGiven) checkSettings(template, start)
  const asking: Asking = {
    given: given.answers,
    isDue: isGiven ? isAddedSince(old, config) : () => false,
    ask: isGiven ? host.prompts?.ask : undefined,
    session: once(() => startSession(template, isNew(codeBase) ? 'new' : 'generate', codeDir)),
  }
  return {
    session: asking.session,
    async answer() {
      const {answers, unanswered, notices: unused} = await answerQuestions(template, start, asking)
      if (unanswered.length > 0) throw unansweredError(unanswered)
      const settings = await withAnswers(start, answers)
      // A file that the project lacks is made by any run, so any run may ask for its secret.
      const secrets = startSecrets(template, settings, {
        ...asking,
        given: given.secrets,
        defaults: taken,
        ask: host.prompts?.ask,
      })
      return {
        settings,
        secrets,
        notices: [
          ...notices,
          ...(named?.notices ?? []),
          ...renames,
          ...given.notices,
          ...unused,
          ...noticesOfStoredSecrets(template, settings),
        ],
      }
    },
  }
}
