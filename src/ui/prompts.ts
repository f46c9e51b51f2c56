import {asText, type Data, entriesOf, isData, isList, own} from '../common/data'
import {InterruptedError} from '../common/errors'
import type {Question} from '../pipeline/host'
import type {Specs} from '../template/config-schema'
import {checkValue, choicesOf, defaultOf, descriptionOf} from '../template/specs'

export interface Choice<T> {
  name: string
  value: T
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
  if (spec.type === 'boolean') return confirm(message, fallback === true)
  if (spec.type === 'set' && spec.contents) {
    return askContents(spec.contents, isData(fallback) ? fallback : {}, `${name}.`)
  }
  if (spec.type === 'list' && spec.contents) return askItems(question, spec.contents)
  if (choices && spec.type !== 'string[]') {
    const options = [
      ...choices.map((value) => ({name: asText(value), value})),
      ...(spec.required ? [] : [{name: '(none)', value: undefined}]),
    ]
    return choose(
      message,
      options,
      Math.max(
        options.findIndex(({value}) => value === fallback),
        0,
      ),
    )
  }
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

/** Asks for each key that the specs name. Other keys of `current` stay. */
export async function askContents(specs: Specs, current: Data, prefix = ''): Promise<Data> {
  const answers = {...current}
  for (const [key, given] of entriesOf(specs)) {
    const spec = given ?? {}
    const fallback = own(current, key) ?? defaultOf(spec, {answers})
    const answer = await askValue({
      name: prefix + key,
      spec,
      default: fallback,
      description: descriptionOf(spec, {answers}),
    })
    if (answer === undefined) delete answers[key]
    else answers[key] = answer
  }
  return answers
}

async function askItems({name, spec, default: fallback}: Question, contents: Specs): Promise<unknown[] | undefined> {
  const items = isList(fallback) ? [...fallback] : []
  while (await confirm(`Add an item to ${name}?`, items.length === 0 && spec.required === true)) {
    items.push(await askContents(contents, {}, `${name}.${items.length}.`))
  }
  return items.length > 0 || spec.required ? items : undefined
}
