import type {ListedTemplate} from '../sources/search-templates'
import {askText, choose} from './prompts'
import {paint, print} from './terminal'

function rowsOf(templates: readonly ListedTemplate[]): string[] {
  const width = Math.max(...templates.map(({source}) => source.length))
  // A description from the registry is anybody's text.
  return templates.map(({source, description}) => `${source.padEnd(width)}  ${description}`.replace(/\p{Cc}/gu, ' '))
}

export function printTemplates(title: string, templates: readonly ListedTemplate[], hasMore = false): void {
  print([paint('bold', title), ...(templates.length > 0 ? rowsOf(templates) : ['none']).map((row) => `  ${row}`)])
  if (hasMore) print([`There are more results than these ${templates.length}. Add a word to narrow the search.`])
}

export async function askForTemplate(templates: readonly ListedTemplate[]): Promise<string> {
  const rows = rowsOf(templates)
  const chosen = await choose<string | undefined>('Which template?', [
    ...templates.map(({source}, index) => ({name: rows[index] ?? source, value: source})),
    {name: 'Another one', value: undefined},
  ])
  const problemOf = (text: string): string | undefined => (text.trim() === '' ? 'a source is required' : undefined)
  return chosen ?? (await askText('Its directory, git URL, npm:name or .tgz', undefined, problemOf)).trim()
}
