import {counted} from '../common/names'
import {nameOf, type Outcome, TAKE_TEMPLATES} from '../use-cases/outcome'
import {paint} from './terminal'
import {MOST_LISTED, type ReportStyle} from './text-report'

export function generateStyle(isDryRun: boolean): ReportStyle {
  const summary = (outcome: Outcome): string => {
    const files = counted(outcome.changes.length, 'file')
    if (isDryRun) return `${nameOf(outcome)}: ${files} would change. Nothing was written.`
    const left = outcome.findings.some(({remedy}) => remedy?.includes('conflict markers'))
      ? 'conflict markers'
      : 'conflicts'
    if (outcome.exitCode !== 0) return `${nameOf(outcome)}: ${files} changed, with ${left} to resolve.`
    const isHeldBack = outcome.versions?.some(({latest, wanted}) => latest !== wanted)
    if (outcome.changes.length > 0 || isHeldBack) return `${nameOf(outcome)}: ${files} changed.`
    const isIdle = outcome.versions?.every(({changes}) => !changes)
    return `${nameOf(outcome)}: up to date.${isIdle ? ' The template has nothing new.' : ''}`
  }
  return {summary, isDryRun}
}

export function adoptStyle(isDryRun = false): ReportStyle {
  const listed = (word: string, paths: readonly string[] = []): string[] => {
    const shown = paths.length > MOST_LISTED && !isDryRun ? [counted(paths.length, 'file')] : paths
    return shown.map((path) => `${paint('yellow', word.padEnd(7))} ${path}`)
  }
  const details = ({adoption}: Outcome): string[] => {
    const lines = [...listed('differs', adoption?.differing), ...listed('absent', adoption?.absent)]
    return lines.length === 0 || isDryRun ? lines : [...lines, TAKE_TEMPLATES]
  }
  const summary = (outcome: Outcome): string => {
    const {version, matching = [], differing = [], absent = []} = outcome.adoption ?? {}
    const counts = `${matching.length} match, ${differing.length} differ, ${absent.length} absent`
    const done = `${isDryRun ? 'would be adopted' : 'adopted'}${version === undefined ? '' : ` at version ${version}`}`
    return `${nameOf(outcome)}: ${done}. Of the template's files, ${counts}.${isDryRun ? ' Nothing was written.' : ''}`
  }
  return {summary, details, isDryRun}
}

export function carryStyle(isDryRun = false): ReportStyle {
  const summary = (outcome: Outcome): string => {
    const {changes, findings} = outcome
    if (changes.length + findings.length === 0) return `${nameOf(outcome)}: there is nothing to carry.`
    const left = findings.length > 0 ? `, with ${counted(findings.length, 'change')} left to make by hand` : ''
    const done = `${counted(changes.length, 'file')} ${isDryRun ? 'would change' : 'changed'}${left}.`
    return `${nameOf(outcome)}: ${done}${isDryRun ? ' Nothing was written.' : ''}`
  }
  return {summary, isDryRun, findingsFail: true}
}

export function inspectStyle(allWell: string): ReportStyle {
  const summary = (outcome: Outcome): string => {
    if (outcome.isTemplate) {
      const {notices, findings} = outcome
      const breaks =
        findings.length > 0 ? ` An upgrade would break ${counted(findings.length, 'thing')} for its users.` : ''
      return `${nameOf(outcome)}: the template has no errors, and ${counted(notices.length, 'warning')}.${breaks}`
    }
    return `${nameOf(outcome)}: ${outcome.findings.length === 0 ? allWell : counted(outcome.findings.length, 'finding')}.`
  }
  return {summary, findingsFail: true}
}

export const QUIET_STYLE: ReportStyle = {summary: () => undefined}
