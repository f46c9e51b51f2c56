import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, entriesOf, once, own} from '../../common/data'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {configStringsOf} from '../../render/handlebars/config-strings'
import {createRenderer} from '../../render/handlebars/create-renderer'
import type {Config, Spec} from '../../template/config-schema'
import {loadHelpers} from '../../template/load-helpers'
import {type Condition, conditionOf} from '../../template/read-config'
import {checkPattern} from '../../template/specs/limits'
import {readAnswers, readGeneralAnswers} from '../../template/specs/read-by-spec'
import {defaultOf, descriptionOf} from '../../template/specs/specs'
import {placeholdersIn} from '../../template/substitute'
import type {Template} from '../../template/template'
import type {Question} from '../host'

/** Whether the `when` of a question holds for these answers. `more` is what an instance adds to the context. */
export type ConditionTest = (condition: Condition | undefined, settings: SettingsFile, more?: Data) => Promise<boolean>

/** The template's helpers are loaded only for the first condition. */
export function conditionTestFor(template: Template): ConditionTest {
  const config = template.config.data
  const strings = once(async () => configStringsOf(await createRenderer(template, loadHelpers)))
  return async (condition, settings, more) => {
    if (!condition) return true
    const nsInfo = readAnswers(settings, config).settings.data
    const appName = nsInfo.codeName ?? nsInfo.appName
    return (await strings()).holds(condition, {
      general: nsInfo.general ?? {},
      nsInfo,
      appInfo: nsInfo,
      appName,
      config,
      ...more,
    })
  }
}

export interface Asking {
  /** From `--set`. */
  given?: Data
  /** Whether this run is the one to ask a question. One with a `when` is also settled once that turns true. */
  isDue: (name: string) => boolean
  ask?: (question: Question) => Promise<unknown>
  session: () => Promise<Data>
}

export interface Answered {
  answers: Data
  /** Required, and with neither an answer nor a default. */
  unanswered: string[]
  notices: Notice[]
}

/** An upgrade asks only what the old template did not ask of everybody. With no old template to read, all is asked. */
export function isAddedSince(old: Config | undefined, next: Config): Asking['isDue'] {
  const isConditionalIn = ({general}: Config, name: string): boolean =>
    conditionOf(own(general, name), []) !== undefined
  return (name) =>
    !old || own(old.general, name) === undefined || (isConditionalIn(old, name) && !isConditionalIn(next, name))
}

/** The questions that a run may have to settle, before their conditions are known. */
function openQuestions(
  {config}: Template,
  settings: SettingsFile,
  {given, isDue}: Pick<Asking, 'given' | 'isDue'>,
): [string, Spec][] {
  return entriesOf(config.data.general).flatMap(([name, spec]): [string, Spec][] => {
    const isConditional = conditionOf(spec, []) !== undefined
    if (own(given, name) !== undefined) return isConditional ? [[name, spec ?? {}]] : []
    if ((own(settings.data.general, name) ?? null) !== null) return []
    const needsAnswer = spec?.required === true || (spec?.default ?? null) !== null
    return isDue(name) || (isConditional && needsAnswer) ? [[name, spec ?? {}]] : []
  })
}

/** Asks the open questions in order, or takes their defaults where nobody is to be asked. */
export async function answerQuestions(template: Template, settings: SettingsFile, asking: Asking): Promise<Answered> {
  const {given = {}, isDue, ask} = asking
  const holds = conditionTestFor(template)
  const open = new Map(openQuestions(template, settings, asking))
  const answers = Object.fromEntries(entriesOf(given).filter(([name]) => !open.has(name)))
  const unanswered: string[] = []

  const settle = async (name: string, spec: Spec): Promise<unknown> => {
    checkPattern(spec, template.config, ['general', name])
    const needsSession = isDue(name) || placeholdersIn(spec).some(({source}) => source === 'session')
    const substitutions = {
      session: needsSession ? await asking.session() : {},
      answers: readGeneralAnswers(withGeneral(settings, answers), template.config.data),
    }
    const fallback = defaultOf(spec, substitutions)
    const isAsked = isDue(name) || (spec.required && fallback === undefined)
    return ask && isAsked
      ? ask({name, spec, default: fallback, description: descriptionOf(spec, substitutions)})
      : fallback
  }

  // A condition that reads a later answer waits for it, and the rest is gone through again while any is settled.
  for (let round = 0, left = Infinity; round < 2 || open.size < left; round++) {
    left = open.size
    for (const [name, spec] of open) {
      if (round === 0 && readsLaterAnswer(name, spec, [...open.keys()])) continue
      if (!(await holds(conditionOf(spec, ['general', name]), withGeneral(settings, answers)))) continue
      open.delete(name)
      const answer = own(given, name) ?? (await settle(name, spec))
      if (answer !== undefined && (answer !== '' || !spec.required)) answers[name] = answer
      else if (spec.required) unanswered.push(name)
    }
  }
  const unused = [...open].filter(([name]) => own(given, name) !== undefined)
  const notices = unused.map(([name, {when}]) => ({
    message: `--set ${name} was not used: it is asked only when ${String(when)}.`,
  }))
  return {answers, unanswered, notices}
}

function readsLaterAnswer(name: string, {when}: Spec, open: readonly string[]): boolean {
  const read = typeof when === 'string' ? (when.match(/(?<=general\.)[\w-]+/g) ?? []) : []
  return read.some((other) => open.indexOf(other) > open.indexOf(name))
}

/** In memory only: the text stays as it is. */
export function withGeneral(settings: SettingsFile, answers: Data): SettingsFile {
  if (Object.keys(answers).length === 0) return settings
  return {...settings, data: {...settings.data, general: {...settings.data.general, ...answers}}}
}

export function unansweredError(names: readonly string[]): InputError {
  const flags = names.map((name) => `--set ${name}=VALUE`).join(' ')
  return new InputError(
    `An answer is required for ${names.join(', ')}, and there is no default. Give it with: ${flags}`,
  )
}
