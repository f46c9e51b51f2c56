import path from 'node:path'
import {groupBy} from '../common/data'
import {describePlace} from '../common/errors'
import {counted} from '../common/names'
import type {Change, Finding, Notice, ReportedError} from '../common/report'
import {shownPath} from '../disk/native-paths'
import {nameOf, type Outcome, TAKE_TEMPLATES} from '../use-cases/outcome'
import {isTerminal, paint, paintDiff, print} from './terminal'

export interface ReportStyle {
  /** The last line of a run that went ahead. */
  summary: (outcome: Outcome) => string | undefined
  isDryRun?: boolean
  /** Whether a finding fails the command, where the run itself was not stopped. */
  findingsFail?: boolean
  /** An error must then say which code base it is about. */
  isAmongOthers?: boolean
  /** Lines before the notices. */
  details?: (outcome: Outcome) => string[]
}

export const MOST_LISTED = 20
const MOST_NAMED = 500
const VERBS = {
  create: ['created', 'green'],
  update: ['updated', 'cyan'],
  move: ['moved', 'cyan'],
  delete: ['deleted', 'red'],
} as const

export function printError(error: ReportedError): void {
  const place = error.file === undefined ? '' : `${describePlace(error)}: `
  print([`${paint('red', 'error', process.stderr)} ${place}${error.message}`], process.stderr)
  annotate('error', error, 'ns', error.message)
}

export function printOutcome(outcome: Outcome, style: ReportStyle): void {
  const {summary, isDryRun, findingsFail, isAmongOthers, details} = style
  if (outcome.error) {
    // A command may fail after the files are written.
    print([...changeLines(outcome.changes), ...noticeLines(outcome.notices, 'note')])
    printError(outcome.error)
    return print(isAmongOthers ? [paint('red', `${nameOf(outcome)}: failed.`)] : [])
  }
  const fails = (finding: Finding): boolean =>
    outcome.exitCode === 1 && (findingsFail === true || outcome.isStopped === true || finding.kind === 'conflict')
  const [failures, warnings] = [outcome.findings.filter(fails), outcome.findings.filter((finding) => !fails(finding))]
  const stopped = `${nameOf(outcome)}: stopped, and nothing was changed.`
  const last = outcome.isStopped ? stopped : summary(outcome)
  print([
    ...changeLines(outcome.changes, isDryRun),
    ...keptLines(warnings),
    ...leftAloneLines(outcome),
    ...failures.flatMap(findingLines),
    ...(details?.(outcome) ?? []),
    ...noticeLines(outcome.notices, outcome.isTemplate ? 'warning' : 'note'),
    ...(outcome.canBeAsked && isTerminal() ? ['To go through the conflicts one by one, add --conflicts ask.'] : []),
    ...(last === undefined ? [] : [paint(outcome.exitCode === 0 ? 'green' : 'red', last)]),
    ...(outcome.message === undefined ? [] : ['', outcome.message]),
  ])
  for (const finding of outcome.findings) {
    const file = shownPath(path.join(outcome.dir, finding.path))
    annotate(
      fails(finding) ? 'error' : 'warning',
      {file, line: finding.line},
      `ns: ${finding.kind}`,
      `${finding.message} ${finding.remedy}`,
    )
  }
}

/** The last line of a run over several code bases, where some need a person. */
export function printTally(outcomes: readonly Outcome[]): void {
  const troubled = outcomes.filter(({exitCode}) => exitCode !== 0).map(nameOf)
  if (outcomes.length < 2 || troubled.length === 0) return
  print([paint('red', `${troubled.length} of ${outcomes.length} code bases need a look: ${troubled.join(', ')}.`)])
}

function changeLines(changes: Change[], isDryRun = false): string[] {
  return [...groupBy(changes, ({action}) => action).values()].flatMap((group) => {
    const action = group[0]?.action ?? 'update'
    const verb = paint(VERBS[action][1], isDryRun ? `would ${action}` : VERBS[action][0].padEnd(7))
    // A dry run is there to be read, so it lists everything.
    if (group.length > MOST_LISTED && !isDryRun) return [`${verb} ${counted(group.length, 'file')}`]
    return group.flatMap(({path: file, from, diff}) => [
      `${verb} ${from ? `${from} -> ` : ''}${file}`,
      ...(diff ? paintDiff(diff) : []),
    ])
  })
}

/** Edits that a run merged are told briefly: `ns check` has their diffs and remedies. */
function keptLines(warnings: Finding[]): string[] {
  const kept = paint('yellow', 'kept   ')
  const edited = [
    ...groupBy(
      warnings.filter(({kind}) => kind === 'edited'),
      (finding) => finding.path,
    ).values(),
  ]
  const edits = edited.map(
    (group) =>
      `${kept} ${group[0]?.path}:${group[0]?.line}  ${counted(group.length, 'edit')} outside the custom regions; see ns check`,
  )
  return [
    ...(edits.length > MOST_LISTED
      ? [`${kept} edits outside the custom regions in ${edits.length} files; see ns check`]
      : edits),
    ...warnings
      .filter(({kind}) => kind !== 'edited')
      .map((finding) => `${kept} ${finding.path}:${finding.line}  ${finding.message} ${finding.remedy}`),
  ]
}

function leftAloneLines({leftAlone = []}: Outcome): string[] {
  const width = Math.max(...leftAlone.map(({path: file}) => file.length))
  const lines = leftAlone.map(
    ({path: file, reason}) => `${paint('yellow', 'left   ')} ${file.padEnd(width)}  ${reason}`,
  )
  return lines.length > 0 ? [...lines, `${' '.repeat(8)}${TAKE_TEMPLATES}`] : []
}

function findingLines({kind, path: file, line, message, remedy, diff}: Finding): string[] {
  return [
    `${paint('bold', `${file}:${line}`)} ${paint('red', kind)}: ${message}`,
    ...(diff ? paintDiff(diff, '    ') : []),
    `  ${paint('dim', remedy)}`,
  ]
}

function noticeLines(notices: Notice[], label: string): string[] {
  return [...groupBy(notices, ({message}) => message)].flatMap(([message, group]) => {
    const paths = new Set(group.map((notice) => notice.path))
    const summary =
      paths.size === group.length
        ? `${paths.size} files`
        : `${group.length} places in ${paths.size === 1 ? group[0]?.path : `${paths.size} files`}`
    const each = group.map(({path: file, line}) => describePlace({file, line}))
    const places = group.length > MOST_LISTED ? [summary] : group.length > 2 ? [each.join(', ')] : each
    const lines = places.map((place) => `${paint('yellow', label.padEnd(7))} ${place ? `${place}: ` : ''}${message}`)
    // A notice is often the only word of what happened to a file, so a long list still names them.
    const named = [...paths].slice(0, MOST_NAMED).join(', ') + (paths.size > MOST_NAMED ? ', and more: see --json' : '')
    return group.length > MOST_LISTED && paths.size > 1 ? [...lines, `${' '.repeat(8)}${named}`] : lines
  })
}

function annotate(
  level: 'error' | 'warning',
  {file, line}: {file?: string; line?: number},
  title: string,
  message: string,
): void {
  if (process.env.GITHUB_ACTIONS !== 'true') return
  // GitHub wants paths from the root of the repository.
  const root = process.env.GITHUB_WORKSPACE ?? process.cwd()
  const fromRoot = file && path.relative(root, path.resolve(file)).split(path.sep).join('/')
  const properties = Object.entries({file: fromRoot, line, title}).flatMap(([key, value]) =>
    value === undefined ? [] : [`${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`],
  )
  print([`::${level} ${properties.join(',')}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`])
}
