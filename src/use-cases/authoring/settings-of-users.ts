import {readScenarios, renderingOf, withEveryKind} from '../../authoring/check/scenarios'
import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, entriesOf, once} from '../../common/data'
import {InputError} from '../../common/errors'
import {startingSettings, withAnswers} from '../../pipeline/settings/complete-settings'
import {sampleSettings} from '../../pipeline/settings/implied-settings'
import {withGeneral} from '../../pipeline/settings/questions'
import {withoutSecrets} from '../../pipeline/settings/secrets'
import {type Renderer} from '../../render/handlebars/create-renderer'
import {renderFiles} from '../../render/render-files'
import {choicesOf, isListType} from '../../template/specs/limits'
import {isSecret} from '../../template/specs/secrets'
import {exampleOf, hasDefault} from '../../template/specs/specs'
import {startSession} from '../../template/start-session'

/**
 * The sample and the scenarios, and the sample with each other answer that a question offers, as far as they render.
 */
export async function settingsOfUsers(renderer: Renderer, codeDir: string, given: Data = {}): Promise<SettingsFile[]> {
  const {template} = renderer
  const sample = startingSettings(template, codeDir)
  const offered = entriesOf(template.config.data.general).map(([name, spec]): Data[] => {
    const choices = spec?.type === 'boolean' ? [true, false] : (choicesOf(spec ?? {}) ?? []).map(({value}) => value)
    const isOpen = spec && choices.length === 0 && !spec.required && !hasDefault(spec) && !isSecret(spec)
    if (isOpen) return [{[name]: exampleOf(name, spec)}]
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
      const completed = await sampleSettings(template, codeDir, withGeneral(settings, {...answers, ...given}), session)
      const rendering = renderingOf(renderer, withEveryKind(template, completed, {allOn: true}), codeDir)
      renderFiles(rendering, rendering.listJobs())
      found.push(await withAnswers((await withoutSecrets(template, settings)).settings, completed.data.general ?? {}))
    } catch (error) {
      if (!(error instanceof InputError) || found.length === 0) throw error
    }
  }
  return found
}
