import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, once, own} from '../../common/data'
import {startSession} from '../../template/start-session'
import type {Template} from '../../template/template'
import {isNew, type OpenCodeBase, readableTemplateOf} from '../open/open-code-base'
import type {Workspace} from '../open/workspace'
import type {GenerateOptions} from '../options'
import {readGivenAnswers, startingSettings, withAnswers} from './complete-settings'
import {withFlow} from './flow-edits'
import {answerQuestions, type Asking, isAddedSince, openQuestions, unansweredError} from './questions'
import {renameAnswers} from './rename-answers'

/** A run's questions, before any is asked. None of the template's code has run yet. */
export interface Questions {
  start: SettingsFile
  /** Some question is left that `--set` does not answer, so `init.ts` may run. */
  isAnyOpen: boolean
  session: () => Promise<Data>
  answer: () => Promise<SettingsFile>
}

export interface Subject {
  codeBase: OpenCodeBase
  template: Template
  /** It comes by `-t` or `--upgrade`. A plain run asks nothing. */
  isIncoming: boolean
  options: Pick<GenerateOptions, 'flow' | 'ns' | 'set'>
}

export async function startAsking(subject: Subject, {host, codeDir, notices}: Workspace): Promise<Questions> {
  const {codeBase, template, isIncoming, options} = subject
  const config = template.config.data
  const old = isIncoming ? readableTemplateOf(codeBase)?.config.data : undefined
  const first = codeBase.settings ?? startingSettings(template, codeDir, options.ns)
  const withUnits = options.flow ? await withFlow(first, options.flow, {notices, replacesAll: true}) : first
  const {settings: start, notices: renames} = await renameAnswers(withUnits, config, old)
  const given = readGivenAnswers(options.set, {template, settings: start, isNew: !codeBase.settings})
  notices.push(...renames, ...given.notices)
  const asking: Asking = {
    given: given.answers,
    isDue: isIncoming ? isAddedSince(old, config) : () => false,
    ask: isIncoming ? host.prompts?.ask : undefined,
    session: once(() => startSession(template, isNew(codeBase) ? 'new' : 'generate', codeDir)),
  }
  return {
    start,
    isAnyOpen: openQuestions(template, start, asking).some(([name]) => own(given.answers, name) === undefined),
    session: asking.session,
    async answer() {
      const {answers, unanswered, notices: unused} = await answerQuestions(template, start, asking)
      if (unanswered.length > 0) throw unansweredError(unanswered)
      notices.push(...unused)
      return withAnswers(start, answers)
    },
  }
}
