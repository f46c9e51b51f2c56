import type {SettingsFile} from '../codebase/load-code-base'
import {type Data, entriesOf, own} from '../common/data'
import {InputError} from '../common/errors'
import type {Delimiters} from '../markers/scan-markers'
import {CONFIG_FILE, labelOf, type Template} from '../template/template'
import {buildGraph} from '../units/build-graph'
import {readUnits, type Units} from '../units/read-units'
import {errorAt} from '../yaml/read-yaml'
import {delimitersOf} from './delimiters'
import type {Escaping, Renderer, Source} from './handlebars/create-renderer'
import {checkFileCount, checkPaths} from './jobs/check-paths'
import {componentJobs, queryJobs, type RenderPath} from './jobs/dynamic-jobs'
import type {Job} from './jobs/job'
import {moveJobs} from './jobs/move-jobs'
import {sharedContext} from './jobs/shared-context'
import {standardJobs} from './jobs/standard-jobs'
import {staticJobs} from './jobs/static-jobs'

/** A template bound to one code base's settings. */
export interface Rendering {
  renderer: Renderer
  codeDir: string
  listJobs: () => Job[]
  contextOf: (job: Job) => Data
  /** Renders as if the code base lay at `codeDir`, and tells whether that mattered. */
  run: (
    job: Job,
    options?: {codeDir?: string; escaping?: Escaping; source?: Source},
  ) => {text: string; readsCodeDir: boolean; delimiters: Delimiters}
}

/** Checks the settings against the template, running none of its code. */
export function checkSettings(template: Template, settings: SettingsFile): {units: Units; instanceJobs: Job[]} {
  const config = template.config.data
  const units = readUnits(settings.data, Object.keys(config.dataFunctionTypes ?? {}), (path, message) =>
    errorAt(settings, path, message),
  )
  const counts = entriesOf(settings.data.static).map(
    ([type, instances]) => entriesOf(instances).length * entriesOf(own(config.static, type)?.files).length,
  )
  checkFileCount(
    counts.reduce((sum, count) => sum + count, 0),
    settings.file,
  )
  return {units, instanceJobs: staticJobs(template, settings)}
}

/** The result binds the template and the settings to a package.json, which is known only later. */
export function prepareRender(
  renderer: Renderer,
  settings: SettingsFile,
  codeDir: string,
): (packageJson: Data) => Rendering {
  const {template} = renderer
  const config = template.config.data
  const {units, instanceJobs} = checkSettings(template, settings)
  const graph = buildGraph(units, settings.data, config)
  const fixedJobs = [...standardJobs(template).jobs, ...instanceJobs]

  return (packageJson) => {
    const place = {codeDir, isRead: false}
    const readCodeDir = (): string => Object.assign(place, {isRead: true}).codeDir
    const shared = sharedContext({config, settings: settings.data, graph, packageJson, readCodeDir})
    const contextOf = (job: Job): Data => Object.assign({fileInfo: job.fileInfo}, shared, job.context())

    const run: Rendering['run'] = (job, options = {}) => {
      Object.assign(place, {codeDir: options.codeDir ?? codeDir, isRead: false})
      const target = {delimiters: delimitersOf(job.path, config.format), fileInfo: job.fileInfo.toString()}
      try {
        const text = renderer.render(
          options.source ?? renderer.sourceOf(job.source),
          contextOf(job),
          target,
          options.escaping,
        )
        return {text, readsCodeDir: place.isRead, delimiters: target.delimiters}
      } catch (error) {
        if (error instanceof InputError) error.message += `\nWhile rendering ${job.subject ?? job.path}.`
        throw error
      } finally {
        place.codeDir = codeDir
      }
    }

    const patterns = new Map<string, Source>()
    const renderPath: RenderPath = (componentType, pattern, job) => {
      const source =
        patterns.get(pattern) ??
        renderer.compile(pattern, `${labelOf(template, CONFIG_FILE)} (componentTypes.${componentType}.file)`)
      patterns.set(pattern, source)
      return run(job, {escaping: 'none', source}).text.trim()
    }
    const listJobs = (): Job[] => {
      const jobs = [
        ...fixedJobs,
        ...componentJobs(template, {config, graph, units}, renderPath),
        ...queryJobs(template, settings.data, units),
      ]
      checkFileCount(jobs.length, settings.file)
      return checkPaths(moveJobs(jobs, settings.data, config), (job, message) =>
        job.settingsPath
          ? errorAt(settings, job.settingsPath, message)
          : new InputError(message, {file: labelOf(template, job.source)}),
      )
    }
    return {renderer, codeDir, listJobs, contextOf, run}
  }
}
