import {asText, isData, isList} from '../common/data'
import {InputError} from '../common/errors'
import {bundledTemplates} from './find-template'
import type {Host} from './host'
import {loadTemplate} from './load-template'
import {runProgram} from './run-program'

export interface ListedTemplate {
  name: string
  /** What to give to `-t`. */
  source: string
  description: string
}

const KEYWORDS = ['ns-template', 'geenee']

export function listBundled(): ListedTemplate[] {
  return [...bundledTemplates()].map(([name, dir]) => ({
    name,
    source: name,
    description: loadTemplate(dir).config.data.description ?? '',
  }))
}

/** Asks the registry that npm is configured for. */
export async function searchNpm(query: string, host: Host): Promise<ListedTemplate[]> {
  const found = new Map<string, ListedTemplate>()
  for (const keyword of KEYWORDS) {
    const args = ['search', '--json', '--prefer-online', '--fetch-retries=0', '--', `keywords:${keyword}`, query]
    for (const {name, description} of parseResults(
      await runProgram({title: `search npm for ${keyword}`, file: 'npm', args}, host),
    )) {
      if (typeof name === 'string')
        found.set(name, {name, source: `npm:${name}`, description: asText(description ?? '')})
    }
  }
  return [...found.values()]
}

function parseResults(output: string): Record<string, unknown>[] {
  try {
    const results: unknown = JSON.parse(output)
    return isList(results) ? results.filter(isData) : []
  } catch {
    throw new InputError('npm search gave no JSON. Check the registry with: npm config get registry')
  }
}
