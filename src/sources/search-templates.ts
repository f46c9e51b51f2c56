import {asText, isData, isList} from '../common/data'
import {InputError} from '../common/errors'
import {withScratch} from '../disk/scratch'
import {askRegistry} from '../programs/npm'
import type {Runner} from '../programs/runner'
import {loadTemplate} from '../template/load-template'
import {bundledTemplates} from './find-template'

export interface ListedTemplate {
  name: string
  /** What to give to `-t`. */
  source: string
  description: string
}

const KEYWORDS = ['ns-template', 'geenee']
const MOST_SHOWN = 20

export function listBundled(): ListedTemplate[] {
  return [...bundledTemplates()].map(([name, dir]) => ({
    name,
    source: name,
    description: loadTemplate(dir).config.data.description ?? '',
  }))
}

export function searchNpm(query: string, host: Runner): Promise<{found: ListedTemplate[]; hasMore: boolean}> {
  return withScratch(async (makeScratch) => {
    let hasMore = false
    const found = new Map<string, ListedTemplate>()
    for (const keyword of KEYWORDS) {
      const output = await askRegistry(
        `search npm for ${keyword}`,
        'search',
        // npm does not tell the total, so one more is asked for than is shown.
        ['--json', `--searchlimit=${MOST_SHOWN + 1}`, '--', `keywords:${keyword}`, query],
        {host, makeScratch},
      )
      const results = parseResults(output)
      hasMore ||= results.length > MOST_SHOWN
      for (const {name, description} of results.slice(0, MOST_SHOWN)) {
        if (typeof name === 'string') {
          found.set(name, {name, source: `npm:${name}`, description: asText(description ?? '')})
        }
      }
    }
    return {found: [...found.values()], hasMore}
  })
}

function parseResults(output: string): Record<string, unknown>[] {
  try {
    const results: unknown = JSON.parse(output)
    return isList(results) ? results.filter(isData) : []
  } catch {
    throw new InputError('npm search gave no JSON. Check the registry with: npm config get registry')
  }
}
