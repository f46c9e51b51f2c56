import type {Report} from './common/report'
import {resolvePath} from './disk/native-paths'
import {SILENT_HOST} from './pipeline/host'
import type {CheckOptions, GenerateOptions} from './pipeline/options'
import {checkDirectory, testDirectory} from './use-cases/check'
import {generate as generateOne} from './use-cases/generate'
import {type Outcome, toReport} from './use-cases/outcome'

export type {Change, Finding, FindingKind, Notice, Report, ReportedError, Result} from './common/report'
export type {CheckOptions, GenerateOptions} from './pipeline/options'
export {substitute, type Substitutions} from './template/substitute'

async function onEach(code: string | readonly string[], useCase: (dir: string) => Promise<Outcome>): Promise<Report> {
  const outcomes: Outcome[] = []
  for (const dir of [code].flat()) outcomes.push(await useCase(resolvePath(dir)))
  return toReport(outcomes)
}

/** Makes or regenerates code bases, as `ns generate --yes --json` does. Bad input is in `error`; only a bug rejects. */
export function generate(code: string | readonly string[], options: GenerateOptions = {}): Promise<Report> {
  return onEach(code, (dir) => generateOne(dir, options, SILENT_HOST))
}

/** Reports changes in unsafe places, as `ns check --json` does. */
export function check(code: string | readonly string[], options: CheckOptions = {}): Promise<Report> {
  return onEach(code, (dir) => checkDirectory(dir, options, SILENT_HOST))
}

/** Reports all that `check` does and what is out of date, as `ns test --json` does. */
export function test(code: string | readonly string[]): Promise<Report> {
  return onEach(code, (dir) => testDirectory(dir, SILENT_HOST))
}
