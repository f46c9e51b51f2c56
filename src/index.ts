import type {Report} from './common/report'
import {resolvePath} from './disk/native-paths'
import {SILENT_HOST} from './pipeline/host'
import type {
  AdoptOptions,
  BackportOptions,
  CheckOptions,
  DiffOptions,
  GenerateOptions,
  UpgradeOptions,
} from './pipeline/options'
import {adopt as adoptAll} from './use-cases/adopt/adopt'
import {backport as backportTo} from './use-cases/authoring/backport'
import {checkDirectory, testDirectory} from './use-cases/check'
import {diff as diffDirectory} from './use-cases/diff'
import {generateAll} from './use-cases/generate-all'
import {onEach, type Outcome, reportedError, toReport} from './use-cases/outcome'
import {outdated as compareAll} from './use-cases/outdated'

export type {Adoption, Change, Difference, Finding, FindingKind, Notice} from './common/report'
export type {Report, ReportedError, Result, LayerVersions} from './common/report'
export type {
  AdoptOptions,
  BackportOptions,
  CheckOptions,
  DiffOptions,
  GenerateOptions,
  UpgradeOptions,
} from './pipeline/options'
export {substitute, type Substitutions} from './template/substitute'

async function report(code: string | readonly string[], work: (dirs: string[]) => Promise<Outcome[]>): Promise<Report> {
  try {
    return toReport(await work([code].flat().map(resolvePath)))
  } catch (thrown) {
    const error = reportedError(thrown)
    if (!error) throw thrown
    return {ok: false, error}
  }
}

/** Makes or regenerates code bases, as `ns generate --yes --json` does. Bad input is in `error`; only a bug rejects. */
export function generate(code: string | readonly string[], options: GenerateOptions = {}): Promise<Report> {
  return report(code, (dirs) => generateAll(dirs, options, SILENT_HOST))
}

/** Upgrades code bases from the sources that they came from, as `ns upgrade --yes --json` does. */
export function upgrade(code: string | readonly string[], options: UpgradeOptions = {}): Promise<Report> {
  return generate(code, {...options, upgrade: true})
}

/** Tells how code bases differ from what their templates give, as `ns diff --json` does. */
export function diff(code: string | readonly string[], options: DiffOptions = {}): Promise<Report> {
  return report(code, (dirs) => onEach(dirs, (dir) => diffDirectory(dir, options, SILENT_HOST)))
}

/** Reports changes in unsafe places, as `ns check --json` does. */
export function check(code: string | readonly string[], options: CheckOptions = {}): Promise<Report> {
  return report(code, (dirs) => onEach(dirs, (dir) => checkDirectory(dir, options, SILENT_HOST)))
}

/** Reports all that `check` does and what is out of date, as `ns test --json` does. */
export function test(code: string | readonly string[]): Promise<Report> {
  return report(code, (dirs) => onEach(dirs, (dir) => testDirectory(dir, {}, SILENT_HOST)))
}

/** Compares the code bases' templates with their sources, as `ns outdated --json` does. */
export function outdated(code: string | readonly string[]): Promise<Report> {
  return report(code, (dirs) => compareAll(dirs, SILENT_HOST))
}

/** Puts existing projects under a template, as `ns adopt --yes --json` does. */
export function adopt(code: string | readonly string[], options: AdoptOptions): Promise<Report> {
  return report(code, (dirs) => adoptAll(dirs, {...options}, SILENT_HOST))
}

/** Carries a code base's edits into a checkout of its template, as `ns backport --json` does. */
export function backport(code: string, template: string, options: BackportOptions = {}): Promise<Report> {
  return report(template, (dirs) => onEach(dirs, (dir) => backportTo(resolvePath(code), dir, options, SILENT_HOST)))
}
