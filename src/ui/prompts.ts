import {asText, type Data, entriesOf, isData, isList, own} from '../common/data'
import {InterruptedError} from '../common/errors'
import type {Question} from '../pipeline/host'
import type {Spec, Specs} from '../template/config-schema'
import {choicesOf, isConditional, isListType, type Choice as SpecChoice} from '../template/specs/limits'
import {isSecret} from '../template/specs/secrets'
import {checkValue, defaultOf, descriptionOf, hasDefault} from '../template/specs/specs'
import type {Substitutions} from '../template/substitute'

export interface Choice<T> {
  name: string
  value: T
}

interface ContentsOptions {
  prefix?: string
  /** The question for a key, given the answers so far. Nothing if it is not to be asked. */
  questionOf?: (key: string, answers: Data) => Promise<Question | undefined>
}

async function prompt<T>(question: object): Promise<T> {
  const {default: inquirer} = await import('inquirer')
  try {
    const {answer} = await inquirer.prompt<{answer: T}>([{...question, name: 'answer'}] as never)
    return answer
  } catch (error) {
    throw error instanceof Error && /^(?:Exit|Abort)PromptError$/.test(error.name) ? new InterruptedError() : error
  }
}

export function confirm(message: string, fallback: boolean): Promise<boolean> {
  return prompt({type: 'confirm', message, default: fallback})
}

export async function choose<T>(message: string, choices: readonly Choice<T>[], fallback = 0): Promise<T> {
  const numbered = choices.map(({name}, index) => ({name, value: String(index)}))
  const chosen = await prompt<string>({
    type: 'select',
    message,
    choices: numbered,
    default: String(fallback),
    pageSize: 15,
    loop: false,
  })
  return (choices[Number(chosen)] as Choice<T>).value
}

/** `problemOf` tells what is wrong with an answer, if anything. */
export function askText(
  message: string,
  fallback?: string,
  problemOf: (text: string) => string | undefined = () => undefined,
): Promise<string> {
  return prompt({type: 'input', message, default: fallback, validate: (text: string) => problemOf(text) ?? true})
}

/** Asks for one value in the way that fits its spec. No answer to an optional question gives `undefined`. */
export async function askValue(question: Question): Promise<unknown> {
  const {name, description, spec, default: fallback} = question
  const message = description ? `${name} (${description})` : name
  const choices = choicesOf(spec)
  if (isSecret(spec)) return askSecret(message, question)
  if (spec.type === 'boolean') return confirm(message, fallback === true)
  if (spec.type === 'set' && spec.contents) {
    return askContents(spec.contents, isData(fallback) ? fallback : {}, {prefix: `${name}.`})
  }
  if (spec.type === 'list' && spec.contents) return askItems(question, spec.contents)
  if (choices) return isListType(spec) ? askSeveral(message, choices, question) : askOne(message, choices, question)
  const isWords = spec.type === 'string[]'
  const shown =
    fallback === undefined
      ? undefined
      : isWords && isList(fallback)
        ? fallback.map(asText).join(', ')
        : asText(fallback)
  const text = await askText(isWords ? `${message}, separated by commas` : message, shown, (given) =>
    given === '' && !spec.required ? undefined : checkValue(given, spec).problem,
  )
  if (text === shown) return fallback
  return text === '' ? undefined : checkValue(text, spec).value
}

/** No answer to a required secret leaves out what needs it. An optional one is then empty. */
async function askSecret(message: string, {spec, default: fallback}: Question): Promise<unknown> {
  const hint = fallback !== undefined ? 'Enter keeps the default' : spec.required ? 'Enter skips it' : 'may be empty'
  const text = await prompt<string>({
    type: 'password',
    message: `${message}, a secret; ${hint}`,
    validate: (given: string) => given === '' || (checkValue(given, spec).problem ?? true),
  })
  return text === '' ? (fallback ?? (spec.required ? undefined : '')) : checkValue(text, spec).value
}

function askOne(
  message: string,
  choices: readonly SpecChoice[],
  {spec, default: fallback}: Question,
): Promise<unknown> {
  // Left open, a question with a condition would get its default in the next run.
  const mayBeNone = !spec.required && !(isConditional(spec) && hasDefault(spec))
  const options = [
    ...choices.map(({label, value}) => ({name: label, value})),
    ...(mayBeNone ? [{name: '(no answer)', value: undefined}] : []),
  ]
  const current = options.findIndex(({value}) => asText(value) === asText(fallback))
  return choose(message, options, Math.max(current, 0))
}

async function askSeveral(message: string, choices: readonly SpecChoice[], question: Question): Promise<unknown[]> {
  const {spec, default: fallback} = question
  const current = (isList(fallback) ? fallback : []).map(asText)
  const valuesOf = (indexes: readonly number[]): unknown[] => indexes.map((index) => choices[index]?.value)
  const problemOf = (values: unknown[]): string | undefined =>
    spec.required && values.length === 0 ? 'choose at least one' : checkValue(values, spec).problem
  const chosen = await prompt<number[]>({
    type: 'checkbox',
    message,
    choices: choices.map(({label, value}, index) => ({
      name: label,
      value: index,
      checked: current.includes(asText(value)),
    })),
    validate: (checked: readonly {value: number}[]) => problemOf(valuesOf(checked.map(({value}) => value))) ?? true,
    pageSize: 15,
    loop: false,
  })
  return valuesOf(chosen)
}

export function plainQuestion(name: string, spec: Spec, substitutions: Substitutions): Question {
  return {name, spec, default: defaultOf(spec, substitutions), description: descriptionOf(spec, substitutions)}
}

/** Asks for each key that the specs name. Other keys of `current` stay. */
export async function askContents(
  specs: Specs,
  current: Data,
  {prefix = '', questionOf}: ContentsOptions = {},
): Promise<Data> {
  const answers = {...current}
  for (const [key, given] of entriesOf(specs)) {
    const question = questionOf ? await questionOf(key, answers) : plainQuestion(key, given ?? {}, {answers})
    if (!question) continue
    const answer = await askValue({...question, name: prefix + key, default: own(current, key) ?? question.default})
    if (answer === undefined) delete answers[key]
    else answers[key] = answer
  }
  return answers
}

async function askItems({name, spec, default: fallback}: Question, contents: Specs): Promise<unknown[] | undefined> {
  const items = isList(fallback) ? [...fallback] : []
  const isShort = (): boolean =>
    typeof spec.min === 'number' && items.length < spec.min && (items.length > 0 || spec.required === true)
  const isFull = (): boolean => typeof spec.max === 'number' && items.length >= spec.max
  const wantsMore = (): Promise<boolean> =>
    confirm(`Add an item to ${name}?`, items.length === 0 && spec.required === true)
  while (!isFull() && (isShort() || (await wantsMore()))) {
    items.push(await askContents(contents, {}, {prefix: `${name}.${items.length}.`}))
  }
  return items.length > 0 || spec.required ? items : undefined
}
