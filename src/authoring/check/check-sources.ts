import {decode, toLf} from '../../common/encoding'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {unknownName} from '../../common/suggest'
import {type Compiled, configStringsOf} from '../../render/handlebars/config-strings'
import type {Renderer} from '../../render/handlebars/create-renderer'
import {listValues} from '../../render/handlebars/list-values'
import {type ParsedSource, parsePlainly} from '../../render/handlebars/parse-source'
import {BARE_HELPERS} from '../../render/helpers/builtin-helpers'
import {BARE_BLOCKS, BARE_VALUES, UNSTEADY} from '../../render/helpers/classic-helpers'
import {unknownHelper} from '../../render/helpers/missing-helpers'
import {listSources, neededSourcesOf} from '../../render/list-sources'
import {allConditionsOf, allHandlebarsStringsOf} from '../../template/read-config'
import {CONFIG_FILE, findFile, labelOf} from '../../template/template'
import {placeFinder} from '../../yaml/read-yaml'
import {valueWarningsOf, type Vocabulary} from './value-warnings'

/** Where a check puts what it finds. `attempt` keeps the error of its work, and goes on. */
export interface Findings {
  attempt: <T>(work: () => T) => T | undefined
  fail: (error: InputError) => void
  warn: (warning: Notice) => void
}

/** Handlebars of the template: a file, or a string at one line of the config. */
export interface ReadSource extends Compiled {
  file: string
  /** As a message names the file. */
  label: string
  text: string
  line?: number
}

/** Finds syntax errors and missing names, also in branches that no scenario takes. */
export function checkSources(renderer: Renderer, findings: Findings): ReadSource[] {
  const {template} = renderer
  const sources = [...readFiles(renderer, findings), ...readConfigStrings(renderer, findings)]
  const needed = neededSourcesOf(template)
  const inline = new Set(sources.flatMap(({source}) => source.inlinePartials))
  // geenee's starter left a generic.hbs in templates that have no use for one.
  const isIdle = (file: string): boolean => /^(?:general\/)?generic\.hbs$/.test(file) && !needed.includes(file)
  for (const {file, label, source, line: fixedLine} of sources) {
    for (const {line, message} of missingNamesIn(source, renderer, inline)) {
      if (isIdle(file)) {
        findings.warn({path: `${label}:${line}`, message: `${message} No component type uses this file.`})
      } else findings.fail(new InputError(message, {file: label, line: fixedLine ?? line}))
    }
  }
  return sources.filter(({file}) => !isIdle(file))
}

function readFiles({template, sourceOf, helpers}: Renderer, {attempt}: Findings): ReadSource[] {
  const isBareHelper = (name: string): boolean => helpers.isOwn(name) || BARE_HELPERS.has(name) || BARE_BLOCKS.has(name)
  return listSources(template).flatMap((file) => {
    const source = attempt(() => sourceOf(file))
    if (!source) return []
    const text = toLf(decode(findFile(template, file)?.bytes ?? Buffer.alloc(0)).text)
    return {
      file,
      label: labelOf(template, file),
      source,
      text,
      values: listValues(parsePlainly(text, file), isBareHelper),
    }
  })
}

function readConfigStrings(renderer: Renderer, {attempt}: Findings): ReadSource[] {
  const {config} = renderer.template
  const [strings, placeOf] = [configStringsOf(renderer), placeFinder(config)]
  return [
    ...allConditionsOf(config.data).map((found) => ({
      ...found,
      compiled: attempt(() => strings.compileCondition(found)),
    })),
    ...allHandlebarsStringsOf(config.data).map(({text, path}) => ({
      path,
      compiled: attempt(() => strings.compile(text, path)),
    })),
  ].flatMap(({path, compiled}) => {
    const {file: label, line} = placeOf(path)
    return compiled ? {...compiled, file: CONFIG_FILE, label, text: '', line} : []
  })
}

function missingNamesIn(
  source: ParsedSource,
  {partials, helpers}: Renderer,
  inline: Set<string>,
): {line: number; message: string}[] {
  const isKnown = (name: string): boolean =>
    helpers.isRegistered(name) || helpers.isOwn('helperMissing') || helpers.allNames().includes(name)
  return [
    ...source.partials
      .filter(({name}) => !partials.has(name) && !inline.has(name))
      .map(({name, line}) => ({line, message: unknownName('partial', name, partials.keys())})),
    ...source.helpers
      .filter(({name}) => !isKnown(name))
      .map(({name, line}) => ({line, message: unknownHelper(name, helpers.allNames())})),
  ]
}

/** Values that no scenario explains, and helpers whose result would make `ns test` fail on another day or machine. */
export function sourceWarningsOf(read: ReadSource, {helpers}: Renderer, vocabulary: Vocabulary): Notice[] {
  const bare = read.values.filter(({written}) => BARE_VALUES.has(written) && !vocabulary.words.has(written))
  const unsteady = [...read.source.helpers, ...bare.map(({written, line}) => ({name: written, line}))]
    .filter(({name}) => UNSTEADY.has(name) && !helpers.isOwn(name))
    .map(({name, line}) => ({
      line,
      message: `{{${name}}} may print something else on another day or machine, which would fail ns test. Ask for the value instead.`,
    }))
  return [...valueWarningsOf(read.values, read, vocabulary), ...unsteady].map(({line, message}) => ({
    path: `${read.label}:${read.line ?? line}`,
    message,
  }))
}
