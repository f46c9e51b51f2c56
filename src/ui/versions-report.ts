import {counted} from '../common/names'
import type {LayerVersions} from '../common/report'
import {shownPath} from '../disk/native-paths'
import {inReadingOrder, nameOf, type Outcome} from '../use-cases/outcome'
import {paint, print} from './terminal'
import {printOutcome} from './text-report'

const MOST_NAMED = 5
const HEAD = ['code base', 'template', 'current', 'allowed', 'newest', '']

export function printVersions(outcomes: readonly Outcome[]): void {
  const rows = outcomes.flatMap((outcome) =>
    inReadingOrder(outcome.versions).map((versions) => {
      const {name, isParent, current = '-', wanted = '-', latest = '-'} = versions
      const cells = [nameOf(outcome), isParent ? `  ${name}` : name, current, wanted, latest, verdictOf(versions)]
      // Names and tags are anybody's text.
      return {cells: cells.map((cell) => cell.replace(/\p{Cc}/gu, '?')), isBehind: versions.isBehind}
    }),
  )
  const widths = HEAD.map((title, at) => Math.max(title.length, ...rows.map(({cells}) => cells[at]?.length ?? 0)))
  const line = (cells: string[]): string =>
    cells
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join('  ')
      .trimEnd()
  print([
    ...(rows.length > 0 ? [paint('bold', line(HEAD))] : []),
    ...rows.map(({cells, isBehind}) => (isBehind ? paint('yellow', line(cells)) : line(cells))),
    ...outcomes.flatMap((outcome) => outcome.notices.map(({message}) => `${nameOf(outcome)}: ${message}`)),
    ...remediesFor(outcomes),
  ])
  for (const outcome of outcomes.filter(({versions}) => !versions)) {
    printOutcome(outcome, {summary: () => undefined, isAmongOthers: outcomes.length > 1})
  }
}

function remediesFor(outcomes: readonly Outcome[]): string[] {
  const isHeld = ({isBehind, latest, wanted}: LayerVersions): boolean => isBehind && latest !== wanted
  const remedy = (applies: (versions: LayerVersions) => boolean, textOf: (command: string) => string): string[] => {
    const dirs = outcomes.filter(({versions}) => versions?.some(applies)).map(({dir}) => shownPath(dir))
    const names = dirs.length > MOST_NAMED ? ['CODE...'] : dirs.map((dir) => dir || (dirs.length > 1 ? '.' : ''))
    return dirs.length > 0 ? [textOf(['ns upgrade', ...names.filter(Boolean)].join(' '))] : []
  }
  return [
    ...remedy(
      ({changes}) => changes,
      (command) => `To upgrade within the allowed range, run: ${command}`,
    ),
    ...remedy(
      (one) => isHeld(one) && !one.isParent,
      (command) => `To upgrade to the newest version, run: ${command} --to latest`,
    ),
    ...remedy(
      (one) => isHeld(one) && one.isParent,
      () => "A layer's newest version needs a change to the template's extends.",
    ),
  ]
}

function verdictOf({isBehind, changes, current, wanted, commitsBehind, daysBehind = 0}: LayerVersions): string {
  if (!isBehind) return 'up to date'
  if (commitsBehind !== undefined) return `behind by ${counted(commitsBehind, 'commit')} and ${spanOf(daysBehind)}`
  return changes && current === wanted ? 'behind: its files changed' : 'behind'
}

function spanOf(days: number): string {
  if (days === 0) return 'less than a day'
  return days < 60
    ? counted(days, 'day')
    : days < 730
      ? counted(Math.round(days / 30.4), 'month')
      : counted(Math.round(days / 365), 'year')
}
