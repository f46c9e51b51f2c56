import {groupBy} from '../common/data'
import {describePlace} from '../common/errors'
import {counted} from '../common/names'
import type {Finding} from '../common/report'
import {nameOf} from '../use-cases/outcome'
import type {LayerStatus, Status} from '../use-cases/status'
import {paint, print} from './terminal'

const MOST_PATHS = 3

export function printStatus(status: Status): void {
  const {layers, outcome} = status
  const {error, findings} = outcome
  const kinds = [...groupBy(findings, ({kind}) => kind)].map(([kind, group]) => `${kind}: ${listPaths(group)}`)
  const errors = error ? [`${describePlace(error)} ${error.message}`.trim()] : []
  print([
    ...labelled('code base', [nameOf(outcome)]),
    ...layers.flatMap((layer, at) =>
      labelled(layer.role === layers[at - 1]?.role ? '' : layer.role, [describeLayer(layer)]),
    ),
    ...labelled('error', errors),
    ...labelled('findings', error || kinds.length > 0 ? kinds : ['none']),
    ...labelled('next', [nextStepOf(status)]),
    '',
    'For all commands, run: ns help',
  ])
}

function labelled(label: string, lines: readonly string[]): string[] {
  // A name or a source comes with the clone, and is anybody's text.
  return lines.map(
    (line, at) => `${paint('bold', (at === 0 ? label : '').padEnd(10))} ${line.replace(/[^\P{Cc}\n]/gu, '?')}`,
  )
}

function describeLayer({name, version, source}: LayerStatus): string {
  const from = source === undefined || source === name ? [] : [`from ${source}`]
  return [name, version === undefined ? 'no version' : `version ${version}`, ...from].join(', ')
}

function listPaths(findings: readonly Finding[]): string {
  const paths = [...new Set(findings.map(({path}) => path))]
  const more = paths.length > MOST_PATHS ? ` and ${counted(paths.length - MOST_PATHS, 'other file')}` : ''
  return paths.slice(0, MOST_PATHS).join(', ') + more
}

function nextStepOf({layers, outcome: {error, findings, isStopped}}: Status): string {
  const has = (...kinds: Finding['kind'][]): boolean => findings.some(({kind}) => kinds.includes(kind))
  if (error) return 'Fix that, and run ns test.'
  if (isStopped) return findings[0]?.remedy ?? ''
  if (has('broken-marker', 'conflict', 'orphaned')) {
    return 'ns check, which shows what would stop a run, and each remedy'
  }
  if (has('stale', 'missing')) return 'ns generate, which brings the code up to date'
  if (has('edited', 'extra')) return 'ns check, which shows where these changes would be safe'
  return layers.every(({role, source}) => role === 'extends' || source === undefined)
    ? 'ns settings to change the settings, or ns generate -t TEMPLATE to upgrade'
    : 'ns outdated, which looks for a newer template'
}
