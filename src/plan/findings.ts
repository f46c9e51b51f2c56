import {shellWord} from '../common/names'
import type {Finding} from '../common/report'
import type {PlannedFinding} from './plan'

export const DROPPED_BY_FORCE = '--force discards your edits here. A backup keeps them.'

function forceOnly(path: string): string {
  return `--force --only ${shellWord(path)}`
}

export function orForce(path: string): string {
  return `or take the template's version with ${forceOnly(path)}, which keeps a backup`
}

export function orLeftAlone(finding: PlannedFinding): PlannedFinding {
  const hint = 'To have upgrades leave alone the files that you made your own, add rewritten to allow in ns.yml.'
  return {...finding, remedy: `${finding.remedy} ${hint}`}
}

export function stop(kind: Finding['kind'], path: string, message: string, remedy: string, line = 1): PlannedFinding {
  return {kind, path, line, message, remedy, stops: 'always'}
}

export function stale(path: string, message: string, line = 1): Finding {
  return {kind: 'stale', path, line, message, remedy: 'Run ns generate.'}
}

export function missing(path: string): Finding {
  const remedy = 'Run ns generate to write it again, or put it on the ignore list of ns.yml.'
  return {kind: 'missing', path, line: 1, message: 'This generated file was deleted.', remedy}
}

export function extra(path: string, customDir: string | null | undefined): Finding {
  const remedy = `${customDir ? `Move it to ${customDir}, or put` : 'Put'} it on the ignore list of ns.yml (ns check --fix does).`
  return {kind: 'extra', path, line: 1, message: 'The template does not make this file.', remedy}
}

const RECORD_MOVE = "Run ns check --fix, which records the move, so that the file gets the template's changes."

export function movedAway(path: string, to: string): Finding {
  return {kind: 'missing', path, line: 1, message: `This generated file was moved to ${to}.`, remedy: RECORD_MOVE}
}

export function movedHere(path: string, from: string): Finding {
  return {kind: 'extra', path, line: 1, message: `This is the generated file ${from}, moved.`, remedy: RECORD_MOVE}
}

export function leftBehind(path: string): Finding {
  const message = 'The template no longer makes this file. It was kept, because it has your code.'
  return {
    kind: 'extra',
    path,
    line: 1,
    message,
    remedy: 'Move the code and delete the file, or put it on the ignore list of ns.yml.',
  }
}

export function inTheWay(path: string, isMergeable: boolean, line?: number): PlannedFinding {
  const merge = isMergeable ? 'merge the two with --conflicts markers, ' : ''
  const remedy = `Move your file, put the path on the ignore list of ns.yml, ${merge}${orForce(path)}.`
  return {
    ...stop('conflict', path, 'The template now generates this file, but you already have one.', remedy, line),
    canBeAsked: isMergeable,
    remedyIfLeft: leftAsItIs(path),
  }
}

function leftAsItIs(path: string): string {
  return `Your version was kept. To take the template's, run ns generate ${forceOnly(path)}.`
}

export function differsInCase(path: string, twin: string): PlannedFinding {
  const message = `The template now makes this file, and you have ${twin}. On macOS and Windows those are the same file.`
  return stop(
    'conflict',
    path,
    message,
    `Rename or move your file, put the path on the ignore list of ns.yml, ${orForce(path)}.`,
  )
}

export function editedWhole(path: string): Finding {
  const remedy = `Restore it with ns generate ${forceOnly(path)}, or put it on allowEdits in ns.yml.`
  return {
    kind: 'edited',
    path,
    line: 1,
    message: 'This binary file or link differs from what the template gave.',
    remedy,
  }
}

export function conflictWhole(path: string, newPath: string): PlannedFinding {
  const message = 'You and the template both changed this file, and a binary file or link cannot be merged.'
  return {
    ...stop('conflict', path, message, `Put it on the ignore list of ns.yml to keep yours, ${orForce(path)}.`),
    remedyIfLeft: leftAsItIs(newPath),
    canBeAsked: true,
  }
}
