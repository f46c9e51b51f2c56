import {counted} from '../common/names'
import type {Outcome} from '../use-cases/outcome'
import {nameOf, type ReportStyle} from './text-report'

export function generateStyle(isDryRun: boolean): ReportStyle {
  const summary = (outcome: Outcome): string => {
    const files = counted(outcome.changes.length, 'file')
    if (isDryRun) return `${nameOf(outcome)}: ${files} would change. Nothing was written.`
    if (outcome.exitCode !== 0) return `${nameOf(outcome)}: ${files} changed, with conflict markers to resolve.`
    return `${nameOf(outcome)}: ${outcome.changes.length === 0 ? 'up to date' : `${files} changed`}.`
  }
  return {summary, isDryRun}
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
