import type {SettingsFile} from '../../codebase/load-code-base'
import {type Data, entriesOf, own} from '../../common/data'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {namesReadBy} from '../../render/questions/check-secret-uses'
import {hasConditionalChoices} from '../../render/questions/computed-specs'
import type {Config, Spec} from '../../template/config-schema'
import {checkPattern, choicesOf, isConditional} from '../../template/specs/limits'
import {readGeneralAnswers} from '../../template/specs/read-by-spec'
import {isSecret} from '../../template/specs/secrets'
import {hasDefault} from '../../template/specs/specs'
import {placeholdersIn} from '../../template/substitute'
import type {Template} from '../../template/template'
import type {Question} from '../host'
import {specReaderFor, type SpecAt, type SpecReader} from './read-specs'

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
  const isConditionalIn = ({general}: Config, name: string): boolean => isConditional(own(general, name) ?? {})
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
    if (isSecret(spec)) return []
    if (own(given, name) !== undefined) {
      return isConditional(spec ?? {}) || hasConditionalChoices(spec ?? {}) ? [[name, spec ?? {}]] : []
    }
    if ((own(settings.data.general, name) ?? null) !== null) return []
    const needsAnswer = spec?.required === true || hasDefault(spec ?? {})
    return isDue(name) || (isConditional(spec ?? {}) && needsAnswer) ? [[name, spec ?? {}]] : []
  })
}

/** Asks the open questions in order, or takes their defaults where nobody is to be asked. */
export async function answerQuestions(template: Template, settings: SettingsFile, asking: Asking): Promise<Answered> {
  const {given = {}, isDue, ask} = asking
  const reader = specReaderFor(template)
  const open = new Map(openQuestions(template, settings, asking))
  const answers = Object.fromEntries(entriesOf(given).filter(([name]) => !open.has(name)))
  const unanswered: string[] = []

  const settle = async (name: string, at: SpecAt): Promise<void> => {
    const {spec} = at
    let answer = own(given, name)
    if (answer === undefined) {
      const question = await questionFor(at, {template, reader, session: asking.session, isDue: isDue(name)})
      if (!question) return
      const isAsked = isDue(name) || (spec.required && question.default === undefined)
      if (!(ask && isAsked) && question.unfitDefault) throw question.unfitDefault
      answer = ask && isAsked ? await ask(question) : question.default
    } else {
      const refusal = await reader.refusal(answer, at)
      if (refusal) throw new InputError(`--set ${name}: ${refusal}.`)
    }
    if (answer !== undefined && (answer !== '' || !spec.required)) answers[name] = answer
    else if (spec.required) unanswered.push(name)
  }

  // A question that reads a later answer waits for it, and the rest is gone through again while any is settled.
  for (let round = 0, left = Infinity; round < 2 || open.size < left; round++) {
    left = open.size
    for (const [name, spec] of open) {
      if (round === 0 && readsLaterAnswer(name, spec, [...open.keys()])) continue
      const at = {spec, path: ['general', name], settings: withGeneral(settings, answers)}
      if (!(await reader.applies(at))) continue
      open.delete(name)
      await settle(name, at)
    }
  }
  const unused = [...open].filter(([name]) => own(given, name) !== undefined)
  const notices = unused.map(([name, {when}]) => ({
    message: `--set ${name} was not used: it is asked only when ${String(when)}.`,
  }))
  return {answers, unanswered, notices}
}

export async function questionFor(
  at: SpecAt,
  {
    template,
    reader,
    session,
    isDue,
  }: Pick<Asking, 'session'> & {template: Template; reader: SpecReader; isDue: boolean},
): Promise<Question | undefined> {
  checkPattern(at.spec, template.config, at.path)
  const needsSession = isDue || placeholdersIn(at.spec).some(({source}) => source === 'session')
  return reader.question(at, {
    session: needsSession ? await session() : {},
    answers: readGeneralAnswers(at.settings, template.config.data),
  })
}

function readsLaterAnswer(name: string, spec: Spec, open: readonly string[]): boolean {
  const strings = [spec.when, spec.defaultFrom, choicesOf(spec)?.map(({condition}) => condition?.expression)]
  return namesReadBy(strings, open.slice(open.indexOf(name) + 1)).length > 0
}

/** In memory only: the text stays as it is. */
export function withGeneral(settings: SettingsFile, answers: Data): SettingsFile {
  if (Object.keys(answers).length === 0) return settings
  return {...settings, data: {...settings.data, general: {...settings.data.general, ...answers}}}
}

export function flagsFor(names: readonly string[]): string {
  return names.map((name) => `--set ${name}=VALUE`).join(' ')
}

export function unansweredError(names: readonly string[]): InputError {
  return new InputError(
    `An answer is required for ${names.join(', ')}, and there is no default. Give it with: ${flagsFor(names)}`,
  )
}
