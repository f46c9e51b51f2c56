import {decode, toLf} from '../common/encoding'
import {InputError} from '../common/errors'
import {allConditionsOf, allHandlebarsStringsOf} from '../template/read-config'
import {CONFIG_FILE, findFile, type Template} from '../template/template'
import {sourceOfCondition} from './handlebars/config-strings'
import {parseSource} from './handlebars/parse-source'
import {FILE_READERS} from './helpers/classic-helpers'
import {listSources, neededSourcesOf} from './list-sources'

const NO_HELPERS = {isOwn: () => false, isRegistered: () => false}

/**
 * The calls of helpers that read files, in any branch of any source of a layer. Another layer of the `whole` template
 * may name one of its files as a source. None of the template's code runs.
 */
export function findFileReaders(template: Template, whole: Template): string[] {
  const config = template.config.data
  const inConfig = [
    ...allConditionsOf(config).map(({expression}) => sourceOfCondition(String(expression))),
    ...allHandlebarsStringsOf(config).map(({text}) => text),
  ]
  const sources = new Set([...listSources(template), ...neededSourcesOf(whole)])
  const inFiles = [...sources].map((file) => [file, findFile(template, file)?.bytes] as const)
  return [
    ...inConfig.flatMap((text) => readersIn(text).map(({name}) => `{{${name}}} in ${CONFIG_FILE}`)),
    ...inFiles.flatMap(([file, bytes]) =>
      readersIn(bytes ? toLf(decode(bytes).text) : '').map(({name, line}) => `{{${name}}} in ${file}:${line}`),
    ),
  ]
}

function readersIn(text: string): {name: string; line: number}[] {
  try {
    return parseSource(text, '', NO_HELPERS).helpers.filter(({name}) => FILE_READERS.has(name))
  } catch (error) {
    // What does not parse cannot run.
    if (error instanceof InputError) return []
    throw error
  }
}
