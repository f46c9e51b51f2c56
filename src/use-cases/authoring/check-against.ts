import {
  type Break,
  breaksInConfig,
  breaksInOutput,
  breaksInSources,
  requiredQuestion,
} from '../../authoring/check/find-breaks'
import {readScenarios, renderingOf, withEveryKind} from '../../authoring/check/scenarios'
import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, entriesOf, once} from '../../common/data'
import {describePlace, InputError} from '../../common/errors'
import type {Finding} from '../../common/report'
import {knownTo} from '../../pipeline/open/baseline'
import {startingSettings, withAnswers} from '../../pipeline/settings/complete-settings'
import {madeUp, sampleSettings} from '../../pipeline/settings/implied-settings'
import {answerQuestions, isAddedSince, withGeneral} from '../../pipeline/settings/questions'
import {renameAnswers} from '../../pipeline/settings/rename-answers'
import {withoutSecrets} from '../../pipeline/settings/secrets'
import {createRenderer, type Renderer} from '../../render/handlebars/create-renderer'
import {renderFiles} from '../../render/render-files'
import {loadHelpers} from '../../template/load-helpers'
import {choicesOf, isListType} from '../../template/specs/limits'
import {startSession} from '../../template/start-session'
import {CONFIG_FILE, type Template} from '../../template/template'
import {publicFinding} from '../outcome'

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
      add(describePlace(error), {kind: 'conflict', path: CONFIG_FILE, line: 1, message, remedy: 'Keep them working.'})
    }
  }
  return [...breaks.values(), ...breaksInSources(oldRenderer, renderer, [...breaks.values()])].map(publicFinding)
}

/**
 * The sample and the scenarios, and the sample with each other answer that a question offers, as far as they render.
 */
async function settingsOfUsers(renderer: Renderer, codeDir: string): Promise<SettingsFile[]> {
  const {template} = renderer
  const sample = startingSettings(template, codeDir)
  const offered = entriesOf(template.config.data.general).map(([name, spec]): Data[] => {
    const choices = spec?.type === 'boolean' ? [true, false] : (choicesOf(spec ?? {}) ?? []).map(({value}) => value)
    return (spec && isListType(spec) ? [choices, []] : choices).map((value) => ({[name]: value}))
  })
  // An answer may matter only where the others are on.
  const allOn = Object.assign({}, ...offered.map(([first]) => first)) as Data
  const variants = offered.flat().flatMap((answer) => [answer, {...allOn, ...answer}])
  const starts = [
    ...[sample, ...readScenarios(template).map(({settings}) => settings)].map((settings) => ({settings, answers: {}})),
    ...variants.map((answers) => ({settings: sample, answers})),
  ]
  const session = once(() => startSession(template, 'new', codeDir))
  const found: SettingsFile[] = []
  for (const {settings, answers} of starts) {
    try {
      const completed = await sampleSettings(template, codeDir, withGeneral(settings, answers), session)
      const rendering = renderingOf(renderer, withEveryKind(template, completed, {allOn: true}), codeDir)
      renderFiles(rendering, rendering.listJobs())
      found.push(await withAnswers((await withoutSecrets(template, settings)).settings, completed.data.general ?? {}))
    } catch (error) {
      if (!(error instanceof InputError) || found.length === 0) throw error
    }
  }
  return found
}
