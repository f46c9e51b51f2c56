import type {Data, DataPath} from '../../common/data'
import {InputError} from '../../common/errors'
import {nearMiss} from '../../common/suggest'
import type {Condition} from '../../template/condition'
import {readBoolean} from '../../template/specs/specs'
import {errorAt} from '../../yaml/read-yaml'
import type {Renderer, Source} from './create-renderer'
import {listValues, type ValueUse} from './list-values'
import {parsePlainly} from './parse-source'

/** The Handlebars that stands in config.yml. An error in it names the line of its key. */
export interface ConfigStrings {
  compile: (text: string, path: DataPath) => Compiled
  /** Nothing for a condition that is plainly true or false. */
  compileCondition: (condition: Condition) => Compiled | undefined
  render: (text: string, path: DataPath, context: Data) => string
  holds: (condition: Condition | undefined, context: Data) => boolean
}

export interface Compiled {
  source: Source
  values: ValueUse[]
}

const NO_TARGET = {delimiters: {open: '', close: ''}, fileInfo: ''}
const CONDITION_FORM =
  'Write a condition as in {{#if}}: general.docker, (not general.docker) or (eq general.host "k8s").'

export function sourceOfCondition(expression: string): string {
  return `{{#if ${expression}}}1{{/if}}`
}

function isOneCondition(text: string): boolean {
  try {
    const [block, more] = parsePlainly(text, '').body as hbs.AST.BlockStatement[]
    return !more && block?.params.length === 1 && block.program.body.length === 1 && !block.inverse
  } catch {
    return false
  }
}

export function configStringsOf(renderer: Renderer): ConfigStrings {
  const {config} = renderer.template
  const at = <T>(path: DataPath, work: () => T): T => {
    try {
      return work()
    } catch (error) {
      const isOwn = error instanceof InputError && error.file === config.file
      throw isOwn ? errorAt(config, path, `${path.join('.')}: ${error.message}`) : error
    }
  }

  const compiled = new Map<string, Compiled>()
  const compile: ConfigStrings['compile'] = (text, path) => {
    const known =
      compiled.get(text) ??
      at(path, () => ({
        source: renderer.compile(text, config.file),
        values: listValues(parsePlainly(text, config.file), renderer.helpers.isOwn),
      }))
    compiled.set(text, known)
    return known
  }
  const compileCondition: ConfigStrings['compileCondition'] = ({expression, path}) => {
    if (readBoolean(String(expression)) !== undefined) return undefined
    const text = sourceOfCondition(String(expression))
    if (compiled.has(text) || isOneCondition(text)) return compile(text, path)
    throw errorAt(config, path, `${path.join('.')}: "${expression}" is not a condition. ${CONDITION_FORM}`)
  }
  const run = ({source}: Compiled, path: DataPath, context: Data): string =>
    at(path, () => renderer.render(source, context, NO_TARGET, 'none'))

  return {
    compile,
    compileCondition,
    render: (text, path, context) => run(compile(text, path), path, context).trim(),
    holds(condition, context) {
      const test = condition && compileCondition(condition)
      if (!test) return readBoolean(String(condition?.expression)) ?? true
      const stray = test.values.find(({keys: [first = '']}) => !Object.hasOwn(context, first))
      if (stray) {
        const known = Object.keys(context)
        const guess =
          nearMiss(stray.keys[0] ?? '', known) ?? `${'specs' in context ? 'specs' : 'general'}.${stray.written}`
        throw errorAt(
          config,
          condition.path,
          `${condition.path.join('.')}: "${stray.written}" has no value here. Did you mean "${guess}"?`,
        )
      }
      return run(test, condition.path, context) !== ''
    },
  }
}
