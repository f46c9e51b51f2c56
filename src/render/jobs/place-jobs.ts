import type {SettingsFile} from '../../codebase/load-code-base'
import {asText, groupBy, isScalar, own, valueAt, type Data, type DataPath} from '../../common/data'
import {InputError} from '../../common/errors'
import {isContained} from '../../common/paths'
import {unknownName} from '../../common/suggest'
import {placeholdersIn, replacePlaceholders} from '../../template/substitute'
import {labelOf, sourceInCopy, type Template} from '../../template/template'
import {errorAt} from '../../yaml/read-yaml'
import {idOf} from '../generated-file'
import type {ConfigStrings} from '../handlebars/config-strings'
import type {Replacer} from '../name/replace-words'
import {moveOf, type Rule} from './file-rules'
import type {Job} from './job'
import {layerJobsOf, withoutOverruled} from './layer-jobs'
import {standardPlace} from './standard-jobs'

export interface Placing {
  template: Template
  settings: SettingsFile
  /** By the folder of each of the code base's templates. */
  rules: ReadonlyMap<string, readonly Rule[]>
  strings: ConfigStrings
  contextOf: (job: Job) => Data
  replacer: Replacer
}

/** A standard file at the path that the answers give it, or nothing if they leave it out. Its id stays. */
export function placeJob(given: Job, placing: Placing): Job[] {
  const {template, rules} = placing
  const parts = rules.size > 1 ? layerJobsOf(template, given) : []
  if (parts.length === 0) return placeByRules(given, rules.get('') ?? [], placing)
  // Each template places its own part. Parts that end up at one path are one file again.
  const placed = [...groupBy(parts, ({layer}) => layer.member ?? '')].flatMap(([member, own]) => {
    const {isCopied, isPlain} = own.at(-1) as Job
    return placeByRules(
      {...given, isCopied, isPlain, layers: own.map(({layer}) => layer)},
      rules.get(member) ?? [],
      placing,
    )
  })
  return [...groupBy(placed, ({path}) => path).values()].map((jobs, index) => {
    const layers = jobs.flatMap((job) => job.layers ?? [])
    return {
      ...(jobs.at(-1) as Job),
      layers,
      id: index === 0 ? given.id : idOf('standard', `${layers[0]?.member}/${given.path}`),
    }
  })
}

function placeByRules(given: Job, all: readonly Rule[], placing: Placing): Job[] {
  const {template, strings, contextOf} = placing
  const matching = all.filter(({matches}) => matches(given.path))
  if (matching.length === 0 && !given.isPlain && !given.path.includes('__answers.')) return [given]
  const {job, rules} = withoutOverruled(template, given, matching)
  const context = contextOf(job)
  if (!rules.every(({condition}) => strings.holds(condition, context))) return []

  const move = moveOf(rules)
  const rest = job.path.slice(move?.from.length ?? 0).replace(/^\//, '')
  const read = [
    ...(move ? strings.compile(move.to, move.path).values.map(({keys}) => keys) : []),
    ...(job.isPlain ? [] : answersIn(rest)).map((key) => ['general', ...key.split('.')]),
  ]
  // A closing slash that the author wrote is no empty part.
  const start = move && strings.render(rest ? move.to.replace(/\/+$/, '') : move.to, move.path, context)
  const end = job.isPlain
    ? placing.replacer.inPath(rest)
    : replacePlaceholders(rest, (source, key) => (source === 'answers' ? answerFor(key, job, placing) : undefined))
  const path = (move ? [start, ...(rest ? [end] : [])] : [end]).join('/').replace(/(?<=^|\/)\.\//g, '')

  const answers = read.filter(([first]) => first === 'general')
  const empty = answers.find((keys) => asText(valueAt(context, keys) ?? '').trim() === '')
  const blamed = empty ?? answers[0] ?? (job.isPlain && end !== rest ? ['replace'] : undefined)
  const problem = problemWith(path, `${move?.to ?? ''}/${rest}`, empty !== undefined)
  if (problem) {
    const values = read.map((keys) => `${keys.join('.')} is ${JSON.stringify(valueAt(context, keys)) ?? 'not set'}`)
    const message = `The path "${path}" of ${sourceInCopy(template, job.source)} ${problem}${values.length > 0 ? `: ${values.join(', ')}` : ''}.`
    throw pathError(message, blamed, move?.path ?? [], placing)
  }
  return [{...job, ...standardPlace(path), settingsPath: blamed}]
}

function answersIn(path: string): string[] {
  return placeholdersIn(path).flatMap(({source, key}) => (source === 'answers' ? key : []))
}

function answerFor(key: string, job: Job, {template, settings}: Placing): string {
  const [specs, answers] = [template.config.data.general, settings.data.general]
  const [name = ''] = key.split('.')
  const value = own(answers, key) ?? valueAt(answers, key.split('.')) ?? ''
  const known = Object.keys({...specs, ...answers})
  if (!known.includes(name) && !known.includes(key)) {
    throw new InputError(`In the name of this file: ${unknownName('question', name, known)}`, {
      file: labelOf(template, job.source),
    })
  }
  if (isScalar(value)) return String(value)
  throw errorAt(
    settings,
    ['general', name],
    `general.${key} is in the path of ${job.source}, and must be a single value.`,
  )
}

/** `written` is the path as the template has it. */
function problemWith(path: string, written: string, readsEmpty: boolean): string | undefined {
  // `src/.ts` has lost its name if an answer stood before the dot. `src/.env` may be meant.
  const extensions = [...written.matchAll(/(?:\{\{(?![#/]|else)[^}]*\}\}+|__)(\.[^/{]+)/g)].map(([, after]) => after)
  const isEmpty = (part: string): boolean => part.trim() === '' || extensions.includes(part)
  const isAbsolute = path.startsWith('/') && !readsEmpty
  if (!isAbsolute && path.split(/[\\/]/).some(isEmpty)) return 'has an empty part'
  return isContained(path) ? undefined : 'is not inside the code base'
}

function pathError(message: string, answer: DataPath | undefined, rule: DataPath, placing: Placing): InputError {
  if (!answer) return errorAt(placing.template.config, rule, `${message} Correct ${rule.join('.')}.`)
  return errorAt(placing.settings, answer, `${message} Give ${answer.join('.')} another value.`)
}
