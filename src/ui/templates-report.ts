import type {ListedTemplate} from '../sources/search-templates'
import {choose} from './prompts'
import {paint, print} from './terminal'

function rowsOf(templates: readonly ListedTemplate[]): string[] {
  const width = Math.max(...templates.map(({source}) => source.length))
  // A description from the registry is anybody's text.
  return templates.map(({source, description}) => `${source.padEnd(width)}  ${description}`.replace(/\p{Cc}/gu, ' '))
}

export function printTemplates(title: string, templates: readonly ListedTemplate[]): void {
  print([paint('bold', title), ...(templates.length > 0 ? rowsOf(templates) : ['none']).map((row) => `  ${row}`)])
}

export function chooseTemplate(templates: readonly ListedTemplate[]): Promise<string> {
  const rows = rowsOf(templates)
  return choose(
    'Which template?',
    templates.map(({source}, index) => ({name: rows[index] ?? source, value: source})),
  )
}
