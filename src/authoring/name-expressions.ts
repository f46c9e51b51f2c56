import {PACKAGE_FILE} from '../common/paths'
import {findName, type Project} from '../render/name/find-name'
import type {Replacement} from './to-handlebars'

/** The places of a model's file that mean the project, each with the expression that takes its place. */
export function nameExpressionsIn(text: string, path: string, project: Project): Replacement[] {
  return findName(text, path, project).map(({start, end, isScalar}) => {
    const rest = text.slice(start + project.name.length, end)
    const inScalar = `{{yaml ${rest ? `(concat general.name "${rest}")` : 'general.name'}}}`
    const inText = path === PACKAGE_FILE ? '{{general.name}}' : '{{safe general.name}}'
    return {start, end, expression: isScalar ? inScalar : inText}
  })
}
