import type {Data} from '../common/data'
import {decode, encode, lineAt, lineEndOf, toLf, withLineEnd} from '../common/encoding'
import {isTextEntry, type Entry} from '../common/entry'
import {InputError} from '../common/errors'
import {baseName} from '../common/paths'
import {findSpans, isStray} from '../markers/find-spans'
import {scanMarkers, unusualOf} from '../markers/scan-markers'
import {delimitersOf} from '../render/delimiters'
import type {Renderer} from '../render/handlebars/create-renderer'
import {markerReplacementsIn, type Replacement, toHandlebars} from './to-handlebars'

export interface Modelling {
  renderer: Renderer
  /** Finds the places of a file that stand for values. In `context`, each expression gives the model's text. */
  findValues: (text: string, path: string) => Replacement[]
  context: Data
}

export interface TemplateFile {
  entry: Entry
  /** The lines of the model's file in which a value took the place of text. */
  replaced: {line: number; text: string}[]
}

/**
 * A Handlebars file that renders to a model's file, or nothing if the file can only be copied. The result is rendered
 * and compared, so that no mistake in escaping goes unseen.
 */
export function toRenderedFile(
  path: string,
  entry: Entry,
  fileInfo: string,
  {renderer, findValues, context}: Modelling,
): TemplateFile | undefined {
  if (!isTextEntry(entry)) return undefined
  const {text, encoding} = decode(entry.bytes)
  const [plain, lineEnd] = [toLf(text), lineEndOf(text) === '\r\n' ? '\r\n' : '\n']
  const delimiters = delimitersOf(path, renderer.template.config.data.format)
  if (withLineEnd(plain, lineEnd) !== text || findSpans(plain, unusualOf(delimiters)).some(isStray)) return undefined

  const markers = scanMarkers(plain, unusualOf(delimiters))
  const values = findValues(plain, path).filter(
    ({start}) => !markers.some((marker) => marker.start <= start && start < marker.end),
  )
  const source = toHandlebars(plain, [...values, ...markerReplacementsIn(plain, delimiters, fileInfo)])
  try {
    if (renderer.render(renderer.compile(source, path), context, {delimiters, fileInfo}) !== plain) return undefined
  } catch (error) {
    if (error instanceof InputError) return undefined
    throw error
  }
  return {entry: {...entry, bytes: encode(withLineEnd(source, lineEnd), encoding)}, replaced: linesOf(plain, values)}
}

export function linesOf(text: string, values: readonly Replacement[]): TemplateFile['replaced'] {
  const lines = text.split('\n')
  return [...new Set(values.map(({start}) => lineAt(text, start)))].map((line) => ({line, text: lines[line - 1] ?? ''}))
}

/** The file of `standard/` that gives a model's file: a copy, unless there is a reason to render it. */
export function toStandardFile(path: string, entry: Entry, modelling: Modelling): TemplateFile & {file: string} {
  const rendered = toRenderedFile(path, entry, `unit: standard, comp: ${path}`, modelling)
  // A copied x.hbs would be rendered. A copied .gitignore would act on the template itself, and npm would not publish
  // it.
  const needsSuffix =
    !entry.link && (/[^/]\.hbs$/.test(path) || /^\.(?:git|npm)ignore$|^\.gitattributes$|^\.npmrc$/.test(baseName(path)))
  const hasExpressions = rendered && /(?<!\\)\{\{(?!openCurly|closeCurly)/.test(decode(rendered.entry.bytes).text)
  if (rendered && (hasExpressions || needsSuffix)) return {file: `standard/${path}.hbs`, ...rendered}
  if (!path.endsWith('.hbs') || !needsSuffix) return {file: `standard/${path}`, entry, replaced: []}
  const {text, encoding} = decode(entry.bytes)
  return {file: `standard/${path}.hbs`, entry: {...entry, bytes: encode(toHandlebars(text), encoding)}, replaced: []}
}
