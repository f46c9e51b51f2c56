import type {SettingsFile} from '../codebase/load-code-base'
import {entriesOf, own} from '../common/data'
import {describePlace, InputError} from '../common/errors'
import type {Notice} from '../common/report'
import {unknownName} from '../common/suggest'
import {packageOfKeys} from '../merge/package/package-keys'
import {createRenderer, type Renderer} from '../render/handlebars/create-renderer'
import {componentSourceOf, componentTypesOf} from '../render/jobs/dynamic-jobs'
import {staticSourceOf} from '../render/jobs/static-jobs'
import {prepareRender} from '../render/prepare-render'
import {renderFiles} from '../render/render-files'
import {renderPackage} from '../render/render-package'
import {configSchema} from '../template/config-schema'
import {loadHelpers} from '../template/load-helpers'
import {exampleOf} from '../template/specs'
import {CONFIG_FILE, labelOf, type Template} from '../template/template'
import {lineOfPath} from '../yaml/line-of-path'
import {markerWarningsOf} from './marker-warnings'
import {findUnknownKeys} from './unknown-keys'

const RENDERED =
  /^(?:(?:standard|fileTemplates|static|general|partials)\/.*[^/]\.hbs|partials\/.*\.handlebars|generic\.hbs|query\.hbs)$/

/** Returns a template's warnings, or throws all of its errors as one. */
export async function checkTemplate(template: Template, sample: SettingsFile, codeDir: string): Promise<Notice[]> {
  const errors = new Map<string, InputError>()
  const collect = (check: () => void): void => {
    try {
      check()
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      if (!errors.has(describePlace(error))) errors.set(describePlace(error), error)
    }
  }
  const warnings = new Map<string, Notice>()
  const warn = (path: string, message: string): unknown => warnings.set(`${path} ${message}`, {path, message})
  for (const {path, nearest} of findUnknownKeys(template.config.data, configSchema)) {
    const line = lineOfPath(template.config.text, path)
    warn(`${CONFIG_FILE}:${line}`, `Unknown key "${path.join('.')}". The nearest known one is "${nearest}".`)
  }

  const renderer = await createRenderer(template, loadHelpers)
  collect(() => entriesOf(template.config.data.dataFunctionTypes).map(([prefix]) => componentTypesOf(template, prefix)))
  const needed = neededSourcesOf(template)
  const sources = new Set([
    ...needed,
    ...[...template.files].filter(([file, {link}]) => !link && RENDERED.test(file)).map(([file]) => file),
  ])
  for (const file of sources) collect(() => renderer.sourceOf(file))
  const parsed = errors.size === 0 ? [...sources] : []
  const inline = new Set(parsed.flatMap((file) => renderer.sourceOf(file).inlinePartials))
  for (const file of parsed) {
    // geenee's starter left a generic.hbs in templates that have no use for one.
    const isIdle = file.endsWith('generic.hbs') && !file.startsWith('partials/') && !needed.includes(file)
    for (const error of missingNamesIn(file, renderer, inline)) {
      if (isIdle) warn(`${file}:${error.line}`, `${error.message} No component type uses this file.`)
      else errors.set(describePlace(error), error)
    }
  }

  collect(() => {
    const withPackage = prepareRender(renderer, withEveryKind(template, sample), codeDir)
    const rendering = withPackage(packageOfKeys(renderPackage(withPackage({})) ?? new Map(), codeDir))
    for (const job of rendering.listJobs()) {
      collect(() => {
        const files = renderFiles(rendering, [job]).filter(({kind}) => kind === 'text')
        for (const message of files.flatMap(markerWarningsOf)) warn(job.source, message)
      })
    }
  })

  const [first, ...others] = errors.values()
  if (!first) return [...warnings.values()]
  throw new InputError(
    [first.message, ...others.map((error) => `${describePlace(error)}: ${error.message}`)].join('\n'),
    first,
  )
}

function neededSourcesOf(template: Template): string[] {
  const {static: staticTypes, componentTypes} = template.config.data
  return [
    ...entriesOf(staticTypes).flatMap(([, type]) => Object.keys(type?.files ?? {}).map(staticSourceOf)),
    ...entriesOf(componentTypes).map(([, definition]) => componentSourceOf(template, definition)),
  ]
}

/** Also those in branches that the sample does not take. */
function missingNamesIn(
  file: string,
  {template, sourceOf, partials, helpers}: Renderer,
  inline: Set<string>,
): InputError[] {
  const source = sourceOf(file)
  const at = (line: number, message: string): InputError =>
    new InputError(message, {file: labelOf(template, file), line})
  return [
    ...source.partials
      .filter(({name}) => !partials.has(name) && !inline.has(name))
      .map(({name, line}) => at(line, unknownName('partial', name, partials.keys()))),
    ...source.helpers
      .filter(({name}) => !helpers.includes(name))
      .map(({name, line}) => at(line, unknownName('helper', name, helpers))),
  ]
}

/** The sample, with a made-up instance of each static type that it has none of. */
function withEveryKind({config}: Template, sample: SettingsFile): SettingsFile {
  const madeUp = entriesOf(config.data.static)
    .filter(([type, definition]) => definition?.files && entriesOf(own(sample.data.static, type)).length === 0)
    .map(([type, definition]) => [
      type,
      {[`sample-${type}`]: {specs: exampleOf(type, {type: 'set', contents: definition?.specs})}},
    ])
  return {...sample, data: {...sample.data, static: {...sample.data.static, ...(Object.fromEntries(madeUp) as object)}}}
}
