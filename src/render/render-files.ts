import micromatch from 'micromatch'
import {groupBy} from '../common/data'
import {decode, isBinary, lineAt, toLf} from '../common/encoding'
import {type Entry, isExecutable} from '../common/entry'
import {InputError} from '../common/errors'
import {LIMITS} from '../common/limits'
import {baseName} from '../common/paths'
import {PLACE} from '../merge/code-place'
import {findSpans, isStray, type Span} from '../merge/find-spans'
import {unusualOf} from '../merge/scan-markers'
import {findFile, labelOf, type Template} from '../template/template'
import {addHeader} from './add-header'
import {ESCAPES} from './create-renderer'
import {delimitersOf, writeMarker} from './delimiters'
import {TOO_LARGE} from './explain-render-error'
import type {GeneratedFile} from './generated-file'
import type {Job} from './job'
import type {Rendering} from './prepare-render'

/** Renders or copies each job. */
export function renderFiles(rendering: Rendering, jobs: readonly Job[]): GeneratedFile[] {
  const {template} = rendering.renderer
  const filter = template.config.data.format?.customFileFilter
  const wantsHeader = filter ? micromatch.matcher(filter, {dot: true}) : (): boolean => false

  return jobs.map((job) => {
    const copy = job.isCopied ? template.files.get(job.source) : undefined
    const file = copy ? copyFile(template, job, copy) : renderFile(rendering, job)
    if (file.kind !== 'text') return file
    const spans = findSpans(file.text, unusualOf(file.delimiters))
    if (copy) {
      if (spans.some(isStray)) return {...file, kind: 'plain'}
    } else {
      checkRegionsEnd(template, job, file.text, spans)
      const hasHeader = /ns__file\s+unit:/.test(file.text)
      if (wantsHeader(baseName(job.path)) && !hasHeader) {
        file.text = addHeader(file.text, writeMarker(file.delimiters, `ns__file ${job.fileInfo.toString()}`), job.path)
      }
    }
    file.warnings = repeatedRegionsOf(spans)
    return file
  })
}

function copyFile(template: Template, {id, path}: Job, copy: Entry): GeneratedFile {
  const kind = copy.link ? 'link' : isBinary(copy.bytes) ? 'binary' : 'text'
  const text = kind === 'text' ? toLf(decode(copy.bytes).text) : ''
  const delimiters = delimitersOf(path, template.config.data.format)
  return {id, path, kind, executable: isExecutable(copy), text, copy, encoding: 'utf8', lineEnd: '\n', delimiters}
}

function renderFile(rendering: Rendering, job: Job): GeneratedFile {
  const {template, sourceOf} = rendering.renderer
  const {text: real, readsCodeDir} = rendering.run(job)
  if (real.length > LIMITS.renderedBytes / 3 && Buffer.byteLength(real) > LIMITS.renderedBytes) {
    throw new InputError(TOO_LARGE, {file: labelOf(template, job.source)})
  }
  const {text, place} = readsCodeDir ? withoutPlace(rendering, job, real) : {text: real, place: undefined}
  const {encoding, lineEnd} = sourceOf(job.source)
  const entry = findFile(template, job.source)
  const delimiters = delimitersOf(job.path, template.config.data.format)
  const executable = entry !== undefined && isExecutable(entry)
  return {id: job.id, path: job.path, kind: 'text', executable, text, encoding, lineEnd, place, delimiters}
}

/** A second rendering shows where the code directory went, even if the same letters stand elsewhere in the text. */
function withoutPlace(rendering: Rendering, job: Job, real: string): Pick<GeneratedFile, 'place' | 'text'> {
  const {text} = rendering.run(job, {codeDir: PLACE})
  const spellings = Object.values(ESCAPES).map((escape) => escape(rendering.codeDir))
  const place = spellings.find((spelling) => text.replaceAll(PLACE, () => spelling) === real)
  return place === undefined || text === real ? {text: real} : {text, place}
}

function checkRegionsEnd(template: Template, job: Job, text: string, spans: Span[]): void {
  const endless = spans.find(({kind}) => kind === 'strayStart')
  if (!endless) return
  const {name, start} = endless
  const source = decode(findFile(template, job.source)?.bytes ?? Buffer.alloc(0)).text
  const opening = [...source.matchAll(/(?:customStart|ns__custom_start).*/g)].find(([line]) => line.includes(name))
  throw new InputError(
    `The custom region "${name}" never ends (line ${lineAt(text, start)} of ${job.path}). Add {{customEnd ${name}}}.`,
    {file: labelOf(template, job.source), line: opening && lineAt(source, opening.index)},
  )
}

function repeatedRegionsOf(spans: Span[]): string[] | undefined {
  const names = spans.filter(({kind}) => kind === 'region').map(({name}) => name)
  if (new Set(names).size === names.length) return undefined
  return [...groupBy(names, (name) => name)]
    .filter(([, group]) => group.length > 1)
    .map(
      ([name]) =>
        `The region name "${name}" is repeated. Such regions pair up in order; the template should give each its own name.`,
    )
}
