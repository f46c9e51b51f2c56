import {entriesOf} from '../common/data'
import type {Template} from '../template/template'
import {componentSourceOf} from './jobs/dynamic-jobs'
import {STANDARD} from './jobs/standard-jobs'
import {staticSourceOf} from './jobs/static-jobs'

const RENDERED =
  /^(?:(?:standard|fileTemplates|static|general|partials)\/.*[^/]\.hbs|partials\/.*\.h(?:andlebar|b)s|generic\.hbs|query\.hbs)$/s

/** The files that the config names, whether or not the template has them. */
export function neededSourcesOf(template: Template): string[] {
  const {static: staticTypes, componentTypes} = template.config.data
  return [
    ...entriesOf(staticTypes).flatMap(([, type]) => Object.keys(type?.files ?? {}).map(staticSourceOf)),
    ...entriesOf(componentTypes).map(([, definition]) => componentSourceOf(template, definition)),
  ]
}

/** Every file that may be read as Handlebars. A link under `standard/` is copied as a link. */
export function listSources(template: Template): string[] {
  const found = [...template.files].filter(([file, {link}]) => RENDERED.test(file) && !(link && STANDARD.test(file)))
  return [...new Set([...neededSourcesOf(template), ...found.map(([file]) => file)])]
}
