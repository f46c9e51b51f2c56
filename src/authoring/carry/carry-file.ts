import {isExecutable, isTextEntry, sameBytes, textOfEntry, withExecutable, type Entry} from '../../common/entry'
import {orNothing} from '../../common/errors'
import {compareTexts} from '../../merge/edits/compare-texts'
import {entryOfGenerated, type GeneratedFile} from '../../render/generated-file'
import type {Job} from '../../render/jobs/job'
import {lastSourceOf, layerJobsOf} from '../../render/jobs/layer-jobs'
import {standardPathOf} from '../../render/jobs/standard-jobs'
import type {Rendering} from '../../render/prepare-render'
import {partsOfFile, renderFiles} from '../../render/render-files'
import {sourceInCopy} from '../../template/template'
import {toStandardFile} from '../to-template-file'
import {carryText} from './carry-text'
import {list, type Carrying, type Subject} from './carrying'
import type {SourceChanges} from './checkout'

/** A file before and after. For a text, `texts` may narrow what is carried. */
export interface FileChange {
  old: Entry
  next: Entry
  texts?: {old: string; next: string}
}

function fileOf(rendering: Rendering, job: Job): GeneratedFile {
  return renderFiles(rendering, [job])[0] as GeneratedFile
}

/** Carries what changed in a file that the checkout gives. */
export async function carryEdit(
  subject: Subject,
  job: Job,
  {old, next, texts}: FileChange,
  run: Carrying,
): Promise<void> {
  const {checkout} = run
  const rendering = await checkout.rendering(subject.answers)
  const [file, source] = [fileOf(rendering, job), lastSourceOf(rendering.renderer.template, job)]
  const setSource = (change: (entry: Entry) => Entry): void => {
    if (checkout.pathOf(source) !== undefined) {
      return checkout.change(new Map([[source, change(checkout.entry(source) as Entry)]]))
    }
    list(run, {source}, `A change to ${subject.path} was not carried. Its source is in another template.`)
  }
  const current = entryOfGenerated(file)
  if (
    isExecutable(old) !== isExecutable(next) &&
    isExecutable(current) !== isExecutable(next) &&
    !next.link &&
    !current.link
  ) {
    setSource((entry) => ({...entry, mode: withExecutable(entry.mode, isExecutable(next))}))
  }
  if (![old, next, current].every(isTextEntry)) {
    if (sameBytes(old, next) || sameBytes(current, next)) return
    if (job.isCopied && sameBytes(current, old)) return setSource(() => next)
    return list(run, {source}, `${subject.path} was not carried. It is no text, and the template has its own version.`)
  }
  const parts = partsOfFile(rendering, job).map((part) => part.job)
  const jobs = parts.length > 0 ? parts : [job]
  const versions = texts ?? {old: textOfEntry(old), next: textOfEntry(next)}
  if (versions.old === versions.next) return
  const before = checkout.entry(source) as Entry
  await carryText({...subject, jobs, render: (one) => fileOf(one, job).text}, versions, run)

  // A copy that now has the name must become a Handlebars file.
  const after = checkout.entry(source) as Entry
  const valuesIn = (entry: Entry): number => run.findValues(textOfEntry(entry), subject.path).length
  if (!job.isCopied || job.isPlain || valuesIn(after) <= valuesIn(before)) return
  const made = asSource(subject, after, rendering, run)
  if (!made.file.endsWith('.hbs')) return
  checkout.change(
    new Map([
      [source, undefined],
      [`${source}.hbs`, made.entry],
    ]),
  )
  run.onCarried?.({
    path: subject.path,
    source: `${source}.hbs`,
    old: '',
    text: textOfEntry(after),
    written: textOfEntry(made.entry),
  })
}

function asSource(
  {path}: Subject,
  entry: Entry,
  rendering: Rendering,
  {findValues}: Carrying,
): {file: string; entry: Entry} {
  const context = {general: rendering.settings.data.general}
  return toStandardFile(path, entry, {renderer: rendering.renderer, findValues, context})
}

/** Adds a file to the checkout's own layer. `job` is for what the checkout gives at that path already. */
export async function carryNewFile(subject: Subject, job: Job | undefined, entry: Entry, run: Carrying): Promise<void> {
  const [{checkout}, {path, answers}] = [run, subject]
  const rendering = await checkout.rendering(answers)
  if (job) {
    if (gives(fileOf(rendering, job), entry)) return
    const source = lastSourceOf(rendering.renderer.template, job)
    return list(run, {source}, `The new file ${path} was not carried. The template has its own.`)
  }
  const made = checkout.isPlain() ? {file: path, entry} : asSource(subject, entry, rendering, run)
  const source = checkout.sourceFor(made.file, path)
  const added: SourceChanges = new Map([[source, made.entry]])
  const isTaken = [source.replace(/\.hbs$/, ''), source, `${source}.hbs`].some((one) => checkout.entry(one))
  const trial = await checkout.rendering(answers, added)
  const file = orNothing(
    () =>
      renderFiles(
        trial,
        trial.listJobs().filter((one) => one.path === path),
      )[0],
  )
  if (isTaken || !file || !gives(file, entry)) {
    const reason = isTaken
      ? 'The template has that source, for other answers'
      : 'Added there, it would not come out as it is'
    return list(run, {source}, `The new file ${path} was not carried. ${reason}.`)
  }
  checkout.change(added)
  if (isTextEntry(entry)) {
    run.onCarried?.({path, source, old: '', text: textOfEntry(entry), written: textOfEntry(made.entry)})
  }
}

function gives(file: GeneratedFile, entry: Entry): boolean {
  const given = entryOfGenerated(file)
  if (sameBytes(given, entry)) return true
  return (
    isTextEntry(given) && isTextEntry(entry) && compareTexts(file.text, textOfEntry(entry), file.path).distance === 0
  )
}

/** Deletes the sources of a file, unless the author has changed it since it was `old`. */
export async function carryDeletion(
  subject: Subject,
  job: Job,
  {old, isModel}: {old: Entry; isModel: boolean},
  run: Carrying,
): Promise<void> {
  const {checkout} = run
  const rendering = await checkout.rendering(subject.answers)
  const {template} = rendering.renderer
  const source = lastSourceOf(template, job)
  const sources = new Set([source, ...layerJobsOf(template, job).map((part) => sourceInCopy(template, part.source))])
  // A source may hold more than these answers show. Of a model's file it is known what it held at first.
  const isAsMade = (): boolean =>
    job.isCopied === true || checkout.text(source) === textOfEntry(asSource(subject, old, rendering, run).entry)
  const refuse = (reason: string): void =>
    list(run, {source}, `The deletion of ${subject.path} was not carried. ${reason}.`)
  if (standardPathOf(job.source) === undefined) return refuse('Its source gives other files too')
  if ([...sources].some((one) => checkout.pathOf(one) === undefined)) return refuse('Its source is in another template')
  if (!gives(fileOf(rendering, job), old) || (isModel && !isAsMade())) return refuse('The template has changed it')
  checkout.change(new Map([...sources].map((one) => [one, undefined])))
}
