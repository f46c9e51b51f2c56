import {asText, type Data, type DataPath, entriesOf, isScalar} from '../../common/data'
import {describePlace} from '../../common/errors'
import type {Notice} from '../../common/report'
import {nearest} from '../../common/suggest'
import {rulesFor} from '../../render/jobs/file-rules'
import {STANDARD, standardJobs} from '../../render/jobs/standard-jobs'
import {hasConditionalChoices} from '../../render/questions/computed-specs'
import {conditionOf} from '../../template/condition'
import {configSchema, SPEC_TYPES} from '../../template/config-schema'
import {allHandlebarsStringsOf, allSpecsOf, sequenceKeyOf, sequenceOf} from '../../template/read-config'
import {readDefaults} from '../../template/specs/read-by-spec'
import {isSecret} from '../../template/specs/secrets'
import {basicSession} from '../../template/start-session'
import {placeholdersIn} from '../../template/substitute'
import {firstPresent, INIT_FILES, layersOf, type Template} from '../../template/template'
import {placeFinder} from '../../yaml/read-yaml'
import {findUnknownKeys} from './unknown-keys'

type Found = [path: DataPath, message: string]

/** What config.yml says to no effect. `answers` are the names that the questions and the sample settings have. */
export function configWarningsOf(template: Template, answers: ReadonlySet<string>): Notice[] {
  const placeOf = placeFinder(template.config)
  const found = [
    ...unknownKeys(template),
    ...idleSpecs(template),
    ...idleRules(template),
    ...unreadSyntax(template),
    ...emptyPlaceholders(template, answers),
  ]
  const misfits = layersOf(template).flatMap(({config}) =>
    readDefaults(config)
      .misfits()
      .map((misfit) => ({file: config.file, ...misfit})),
  )
  return [...found.map(([path, message]) => ({...placeOf(path), message})), ...misfits].map((warning) => ({
    path: describePlace(warning),
    message: warning.message,
  }))
}

function unknownKeys({config}: Template): Found[] {
  return findUnknownKeys(config.data, configSchema).map(({path, nearest: known, misshapen}) => [
    path,
    misshapen
      ? `ns leaves "${path.join('.')}" alone, since ${misshapen}.`
      : `Unknown key "${path.join('.')}". The nearest known one is "${known}".`,
  ])
}

function idleSpecs({config}: Template): Found[] {
  return allSpecsOf(config.data).flatMap(({spec, path, isInner}) => {
    const found: Found[] = []
    if (spec.type && !SPEC_TYPES.includes(spec.type)) {
      const message = `The type "${spec.type}" is unknown, so an answer is taken as text. The types are: ${SPEC_TYPES.join(', ')}.`
      found.push([[...path, 'type'], message])
    }
    const computed = {
      when: conditionOf(spec, path) ?? hasConditionalChoices(spec),
      defaultFrom: typeof spec.defaultFrom === 'string',
    }
    for (const [key] of entriesOf(computed).filter(([, isGiven]) => isInner && isGiven)) {
      found.push([[...path, key], `"${key}" has no effect among the contents of a list or a set.`])
    }
    if (isSecret(spec) && (isInner || path[0] !== 'general')) {
      found.push([
        [...path, 'secret'],
        'Only a question under general can be a secret. This answer is stored in ns.yml.',
      ])
    }
    return found
  })
}

function idleRules(template: Template): Found[] {
  const paths = standardJobs(template).map(({path}) => path)
  return rulesFor(template.config.data, paths)
    .filter(({matches}) => !paths.some(matches))
    .map(({pattern}) => {
      const guess = nearest(pattern.replace(STANDARD, '').replace(/\.hbs$/, ''), paths)
      const hint = `Give a path from standard/, without .hbs${guess ? `, such as ${guess}` : ''}.`
      return [['files', pattern], `"${pattern}" under files matches no file. ${hint}`]
    })
}

/** Handlebars where only placeholders are read, and the other way round. */
function unreadSyntax({config: {data: config}}: Template): Found[] {
  const inStaticPaths = entriesOf(config.static).flatMap(([type, held]) =>
    entriesOf(held?.files)
      .filter(([, file]) => /\{\{|__(?:answers|session)\./.test(asText([file?.name, file?.directory, file?.suffix])))
      .map(([name]): Found => [
        ['static', type, 'files', name],
        'In the path of a static file, only __slug__ is replaced.',
      ]),
  )
  const inPatterns = allHandlebarsStringsOf(config)
    .filter(({text}) => placeholdersIn(text).length > 0)
    .map(({path}): Found => [path, 'This is a Handlebars string. For an answer, write {{general.key}}.'])
  const texts: [DataPath, unknown][] = [
    ...allSpecsOf(config).map(({spec, path}): [DataPath, unknown] => [path, [spec.default, spec.description]]),
    [[sequenceKeyOf(config)], sequenceOf(config)],
    [['messages'], config.messages],
  ]
  const inTexts = texts
    .filter(([, value]) => /\{\{\s*(?:\w+ )?general\./.test(asText(value)))
    .map(([path]): Found => [path, 'Handlebars is not read here. For an answer, write __answers.key__.'])
  return [...inStaticPaths, ...inPatterns, ...inTexts]
}

function emptyPlaceholders(template: Template, answers: ReadonlySet<string>): Found[] {
  const config = template.config.data
  const session = layersOf(template).some((layer) => firstPresent(layer, INIT_FILES))
    ? undefined
    : Object.keys(basicSession(''))
  const questions = Object.keys(config.general ?? {})
  const inValue = (value: unknown, path: DataPath): Found[] => {
    if (!isScalar(value)) return entriesOf(value as Data).flatMap(([key, child]) => inValue(child, [...path, key]))
    return placeholdersIn(value).flatMap(({source, key}): Found[] => {
      const [name = ''] = key.split('.')
      const known = source === 'session' ? session : [...answers]
      const isLater =
        source === 'answers' && path[0] === 'general' && questions.indexOf(name) >= questions.indexOf(String(path[1]))
      if (isLater) return [[path, `__answers.${key}__ has no value yet when this is asked. Put that question first.`]]
      if (!known || known.includes(name) || known.includes(key)) return []
      const guess = nearest(name, known)
      return [
        [
          path,
          `__${source}.${key}__ has no value.${guess ? ` The nearest that has one is __${source}.${guess}__.` : ''}`,
        ],
      ]
    })
  }
  const sequence = sequenceKeyOf(config)
  const ofQuestions = entriesOf(config.general).flatMap(([name, spec]) =>
    inValue({default: spec?.default, description: spec?.description}, ['general', name]),
  )
  return [...ofQuestions, ...inValue(config[sequence], [sequence]), ...inValue(config.messages, ['messages'])]
}
