import type {SettingsFile} from '../codebase/load-code-base'
import {type Data, type DataPath, entriesOf, own} from '../common/data'
import {InputError} from '../common/errors'
import {PACKAGE_FILE} from '../common/paths'
import type {Delimiters} from '../markers/scan-markers'
import {checkSharedQuestions} from '../template/layers/members'
import {type Misfit, readAnswers} from '../template/specs/read-by-spec'
import {formatFor, labelOf, type Template} from '../template/template'
import {buildGraph} from '../units/build-graph'
import {findSubject} from '../units/find-subject'
import type {Fail} from '../units/read-hierarchy'
import {readRenames, type Renames} from '../units/read-renames'
import {readUnits, type Units} from '../units/read-units'
import {delimitersOf} from './delimiters'
import {configStringsOf} from './handlebars/config-strings'
import type {Escaping, Renderer} from './handlebars/create-renderer'
import {Refusal} from './helpers/remark-helpers'
import {checkFileCount, checkPaths} from './jobs/check-paths'
import {componentJobs, queryJobs, type RenderPath} from './jobs/dynamic-jobs'
import {rulesOfMembers} from './jobs/file-rules'
import type {Job} from './jobs/job'
import {moveJobs} from './jobs/move-jobs'
import {placeJob} from './jobs/place-jobs'
import {sharedContext} from './jobs/shared-context'
import {packageInfoJobs, standardJobs} from './jobs/standard-jobs'
import {staticJobs} from './jobs/static-jobs'
import {createReplacer, type Replacer} from './name/replace-words'
import {checkSecretUses} from './questions/check-secret-uses'
import {withheldAnswers} from './questions/computed-specs'
import {secretValuesOf} from './questions/secret-values'
import {settingsError} from './settings-error'

/** A template bound to one code base's settings. */
export interface Rendering {
  renderer: Renderer
  codeDir: string
  settings: SettingsFile
  packageJson: Data
  replacer: Replacer
  listJobs: () => Job[]
  /** Those that give keys of package.json. */
  listPackageJobs: () => Job[]
  /** The answers that do not fit their specs. */
  misfits: () => Misfit[]
  /** What the template has told the user so far, each with the key of ns.yml that it is about. */
  notices: () => {message: string; path: DataPath}[]
  contextOf: (job: Job) => Data
  /** Renders as if the code base lay at `codeDir`, and tells whether that mattered, and which secrets had a stand-in. */
  run: (
    job: Job,
    options?: {codeDir?: string; escaping?: Escaping; isFlush?: boolean},
  ) => {text: string; readsCodeDir: boolean; delimiters: Delimiters; secrets?: string[]}
}

/** Checks the settings against the template, running none of its code. */
export function checkSettings(
  template: Template,
  settings: SettingsFile,
): {units: Units; renames: Renames; instanceJobs: Job[]} {
  const config = template.config.data
  const fail: Fail = (path, message) => settingsError(settings, path, message)
  checkSharedQuestions(template)
  checkSecretUses(template, settings.data.general)
  const units = readUnits(settings.data, Object.keys(config.dataFunctionTypes ?? {}), fail)
  const counts = entriesOf(settings.data.static).map(
    ([type, instances]) => entriesOf(instances).length * entriesOf(own(config.static, type)?.files).length,
  )
  checkFileCount(
    counts.reduce((sum, count) => sum + count, 0),
    settings.file,
  )
  return {units, renames: readRenames(units, settings.data, fail), instanceJobs: staticJobs(template, settings)}
}

/** The result binds the template and the settings to a package.json, which is known only later. */
export function prepareRender(
  renderer: Renderer,
  written: SettingsFile,
  codeDir: string,
  knownSecrets: Data = {},
): (packageJson: Data) => Rendering {
  const {template} = renderer
  const config = template.config.data
  const {settings, misfits: misfitsWith} = readAnswers(written, config)
  const {units, renames, instanceJobs} = checkSettings(template, settings)
  const graph = buildGraph(units, settings.data, config, renames)
  const scope = {config, graph, units, renames}
  const notices: Rendering['notices'] = () =>
    renderer.notices().map(({message, about}) => ({message, path: findSubject(about, units, settings.data)}))
  const standard = standardJobs(template)
  const configs = template.layering?.configs
  const rules = rulesOfMembers(
    configs?.size ? configs : new Map([['', config]]),
    standard.map(({path}) => path),
  )
  const strings = configStringsOf(renderer)
  const misfits: Rendering['misfits'] = () => misfitsWith(withheldAnswers(settings.data, config, strings))
  const secrets = secretValuesOf(config, settings.data, strings, knownSecrets)
  const replacer = createReplacer(template, settings)

  return (packageJson) => {
    const home = {codeDir, isRead: false}
    const readCodeDir = (): string => Object.assign(home, {isRead: true}).codeDir
    const shared = sharedContext({
      config,
      settings: settings.data,
      graph,
      packageJson,
      readCodeDir,
      secrets: secrets.properties,
    })
    const contextOf = (job: Job): Data => Object.assign({fileInfo: job.fileInfo}, shared, job.context())

    const run: Rendering['run'] = (job, options = {}) => {
      Object.assign(home, {codeDir: options.codeDir ?? codeDir, isRead: false})
      const {unknown} = secrets
      unknown.clear()
      const result = (text: string): ReturnType<Rendering['run']> => ({
        text,
        readsCodeDir: home.isRead,
        delimiters: target.delimiters,
        secrets: unknown.size > 0 ? [...unknown] : undefined,
      })
      const target = {
        delimiters: delimitersOf(job.path, formatFor(template, job.source)),
        fileInfo: job.fileInfo.toString(),
        isFlush: options.isFlush,
      }
      try {
        return result(renderer.render(renderer.sourceOf(job.source), contextOf(job), target, options.escaping))
      } catch (error) {
        // A helper may refuse the stand-in. Whether the file renders is seen once the secret is known.
        if (unknown.size > 0) return result('')
        if (error instanceof Refusal) {
          const subject = findSubject(error.about, units, settings.data)
          throw settingsError(settings, subject.length > 0 ? subject : (job.settingsPath ?? []), error.message)
        }
        if (error instanceof InputError) error.message += `\nWhile rendering ${job.subject ?? job.path}.`
        throw error
      } finally {
        home.codeDir = codeDir
      }
    }

    const placing = {template, settings, rules, strings, contextOf, replacer}
    const place = (jobs: readonly Job[]): Job[] => jobs.flatMap((job) => placeJob(job, placing))
    const isPackage = ({path}: Job): boolean => path === PACKAGE_FILE
    const renderPath: RenderPath = (pattern, path, job) => strings.render(pattern, path, contextOf(job))
    const listPackageJobs = (): Job[] => [
      ...place(standard.filter(isPackage)).filter(isPackage),
      ...packageInfoJobs(template),
    ]
    const listJobs = (): Job[] => {
      const jobs = [
        ...place(standard.filter((job) => !isPackage(job))),
        ...place(standard.filter(isPackage)).filter((job) => !isPackage(job)),
        ...instanceJobs.filter((job) => !job.condition || strings.holds(job.condition, contextOf(job))),
        ...componentJobs(template, scope, renderPath),
        ...queryJobs(template, settings.data, scope),
      ]
      checkFileCount(jobs.length, settings.file)
      return checkPaths(moveJobs(jobs, settings.data, config), (job, message) =>
        job.settingsPath
          ? settingsError(settings, job.settingsPath, `${message} See ${job.settingsPath.join('.')}.`)
          : new InputError(message, {file: labelOf(template, job.source)}),
      )
    }
    return {
      renderer,
      codeDir,
      settings,
      packageJson,
      replacer,
      listJobs,
      listPackageJobs,
      misfits,
      notices,
      contextOf,
      run,
    }
  }
}
