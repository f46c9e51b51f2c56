import path from 'node:path'
import {InputError, StopError, systemCodeOf} from '../common/errors'
import type {Finding, LayerVersions, Report, ReportedError, Result} from '../common/report'
import {shownPath} from '../disk/native-paths'
import type {LayerHistory} from '../sources/versions/read-history'

/** A result, with what the command line needs beside it. */
export interface Outcome extends Result {
  exitCode: 0 | 1 | 2
  /** Nothing was written, to protect the user's code. */
  isStopped?: boolean
  /** `--conflicts ask` would get past some of what stopped it. */
  canBeAsked?: boolean
  /** The user said no, and nothing was written. */
  isDeclined?: boolean
  /** The directory is a template, not a code base. */
  isTemplate?: boolean
  /** In JSON these are notices. `diff` is the template's change, for a summary. */
  leftAlone?: {path: string; reason: string; diff?: string}[]
  /** The template's closing words. */
  message?: string
  /** What happened to the template between the two versions, for a summary. */
  history?: LayerHistory[]
}

export const TAKE_TEMPLATES = "To take the template's version of a file, run: ns generate --force --only PATH"

/** Hears of each outcome as soon as it is known. */
export type Show = (outcome: Outcome) => void

export function nameOf({dir}: Outcome): string {
  return shownPath(dir) || path.basename(dir)
}

/** Each template before its parents, the nearest of them first. */
export function inReadingOrder(versions: readonly LayerVersions[] = []): LayerVersions[] {
  const end = versions.findIndex(({isParent}) => !isParent) + 1
  return end === 0 ? [] : [...versions.slice(0, end).reverse(), ...inReadingOrder(versions.slice(end))]
}

export function emptyOutcome(dir: string): Outcome {
  return {dir, changes: [], findings: [], notices: [], exitCode: 0}
}

export function publicFinding({kind, path, line, message, remedy, diff}: Finding): Finding {
  return {kind, path, line, message, remedy, ...(diff === undefined ? {} : {diff})}
}

export function stoppedOutcome(dir: string, obstacles: readonly Finding[]): Outcome {
  return {...emptyOutcome(dir), findings: obstacles.map(publicFinding), exitCode: 1, isStopped: true}
}

/** What to tell the user of an error that is theirs or their system's. A bug gives nothing. */
export function reportedError(error: unknown): ReportedError | undefined {
  if (error instanceof InputError) {
    const {message, file, line} = error
    return {message, ...(file === undefined ? {} : {file}), ...(line === undefined ? {} : {line})}
  }
  return error instanceof Error && systemCodeOf(error) ? {message: error.message} : undefined
}

/** Runs a use case on one directory, and turns what it throws into an outcome. */
export async function attempt(dir: string, useCase: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await useCase()
  } catch (thrown) {
    if (thrown instanceof StopError) {
      const {path, message, remedy} = thrown
      return stoppedOutcome(dir, [{kind: 'conflict', path, line: 1, message, remedy}])
    }
    const error = reportedError(thrown)
    if (!error) throw thrown
    return {...emptyOutcome(dir), error, exitCode: 2}
  }
}

/** All directories are tried, one after the other. */
export async function onEach(
  dirs: readonly string[],
  useCase: (dir: string) => Promise<Outcome>,
  show?: Show,
): Promise<Outcome[]> {
  const outcomes: Outcome[] = []
  for (const dir of dirs) {
    const outcome = await useCase(dir)
    show?.(outcome)
    outcomes.push(outcome)
  }
  return outcomes
}

export function exitCodeOf(outcomes: readonly Outcome[]): number {
  return Math.max(0, ...outcomes.map(({exitCode}) => exitCode))
}

export function toReport(outcomes: readonly Outcome[]): Report {
  const error = outcomes.find((outcome) => outcome.error)?.error
  if (error && outcomes.length === 1) return {ok: false, error}
  const results = outcomes.map(
    ({dir, changes, findings, notices, versions, adoption, differences, message, leftAlone = [], error: own}) => ({
      dir,
      changes,
      findings,
      notices: [
        ...notices,
        ...leftAlone.map(({path: file, reason}) => ({path: file, message: `Left alone: ${reason}. ${TAKE_TEMPLATES}`})),
        ...(message === undefined ? [] : [{message}]),
      ],
      ...(versions && {versions}),
      ...(adoption && {adoption}),
      ...(differences && {differences}),
      ...(own && {error: own}),
    }),
  )
  return {ok: exitCodeOf(outcomes) === 0, results, ...(error && {error})}
}
