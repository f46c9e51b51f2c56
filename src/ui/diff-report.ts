import {countOf} from '../common/data'
import {counted} from '../common/names'
import type {Difference} from '../common/report'
import {nameOf, type Outcome} from '../use-cases/outcome'
import {paint, paintDiff} from './terminal'
import type {ReportStyle} from './text-report'

export function diffStyle({stat = false}): ReportStyle {
  const linesOf = ({kind, path, from, added, removed, diff}: Difference): string[] => {
    const counts = stat && added + removed > 0 && kind !== 'absent' ? `  +${added} -${removed}` : ''
    const heading = `${paint('yellow', kind.padEnd(7))} ${from === undefined ? '' : `${from} -> `}${path}${counts}`
    return [heading, ...(diff === undefined || stat ? [] : paintDiff(diff))]
  }
  const summary = (outcome: Outcome): string => {
    const counts = [...countOf(outcome.differences?.map(({kind}) => kind) ?? [])]
    const told = counts.map(([kind, count]) => `${counted(count, 'file')} ${kind}`).join(', ')
    return `${nameOf(outcome)}: ${told || 'no difference from the template'}.`
  }
  return {summary, details: ({differences = []}) => differences.flatMap(linesOf)}
}
