import {groupBy} from '../../common/data'
import {lineAt} from '../../common/encoding'
import {orNothing} from '../../common/errors'
import {isMarkerLine} from '../../markers/scan-markers'
import {splitLines} from '../../merge/conflicts'
import {readData} from '../../merge/data/read-data'
import {mergeText} from '../../merge/merge-text'
import {CODE_DIR} from '../../merge/regions/code-dir'
import {findFaults} from '../../merge/syntax/find-faults'
import {languageOf} from '../../merge/syntax/languages'
import type {Escaping} from '../../render/handlebars/create-renderer'
import type {Job} from '../../render/jobs/job'
import type {Rendering} from '../../render/prepare-render'
import {sourceInCopy} from '../../template/template'
import {list, type Carrying, type Subject} from './carrying'
import type {Checkout, SourceChanges} from './checkout'
import {placeChanges, type LineChange, type Outputs, type SourceEdit} from './place-changes'
import {traceLines} from './trace-lines'

/** A text that the checkout gives. */
export interface TextSubject extends Subject {
  /** Those of all layers that have a part in it. */
  jobs: readonly Job[]
  escaping?: Escaping
  render: (rendering: Rendering) => string
  /** Names the change in a message, if its parts make sense only together. */
  whole?: string
}

type Made = {change: LineChange; edits: SourceEdit[]}

const REASONS = {
  conflict: 'The template has changed these lines too',
  expression: 'It touches a Handlebars expression, or what one prints',
  name: "Its line has the project's name, where the starter has its own",
  outside: 'Its source is in another template',
  unfit: 'No edit of the source gives just that text',
  syntax: 'Without the changes that are listed beside it, the file would not parse',
}

/** Merges the difference between two texts into the sources of a third. What cannot be made is listed. */
export async function carryText(
  subject: TextSubject,
  {old, next}: {old: string; next: string},
  run: Carrying,
): Promise<void> {
  const {checkout} = run
  const {path, jobs, answers} = subject
  const template = checkout.template()
  // The author's markers are no reason for a conflict with the line beside them.
  const known = new Set(splitLines(old).map((line) => line.trim()))
  const isShown = (line: string): boolean => known.has(line.trim()) || !isMarkerLine(line)
  const all = splitLines(subject.render(await checkout.rendering(answers)))
  const from = all.filter(isShown)
  const merged = mergeText({old, mine: from.join(''), next, path, syntax: {plain: true}})
  const to = splitLines(merged.print(({mine}) => mine))
  if (to.join('') === from.join('') && merged.conflicts.length === 0) return

  const pieces = (await traceLines(all, subject, checkout, answers)).filter((_, line) => isShown(all[line] ?? ''))
  const sources = jobs.map(({source}) => sourceInCopy(template, source)).reverse()
  const isCopied = (source: string): boolean =>
    jobs.some((job) => job.isCopied && sourceInCopy(template, job.source) === source)
  const findValues: Outputs['findValues'] = (text) => run.findValues(text, path)
  const changes = placeChanges({checkout, from, to, pieces, sources, isCopied, findValues})

  const textWith = (made: readonly Made[]): string =>
    made
      .reduceRight(
        (lines, {change}) =>
          lines.toSpliced(
            change.fromStart,
            change.fromEnd - change.fromStart,
            ...to.slice(change.toStart, change.toEnd),
          ),
        from,
      )
      .join('')
  const wantedMarkers = new Set(to)
  const holds = async (made: readonly Made[]): Promise<boolean> => {
    const edited = editSources(
      made.flatMap(({edits}) => edits),
      checkout,
    )
    const rendering = edited && (await checkout.rendering(answers, edited))
    const text = rendering && orNothing(() => subject.render(rendering))
    const shown = splitLines(text ?? '').filter((line) => isShown(line) || wantedMarkers.has(line))
    return text !== undefined && isSameText(shown.join(''), textWith(made), subject)
  }
  const isEditable = (edits: SourceEdit[]): boolean =>
    edits.every(({source, text}) => checkout.pathOf(source) !== undefined && !text.includes(CODE_DIR))
  const made = await choose(changes, isEditable, holds)
  const isPartial = made.length < changes.length
  const faultsIn = (text: string): number => findFaults(text, path, languageOf(path, text)).length
  const isBroken = isPartial && faultsIn(textWith(made)) > Math.max(faultsIn(from.join('')), faultsIn(to.join('')))
  const kept = isBroken || (isPartial && subject.whole !== undefined) ? [] : made

  const report = (line: number, reason: string, removed: string[], added: string[]): void => {
    const [own, above] = [pieces[line]?.[0], pieces.slice(0, line).flat().at(-1)]
    const piece = own ?? (above && {...above, offset: above.offset + above.length})
    const source = piece?.source ?? sources[0] ?? ''
    const diff = [...removed.map((text) => `-${text}`), ...added.map((text) => `+${text}`)].map((text) =>
      text.replace(/\n?$/, '\n'),
    )
    const place = {source, line: lineAt(checkout.text(source), piece?.offset ?? 0), diff: diff.join('')}
    list(run, place, `${subject.whole ?? `A change to ${path}`} was not carried. ${reason}.`)
  }
  for (const {line, old: was, next: is} of merged.conflicts) {
    report(line - 1, REASONS.conflict, splitLines(was), splitLines(is))
  }
  const linesOf = (change: LineChange): [string[], string[]] => [
    from.slice(change.fromStart, change.fromEnd),
    to.slice(change.toStart, change.toEnd),
  ]
  const reasonAgainst = ({ways}: LineChange): string => {
    if (ways.length > 0) return ways.every(isEditable) ? REASONS.unfit : REASONS.outside
    return jobs.at(-1)?.isPlain ? REASONS.name : REASONS.expression
  }
  const possible = new Set(made.map(({change}) => change))
  for (const change of changes) {
    if (!possible.has(change)) report(change.fromStart, reasonAgainst(change), ...linesOf(change))
    else if (isBroken && subject.whole === undefined) report(change.fromStart, REASONS.syntax, ...linesOf(change))
  }
  checkout.change(
    editSources(
      kept.flatMap(({edits}) => edits),
      checkout,
    ) ?? new Map(),
  )
  for (const {change, edits} of kept) {
    const [removed, added] = linesOf(change)
    run.onCarried?.({
      path,
      source: edits[0]?.source ?? '',
      old: removed.join(''),
      text: added.join(''),
      written: edits.map(({text}) => text).join(''),
    })
  }
}

/** All the changes in their best ways, as is usual; or else as many as hold, one after the other. */
async function choose(
  changes: readonly LineChange[],
  isEditable: (edits: SourceEdit[]) => boolean,
  holds: (made: readonly Made[]) => Promise<boolean>,
): Promise<Made[]> {
  const best = changes.flatMap((change) =>
    change.ways
      .filter(isEditable)
      .slice(0, 1)
      .map((edits) => ({change, edits})),
  )
  if (best.length === 0 || (await holds(best))) return best
  const made: Made[] = []
  for (const change of changes) {
    for (const edits of change.ways.filter(isEditable)) {
      if (!(await holds([...made, {change, edits}]))) continue
      made.push({change, edits})
      break
    }
  }
  return made
}

/** Nothing if two edits overlap. */
function editSources(edits: readonly SourceEdit[], checkout: Checkout): SourceChanges | undefined {
  const edited = new Map<string, ReturnType<Checkout['withText']>>()
  for (const [source, group] of groupBy(edits, (edit) => edit.source)) {
    const old = checkout.text(source)
    let [text, position] = ['', 0]
    for (const edit of group.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (edit.start < position) return undefined
      text += old.slice(position, edit.start) + edit.text
      position = edit.end
    }
    edited.set(source, checkout.withText(source, text + old.slice(position)))
  }
  return edited
}

/** A partial indents its blank lines too, and the keys of several layers come in an order of their own. */
function isSameText(text: string, wanted: string, {path, jobs}: TextSubject): boolean {
  const [a = '', b = ''] = [text, wanted].map((one) => one.replace(/^[ \t]+$/gm, ''))
  const {format} = languageOf(path, wanted)
  const value = format && jobs.length > 1 ? readData(b, format)?.value : undefined
  return a === b || (format !== undefined && value !== undefined && readData(a, format)?.value === value)
}
