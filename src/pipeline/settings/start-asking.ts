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
import {withStarterNames} from './name-starter'
import {answerQuestions, type Asking, isAddedSince, unansweredError} from './questions'
import {renameAnswers} from './rename-answers'

/** A run's questions, before any is asked. None of the template's code has run yet. */
export interface Questions {
  session: () => Promise<Data>
  answer: () => Promise<{settings: SettingsFile; notices: Notice[]}>
}

/** Only a run with `-t` or `--upgrade` asks. A plain one takes the defaults of questions that have come to apply. */
export async function startAsking(
  codeBase: OpenCodeBase,
  {template, fetched}: ChosenTemplate,
  {host, codeDir, options}: RunRequest,
): Promise<Questions> {
  const config = template.config.data
  const installed = fetched && readableTemplateOf(codeBase)
  const old = installed?.config.data
  const first = codeBase.settings ?? startingSettings(template, codeDir, options.ns)
  const notices: Notice[] = []
  const withUnits = options.flow ? await withFlow(first, options.flow, {notices, replacesAll: true}) : first
  const named = fetched && (await withStarterNames(withUnits, {template, old: installed}, codeBase))
  const {settings: start, notices: renames} = await renameAnswers(named?.settings ?? withUnits, config, old)
  const given = readGivenAnswers(options.set, {template, settings: start, isNew: !codeBase.settings})
  if (fetched) checkSettings(template, start)
  const asking: Asking = {
    given: given.answers,
    isDue: fetched ? isAddedSince(old, config) : () => false,
    ask: fetched && host.prompts?.ask,
    session: once(() => startSession(template, isNew(codeBase) ? 'new' : 'generate', codeDir)),
  }
  return {
    session: asking.session,
    async answer() {
      const {answers, unanswered, notices: unused} = await answerQuestions(template, start, asking)
      if (unanswered.length > 0) throw unansweredError(unanswered)
      return {
        settings: await withAnswers(start, answers),
        notices: [...notices, ...(named?.notices ?? []), ...renames, ...given.notices, ...unused],
      }
    },
  }
}
