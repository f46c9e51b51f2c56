import type {SettingsFile} from '../../codebase/load-code-base'
import {entriesOf} from '../../common/data'
import {describePlace, InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import type {GeneratedFile} from '../../render/generated-file'
import {configStringsOf} from '../../render/handlebars/config-strings'
import {createRenderer, type Renderer} from '../../render/handlebars/create-renderer'
import {componentTypesOf} from '../../render/jobs/dynamic-jobs'
import type {Job} from '../../render/jobs/job'
import type {Rendering} from '../../render/prepare-render'
import {withheldAnswers} from '../../render/questions/computed-specs'
import {renderFiles} from '../../render/render-files'
import {readPostCommands} from '../../setup/post-commands'
import {loadHelpers} from '../../template/load-helpers'
import {allSpecsOf} from '../../template/read-config'
import {checkPattern} from '../../template/specs/limits'
import {readAnswers} from '../../template/specs/read-by-spec'
import {labelOf, layersOf, SAMPLE_FILE, type Template} from '../../template/template'
import {checkSecretFiles} from './check-secret-files'
import {checkSources, type Findings, sourceWarningsOf} from './check-sources'
import {configWarningsOf} from './config-warnings'
import {fileWarningsOf} from './file-warnings'
import {listWarningsOf} from './list-warnings'
import {markerWarningsOf} from './marker-warnings'
import {outputFaultsOf} from './output-warnings'
import {renameWarningsOf} from './rename-warnings'
import {renderingOf, type Scenario, withEveryKind} from './scenarios'
import {Vocabulary} from './value-warnings'

/** A scenario as its file has it, and with the defaults of the questions that it leaves open. */
export interface CompletedScenario extends Scenario {
  written: SettingsFile
}

/** Returns a template's warnings, or throws all of its errors as one. */
export async function checkTemplate(
  template: Template,
  scenarios: readonly CompletedScenario[],
  codeDir: string,
): Promise<Notice[]> {
  const errors = new Map<string, InputError>()
  const warnings: Notice[] = []
  const findings: Findings = {
    fail: (error) => errors.has(describePlace(error)) || errors.set(describePlace(error), error),
    warn: (warning) => warnings.push(warning),
    attempt(work) {
      try {
        return work()
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        return void findings.fail(error)
      }
    },
  }
  const {config} = template
  const renderer = await createRenderer(template, loadHelpers)
  findings.attempt(() => entriesOf(config.data.dataFunctionTypes).map(([prefix]) => componentTypesOf(template, prefix)))
  for (const layer of layersOf(template)) findings.attempt(() => readPostCommands(layer))
  for (const {spec, path} of allSpecsOf(config.data)) findings.attempt(() => checkPattern(spec, config, path))
  const sources = checkSources(renderer, findings)
  const vocabulary = new Vocabulary(template)
  const [reported, outputs] = [new Set<string>(), new Set<string>()]
  for (const scenario of scenarios) tryScenario(scenario, {renderer, codeDir, vocabulary, reported, outputs}, findings)

  const [first, ...others] = errors.values()
  if (first) {
    const messages = [first.message, ...others.map((error) => `${describePlace(error)}: ${error.message}`)]
    throw new InputError(messages.join('\n'), first)
  }
  // The template's own files are named from its root, and a parent's with their source.
  const root = labelOf(template, '')
  const inTemplate = ({path = '', message}: Notice): Notice => ({
    path: path.startsWith(root) ? path.slice(root.length) : path,
    message,
  })
  const all = [
    ...configWarningsOf(template, vocabulary.below.general ?? new Set()),
    ...renameWarningsOf(template, outputs),
    ...(await fileWarningsOf(template)).map(({path = '', message}) => ({path: labelOf(template, path), message})),
    ...sources.flatMap((source) => sourceWarningsOf(source, renderer, vocabulary)),
    ...renderer.warnings().map((warning) => ({path: describePlace(warning), message: warning.message})),
    ...warnings,
  ].map(inTemplate)
  return [...new Map(all.map((warning) => [`${warning.path} ${warning.message}`, warning])).values()]
}

interface Trial {
  renderer: Renderer
  codeDir: string
  vocabulary: Vocabulary
  /** A fault that every scenario has is told once. */
  reported: Set<string>
  outputs: Set<string>
}

function tryScenario({name, settings, written}: CompletedScenario, trial: Trial, findings: Findings): void {
  const {renderer, codeDir, vocabulary, reported, outputs} = trial
  const {template} = renderer
  const config = template.config.data
  const attempt = <T>(work: () => T): T | undefined =>
    findings.attempt(() => {
      try {
        return work()
      } catch (error) {
        if (error instanceof InputError && name !== SAMPLE_FILE) error.message += `\nWith the settings of ${name}.`
        throw error
      }
    })
  const withheld = attempt(() =>
    withheldAnswers(readAnswers(settings, config).settings.data, config, configStringsOf(renderer)),
  )
  for (const {line, message} of readAnswers(written, config).misfits(withheld)) {
    findings.warn({path: `${labelOf(template, name)}:${line}`, message})
  }
  for (const warning of attempt(() => listWarningsOf(renderingOf(renderer, settings, codeDir))) ?? []) {
    findings.warn(warning)
  }
  const render = (given: SettingsFile, use: (file: GeneratedFile, job: Job, rendering: Rendering) => void): void => {
    const rendering = attempt(() => renderingOf(renderer, given, codeDir))
    if (!rendering) return
    for (const job of attempt(rendering.listJobs) ?? []) {
      outputs.add(job.path)
      vocabulary.learn(job.source, rendering.contextOf(job))
      const [file] = attempt(() => renderFiles(rendering, [job])) ?? []
      if (!file || file.kind === 'binary' || file.kind === 'link') continue
      for (const message of file.kind === 'text' ? markerWarningsOf(file) : []) {
        findings.warn({path: labelOf(template, job.source), message})
      }
      use(file, job, rendering)
    }
  }
  const files: GeneratedFile[] = []
  render(settings, (file, job, rendering) => {
    files.push(file)
    for (const fault of outputFaultsOf(file, job, rendering)) {
      if (reported.size === reported.add(`${job.source} ${fault}`).size) continue
      findings.warn({path: labelOf(template, job.source), message: `With ${name}, ${file.path} ${fault}`})
    }
  })
  checkSecretFiles(template, files, findings)
  // Made-up instances reach every static file, but their values may be unfit for code.
  if (name === SAMPLE_FILE) render(withEveryKind(template, settings), () => undefined)
}
