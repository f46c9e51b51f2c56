import micromatch from 'micromatch'
import {groupBy} from '../common/data'
import {decode, lineAt, lineEndOf, toLf} from '../common/encoding'
import {isExecutable, isTextEntry, type Entry} from '../common/entry'
import {InputError} from '../common/errors'
import {LIMITS} from '../common/limits'
import {baseName, type PathTest} from '../common/paths'
import {writeForm} from '../common/text-form'
import {findSpans, isStray, type Span} from '../markers/find-spans'
import {unusualOf} from '../markers/scan-markers'
import {entryOfSource, findFile, formatFor, labelOf, type Template} from '../template/template'
import {addHeader} from './add-header'
import {combineParts, type Part, partsOf} from './combine-files'
import {delimitersOf, writeMarker} from './delimiters'
import type {GeneratedFile} from './generated-file'
import {TOO_LARGE} from './helpers/render-failures'
import type {Job} from './jobs/job'
import {type LayerJob, layerJobsOf} from './jobs/layer-jobs'
import type {Rendering} from './prepare-render'
import {renderPortable} from './render-portable'

const HEADER = /ns__file\s+unit:|[/*#(-][ \t]*ns__file\s/

/** Renders or copies each job. */
export function renderFiles(rendering: Rendering, jobs: readonly Job[]): GeneratedFile[] {
  const {template} = rendering.renderer
  const matchers = new Map<string, PathTest>()
  const wantsHeader = ({source, path}: Job): boolean => {
    const filter = formatFor(template, source)?.customFileFilter
    if (!filter) return false
    const matches = matchers.get(filter) ?? micromatch.matcher(filter, {dot: true})
    matchers.set(filter, matches)
    return matches(baseName(path))
  }

  return jobs.map((job) => {
    const parts = partsOfFile(rendering, job)
    if (parts.length === 0) return generate(rendering, job, wantsHeader(job))
    const {file, job: last} = parts.at(-1) as Part
    const isRendered = parts.some((part) => !part.job.isCopied)
    if (parts.length === 1 && !isRendered) return file
    const body = parts.length === 1 ? file.text : combineParts(template, parts)
    const codeDir = parts.find((part) => part.file.codeDir !== undefined)?.file.codeDir
    const secrets = parts.flatMap((part) => part.file.secrets ?? [])
    const hasHeader = isRendered && wantsHeader(job)
    return {
      ...file,
      ...finishText(template, last, {...file, body, hasHeader}),
      kind: 'text',
      copy: undefined,
      codeDir,
      secrets: secrets.length > 0 ? secrets : undefined,
    }
  })
}

/** What each layer gives that has a part in a file, without a header. Nothing if the template has no layers. */
export function partsOfFile(rendering: Rendering, job: Job): (Part & {job: LayerJob})[] {
  const {template} = rendering.renderer
  return template.layering ? partsOf(layerJobsOf(template, job), (part) => generate(rendering, part, false)) : []
}

function generate(rendering: Rendering, job: Job, hasHeader: boolean): GeneratedFile {
  const {template} = rendering.renderer
  const copy = job.isCopied ? entryOfSource(template, job.source) : undefined
  if (!copy) return renderFile(rendering, job, hasHeader)
  return copyFile(template, job, job.isPlain ? rendering.replacer.inFile(job.path, copy) : copy)
}

function isRegion({kind}: Span): boolean {
  return kind === 'region'
}

function copyFile(template: Template, {id, source, path, movedFrom, isPlain}: Job, copy: Entry): GeneratedFile {
  const isText = isTextEntry(copy)
  const {text: written, encoding} = isText ? decode(copy.bytes) : ({text: '', encoding: 'utf8'} as const)
  const [text, lineEnd] = [toLf(written), lineEndOf(written) === '\r\n' ? '\r\n' : '\n']
  const delimiters = delimitersOf(path, formatFor(template, source))
  const spans = isPlain ? [] : findSpans(text, unusualOf(delimiters))
  const kind = isText ? (isPlain || spans.some(isStray) ? 'plain' : 'text') : copy.link ? 'link' : 'binary'
  const regions = kind === 'text' ? spans.filter(isRegion) : []
  return {
    id,
    source,
    path,
    movedFrom,
    kind,
    executable: isExecutable(copy),
    text,
    copy,
    encoding,
    lineEnd,
    form: writeForm({encoding, lineEnd}),
    delimiters,
    regions,
  }
}

function renderFile(rendering: Rendering, job: Job, hasHeader: boolean): GeneratedFile {
  const {template, sourceOf} = rendering.renderer
  const {id, formerIds, path, movedFrom, source} = job
  const {text: body, codeDir, delimiters, secrets} = renderPortable(rendering, job)
  if (body.length > LIMITS.renderedBytes / 3 && Buffer.byteLength(body) > LIMITS.renderedBytes) {
    throw new InputError(TOO_LARGE, {file: labelOf(template, source)})
  }
  const {text, regions} = finishText(template, job, {body, delimiters, hasHeader})
  const {encoding, lineEnd} = sourceOf(source)
  const entry = findFile(template, source)
  const executable = entry !== undefined && isExecutable(entry)
  return {
    id,
    source,
    formerIds,
    path,
    movedFrom,
    kind: 'text',
    executable,
    text,
    encoding,
    lineEnd,
    form: writeForm({encoding, lineEnd}),
    codeDir,
    secrets,
    delimiters,
    regions,
  }
}

function finishText(
  template: Template,
  job: Job,
  {body, delimiters, hasHeader}: Pick<GeneratedFile, 'delimiters'> & {body: string; hasHeader: boolean},
): Pick<GeneratedFile, 'regions' | 'text'> {
  const needsHeader = hasHeader && !HEADER.test(body)
  const text = needsHeader
    ? addHeader(body, writeMarker(delimiters, `ns__file ${job.fileInfo.toString()}`), job.path)
    : body
  const spans = findSpans(text, unusualOf(delimiters))
  checkRegionsEnd(template, job, text, spans)
  return {text, regions: spans.filter(isRegion)}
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

export function repeatedNameWarningsOf({regions}: GeneratedFile): string[] {
  const names = regions.map(({name}) => name)
  if (new Set(names).size === names.length) return []
  return [...groupBy(names, (name) => name)]
    .filter(([, group]) => group.length > 1)
    .map(
      ([name]) =>
        `The region name "${name}" is repeated. Such regions are matched by their order; the template should give each its own name.`,
    )
}
