import {
  type Break,
  breaksInConfig,
  breaksInOutput,
  breaksInSources,
  requiredQuestion,
} from '../../authoring/check/find-breaks'
import {renderingOf, withEveryKind} from '../../authoring/check/scenarios'
import type {SettingsFile} from '../../codebase/load-code-base'
import {once} from '../../common/data'
import {describePlace, InputError} from '../../common/errors'
import type {Finding} from '../../common/report'
import {knownTo} from '../../pipeline/open/baseline'
import {madeUp} from '../../pipeline/settings/implied-settings'
import {answerQuestions, isAddedSince, withGeneral} from '../../pipeline/settings/questions'
import {renameAnswers} from '../../pipeline/settings/rename-answers'
import {createRenderer} from '../../render/handlebars/create-renderer'
import {loadHelpers} from '../../template/load-helpers'
import {startSession} from '../../template/start-session'
import {CONFIG_FILE, type Template} from '../../template/template'
import {publicFinding} from '../outcome'
import {settingsOfUsers} from './settings-of-users'

/** Upgrades, in memory, each kind of code base that the old version could make. */
export async function checkAgainst(old: Template, next: Template, codeDir: string): Promise<Finding[]> {
  const [oldRenderer, renderer] = [await createRenderer(old, loadHelpers), await createRenderer(next, loadHelpers)]
  const session = once(() => startSession(next, 'generate', codeDir))
  const breaks = new Map<string, Break>(breaksInConfig(old, next).map((found) => [found.message, found]))
  const add = (key: string, found: Break): unknown => breaks.has(key) || breaks.set(key, found)

  for (const start of await settingsOfUsers(oldRenderer, codeDir)) {
    const {settings: renamed} = await renameAnswers(start, next.config.data, old.config.data)
    const {answers} = await answerQuestions(next, renamed, {
      isDue: isAddedSince(old.config.data, next.config.data),
      ask(question) {
        const {name, spec, default: fallback} = question
        if (spec.required && fallback === undefined) add(`required ${name}`, requiredQuestion(next, name))
        return madeUp(question)
      },
      session,
    })
    const [before, after] = [start, withGeneral(renamed, answers)].map((settings) =>
      withEveryKind(old, settings, {allOn: true}),
    ) as [SettingsFile, SettingsFile]
    try {
      const renderings = [
        renderingOf(oldRenderer, knownTo(next, before), codeDir),
        renderingOf(renderer, knownTo(next, after), codeDir),
      ] as const
      for (const [key, found] of breaksInOutput(...renderings)) add(key, found)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const message = `Settings of the old version would fail: ${describePlace(error)}: ${error.message}`
      add(describePlace(error), {
        kind: 'conflict',
        path: CONFIG_FILE,
        line: 1,
        message,
        remedy: 'Make the new version accept those settings.',
      })
    }
  }
  return [...breaks.values(), ...breaksInSources(oldRenderer, renderer, [...breaks.values()])].map(publicFinding)
}
