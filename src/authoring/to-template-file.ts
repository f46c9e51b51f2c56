import type {Data} from '../common/data'
import {decode, encode, isBinary, lineEndOf, toLf, withLineEnd} from '../common/encoding'
import type {Entry} from '../common/entry'
import {InputError} from '../common/errors'
import {baseName} from '../common/paths'
import {findSpans, isStray} from '../markers/find-spans'
import {unusualOf} from '../markers/scan-markers'
import {delimitersOf} from '../render/delimiters'
import type {Renderer} from '../render/handlebars/create-renderer'
import {toHandlebars} from './to-handlebars'

export interface Modelling {
  renderer: Renderer
  /** Words of the model, the expression that stands for each, and a context in which it gives that word. */
  values: ReadonlyMap<string, string>
  context: Data
}

/**
 * A Handlebars file that renders to a model's file, or nothing if the file can only be copied. The result is rendered
 * and compared, so that no mistake in escaping goes unseen.
 */
export function toRenderedFile(
  path: string,
  entry: Entry,
  fileInfo: string,
  {renderer, values, context}: Modelling,
): Entry | undefined {
  if (entry.link || isBinary(entry.bytes)) return undefined
  const {text, encoding} = decode(entry.bytes)
  const [plain, lineEnd] = [toLf(text), lineEndOf(text) === '\r\n' ? '\r\n' : '\n']
  const delimiters = delimitersOf(path, renderer.template.config.data.format)
  if (withLineEnd(plain, lineEnd) !== text || findSpans(plain, unusualOf(delimiters)).some(isStray)) return undefined

  const source = toHandlebars(plain, {values, markers: {delimiters, header: fileInfo}})
  try {
    if (renderer.render(renderer.compile(source, path), context, {delimiters, fileInfo}) !== plain) return undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
  return {...entry, bytes: encode(withLineEnd(source, lineEnd), encoding)}
}

/** The file of `standard/` that gives a model's file: a copy, unless there is a reason to render it. */
export function toStandardFile(path: string, entry: Entry, modelling: Modelling): [string, Entry] {
  const rendered = toRenderedFile(path, entry, `unit: standard, comp: ${path}`, modelling)
  // A copied x.hbs would be rendered. A copied .gitignore would act on the template itself, and npm would not publish it.
  const needsSuffix =
    !entry.link && (/[^/]\.hbs$/.test(path) || /^\.(?:git|npm)ignore$|^\.gitattributes$|^\.npmrc$/.test(baseName(path)))
  const hasExpressions = rendered && /(?<!\\)\{\{(?!openCurly|closeCurly)/.test(decode(rendered.bytes).text)
  if (rendered && (hasExpressions || needsSuffix)) return [`standard/${path}.hbs`, rendered]
  if (!path.endsWith('.hbs') || !needsSuffix) return [`standard/${path}`, entry]
  const {text, encoding} = decode(entry.bytes)
  return [`standard/${path}.hbs`, {...entry, bytes: encode(toHandlebars(text, {values: new Map()}), encoding)}]
}
