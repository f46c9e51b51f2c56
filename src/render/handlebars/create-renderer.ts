import Handlebars from 'handlebars'
import {once} from '../../common/data'
import {decode, lineEndOf, toLf} from '../../common/encoding'
import {describePlace, InputError, type Place} from '../../common/errors'
import {LIMITS} from '../../common/limits'
import type {HelperLoader} from '../../template/load-helpers'
import {filesByName, findFile, labelOf, PARTIAL, sameNameError, type Template} from '../../template/template'
import type {GeneratedFile} from '../generated-file'
import {printed, type Target} from '../helpers/builtin-helpers'
import {OBJECT_AS_TEXT, type Warn} from '../helpers/guard-helpers'
import {type Helpers, registerHelpers} from '../helpers/register-helpers'
import type {Remark} from '../helpers/remark-helpers'
import {TOO_LARGE} from '../helpers/render-failures'
import {createCompiler} from './create-compiler'
import {explainRenderError} from './explain-render-error'
import {checkingWhatIsPrinted, type ParsedSource, parseSource} from './parse-source'

export type Escaping = 'html' | 'json' | 'none'

export interface Source extends ParsedSource, Pick<GeneratedFile, 'encoding' | 'lineEnd'> {
  run: (context: unknown, options?: Handlebars.RuntimeOptions) => string
}

export interface Warning extends Place {
  message: string
}

export interface Renderer {
  template: Template
  /** A file of the template, compiled once. */
  sourceOf: (file: string) => Source
  /** Compiles a Handlebars string that is no file of its own. */
  compile: (text: string, file: string) => Source
  render: (source: Source, context: unknown, target: Target, escaping?: Escaping) => string
  /** What looked wrong in all that was rendered so far, but may have been meant. */
  warnings: () => Warning[]
  /** What `{{notice}}` has told the user so far. */
  notices: () => Remark[]
  helpers: Helpers
  partials: ReadonlyMap<string, string>
}

export const ESCAPES: Record<Escaping, (value: unknown) => string> = {
  html: (value) => Handlebars.escapeExpression(value as string),
  json: (value) =>
    value instanceof Handlebars.SafeString ? value.toString() : JSON.stringify(printed(value)).slice(1, -1),
  none: printed,
}

/** Helpers are code on the disk, so the caller hands in the way to load them. */
export async function createRenderer(template: Template, loadHelpers: HelperLoader): Promise<Renderer> {
  const handlebars = Handlebars.create()
  const state = {
    target: {delimiters: {open: '', close: ''}, fileInfo: ''},
    escaping: 'html' as Escaping,
    depth: 0,
    sawNaN: false,
  }
  const warnings = new Map<string, Warning>()
  const warn: Warn = (message, place) => {
    warnings.set(`${describePlace(place)} ${message}`, {message, ...place})
  }
  const notices = new Map<string, Remark>()
  const notify = (remark: Remark): void => void notices.set(JSON.stringify(remark), remark)
  const helpers = await registerHelpers(handlebars, {template, loadHelpers, target: () => state.target, warn, notify})
  const partials = findPartials(template)
  const partialTexts = [...partials.values()].map(
    (file) => decode(findFile(template, file)?.bytes ?? Buffer.alloc(0)).text,
  )
  const toDelegate = createCompiler(handlebars, partialTexts, (value) => {
    state.sawNaN ||= Number.isNaN(value)
    return ESCAPES[state.escaping](value)
  })

  const compile = (text: string, file: string): Source => {
    const parsed = parseSource(text, file, helpers)
    const delegate = toDelegate(text, parsed.ast)
    const checking = once(() => toDelegate(text, checkingWhatIsPrinted(parseSource(text, file, helpers).ast, helpers)))
    const run: Source['run'] = (context, options) => {
      try {
        if (++state.depth > LIMITS.partialDepth) throw new RangeError('call stack')
        const output = delegate(context, options)
        if (output.length > LIMITS.renderedBytes) throw new InputError(TOO_LARGE, {file})
        if (state.sawNaN || OBJECT_AS_TEXT.test(output)) checking()(context, options)
        return output
      } catch (error) {
        throw explainRenderError(error, file, parsed, partials)
      } finally {
        state.depth--
      }
    }
    return {...parsed, run, encoding: 'utf8', lineEnd: '\n'}
  }

  const sources = new Map<string, Source>()
  const sourceOf = (file: string): Source => {
    let source = sources.get(file)
    if (!source) {
      const entry = findFile(template, file)
      if (!entry) {
        throw new InputError('This template file is needed, but missing. Add it.', {file: labelOf(template, file)})
      }
      const {text, encoding} = decode(entry.bytes)
      source = {
        ...compile(toLf(text), labelOf(template, file)),
        encoding,
        lineEnd: lineEndOf(text) === '\r\n' ? '\r\n' : '\n',
      }
      sources.set(file, source)
    }
    return source
  }
  for (const [name, file] of partials) {
    handlebars.registerPartial(name, (context, options) => sourceOf(file).run(context, options))
  }

  return {
    template,
    sourceOf,
    compile,
    partials,
    helpers,
    warnings: () => [...warnings.values()],
    notices: () => [...notices.values()],
    render(source, context, target, escaping = 'html') {
      Object.assign(state, {target, escaping, sawNaN: false})
      return toLf(source.run(context))
    },
  }
}

function findPartials(template: Template): Map<string, string> {
  const partials = new Map<string, string>()
  for (const [name, files] of filesByName(template, 'partials', PARTIAL)) {
    if (files.length > 1) throw sameNameError(template, 'partial', name, files)
    partials.set(name, files[0] ?? '')
  }
  return partials
}
