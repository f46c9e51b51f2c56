import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf, once, own} from '../../common/data'
import type {Finding} from '../../common/report'
import {stale} from '../../plan/findings'
import {isSecret} from '../../template/specs/secrets'
import {exampleOf} from '../../template/specs/specs'
import {startSession} from '../../template/start-session'
import type {Template} from '../../template/template'
import type {Question} from '../host'
import type {ExistingCodeBase} from '../open/open-code-base'
import {startingSettings} from './complete-settings'
import {answerQuestions, withGeneral} from './questions'
import {renameAnswers} from './rename-answers'

// The settings that a run would render with, for those who write nothing.

/** The default, or for a required question some answer that fits. */
export function madeUp({name, spec, default: fallback}: Question): Promise<unknown> {
  return Promise.resolve(fallback ?? (spec.required ? exampleOf(name, {...spec, default: undefined}) : undefined))
}

/** As a plain `ns generate` would leave them, and a finding for each change that it would make. */
export async function pendingSettings(
  codeBase: ExistingCodeBase,
): Promise<{settings: SettingsFile; findings: Finding[]}> {
  const {dir, settingsPath} = codeBase
  const template = codeBase.installed()
  const {settings, notices} = await renameAnswers(codeBase.settings, template.config.data)
  const required: string[] = []
  const {answers} = await answerQuestions(template, settings, {
    isDue: () => false,
    ask(question) {
      required.push(question.name)
      return madeUp(question)
    },
    session: once(() => startSession(template, 'generate', dir)),
  })
  const findings = Object.keys(answers).map((name) => ({
    ...stale(settingsPath, `The question "${name}" now applies, and has no answer.`),
    ...(required.includes(name) && {remedy: `Run ns generate --set ${name}=VALUE.`}),
  }))
  if (notices.length > 0) findings.push(stale(settingsPath, 'The template has renamed an answer.'))
  return {settings: withGeneral(settings, answers), findings}
}

/** As `ns new --yes` would make them from `start`. A required answer with no default is made up, and no secret is known. */
export async function sampleSettings(
  template: Template,
  codeDir: string,
  start = startingSettings(template, codeDir),
  session = once(() => startSession(template, 'new', codeDir)),
  ask = madeUp,
): Promise<SettingsFile> {
  const {settings: renamed} = await renameAnswers(start, template.config.data)
  const general = entriesOf(renamed.data.general).filter(([name]) => !isSecret(own(template.config.data.general, name)))
  const settings = {
    ...renamed,
    data: {...renamed.data, ...(renamed.data.general && {general: Object.fromEntries(general)})},
  }
  const {answers} = await answerQuestions(template, settings, {isDue: () => true, ask, session})
  return withGeneral(settings, answers)
}
