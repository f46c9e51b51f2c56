import {groupBy} from '../../common/data'
import {describePlace} from '../../common/errors'
import {counted} from '../../common/names'
import type {Change, Finding, LayerVersions, Notice} from '../../common/report'
import type {LayerHistory} from '../../sources/versions/read-history'
import {inReadingOrder, nameOf, type Outcome, TAKE_TEMPLATES} from '../outcome'
import {block, code, list, plain, quoted, table} from './markdown'

// GitHub takes 65,536 characters for the text of a pull request.
const MOST_CHARACTERS = 60_000
const MOST_ITEMS = 400
const MOST_CHANGELOG_LINES = 300
const MOST_DIFF_LINES = 80
const VERBS = {create: 'Created', delete: 'Deleted', move: 'Moved', update: 'Updated'}

/** A run as Markdown. What needs a person comes first, so that it is never what is cut. */
export function summarise(outcomes: readonly Outcome[], {isDryRun = false}): string {
  const isOne = outcomes.length === 1
  const detailsOf = (outcome: Outcome): string[] => {
    const details = sectionsOf(outcome, isOne ? '##' : '###')
    return isOne || details.length === 0 ? details : [`## ${plain(nameOf(outcome))}`, ...details]
  }
  const histories = new Map(outcomes.flatMap(({history = []}) => history.map((one) => [titleOf(one), one] as const)))
  const blocks = [
    '# Template upgrade',
    ...(isDryRun ? ['This was a dry run: nothing was written.'] : []),
    table(
      ['Code base', 'Template', 'Result'],
      outcomes.map((outcome) => [plain(nameOf(outcome)), versionsOf(outcome), resultOf(outcome)]),
    ),
    ...outcomes.filter(({exitCode}) => exitCode !== 0).flatMap(detailsOf),
    ...[...histories].map(([title, history]) => `## ${title}\n\n${historyOf(history)}`),
    ...outcomes.filter(({exitCode}) => exitCode === 0).flatMap(detailsOf),
  ]
  let size = 0
  const kept = blocks.filter(
    ({length}, index) => (index < 3 || size + length <= MOST_CHARACTERS) && (size += length + 2),
  )
  const cut = kept.length < blocks.length ? ['The rest is too long for a pull request. The log of the run has it.'] : []
  return `${[...kept, ...cut].join('\n\n')}\n`
}

function versionsOf({versions = []}: Outcome): string {
  const describe = ({name, current, wanted, latest}: LayerVersions): string => {
    const span = [...new Set([current, wanted])].filter(Boolean).join(' → ')
    return plain(`${name} ${span}${latest === wanted ? '' : ` (the newest is ${latest})`}`.trim())
  }
  return inReadingOrder(versions).map(describe).join('; ')
}

function resultOf({exitCode, isStopped, error, changes, findings}: Outcome): string {
  const files = `${counted(changes.length, 'file')} changed`
  if (isStopped) return `**Stopped** by ${counted(findings.length, 'conflict')}; nothing was changed`
  if (error) return `**Failed**; ${files}`
  return exitCode === 0 ? files : `**Conflict markers to resolve**; ${files}`
}

function titleOf({name, from, to, isDown}: LayerHistory): string {
  return plain(isDown ? `Reverted in ${name}, from ${from} down to ${to}` : `New in ${name}, from ${from} to ${to}`)
}

function historyOf({changelog, subjects}: LayerHistory): string {
  if (changelog === undefined) return list(subjects.map(plain), MOST_ITEMS)
  const lines = changelog.split('\n')
  const more = lines.length - MOST_CHANGELOG_LINES
  const entries = quoted(lines.slice(0, MOST_CHANGELOG_LINES).join('\n'))
  return more > 0 ? `${entries}\n\nThe changelog has ${counted(more, 'more line')}.` : entries
}

function sectionsOf(
  {error, findings, notices, changes, isStopped, message, leftAlone = []}: Outcome,
  level: string,
): string[] {
  const isConflict = ({kind}: Finding): boolean => isStopped === true || kind === 'conflict'
  const changed = new Set(changes.map(({path}) => path))
  const kept = findings.filter(
    (finding) => !isConflict(finding) && (finding.kind !== 'edited' || changed.has(finding.path)),
  )
  const [placed, general] = [notices.filter(({path}) => path), notices.filter(({path}) => !path)]
  const sections: [string, string[]][] = [
    ['Error', error ? [block(error.file ? `${describePlace(error)}: ${error.message}` : error.message)] : []],
    ['Conflicts', findings.filter(isConflict).map(describeConflict)],
    ['Places to check', describeNotices([...placed, ...kept])],
    ['Notes', describeNotices(message === undefined ? general : [...general, {message}])],
    ['Left alone', leftAlone.map(({path, reason}) => `${code(path)}: ${reason}`)],
    ['Files', changes.map(describeChange)],
  ]
  const diffs = leftAlone.flatMap(({path, diff}) => (diff ? describeDiff(path, diff) : []))
  return [
    ...sections.flatMap(([title, items]) =>
      items.length === 0 ? [] : `${level} ${title}\n\n${list(items, MOST_ITEMS)}`,
    ),
    ...(diffs.length > 0
      ? [`${level} The template's changes to what was left alone\n\n${plain(TAKE_TEMPLATES)}`, ...diffs]
      : []),
  ]
}

/** Folded, since there may be many. */
function describeDiff(path: string, diff: string): string {
  const lines = diff.trimEnd().split('\n')
  const more = lines.length > MOST_DIFF_LINES ? [`… and ${counted(lines.length - MOST_DIFF_LINES, 'more line')}`] : []
  const shown = [...lines.slice(0, MOST_DIFF_LINES).map((line) => line.slice(0, 300)), ...more].join('\n')
  return `<details><summary>\n\n${code(path)}\n\n</summary>\n\n${block(shown, 'diff')}\n\n</details>`
}

function describeConflict({path, line, message, remedy, diff}: Finding): string {
  return [`${code(`${path}:${line}`)}: ${plain(`${message} ${remedy}`)}`, ...(diff ? [block(diff)] : [])].join('\n\n')
}

function describeNotices(notices: readonly Notice[]): string[] {
  return [...groupBy(notices, ({message}) => message)].map(([message, group]) => {
    const places = group.flatMap(({path: file, line}) => (file ? code(describePlace({file, line})) : []))
    return places.length > 0 ? `${places.join(', ')}: ${plain(message)}` : plain(message)
  })
}

function describeChange({action, path, from}: Change): string {
  return `${VERBS[action]} ${from === undefined ? '' : `${code(from)} to `}${code(path)}`
}
