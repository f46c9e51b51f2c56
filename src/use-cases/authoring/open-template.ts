import type {Host} from '../../pipeline/host'
import type {Downloads} from '../../sources/downloads'
import {fetchTemplate} from '../../sources/fetch-template'
import type {TemplateSource} from '../../sources/find-template'
import type {Template} from '../../template/template'
import {confirmTrust, ownCodeOf, runningGenerators} from '../../trust/confirm-trust'

export interface Opening {
  host: Host
  downloads: Downloads
  trust?: boolean
  /** A folder inside the template that is no part of it. */
  leaveOut?: string
}

/** A template with its parents, to be rendered but not set up. */
export async function openTemplate(source: TemplateSource, opening: Opening): Promise<Template> {
  const fetched = await fetchTemplate(source, {
    ...opening,
    generators: runningGenerators('project', opening.host, opening.trust),
  })
  if (!opening.trust) await confirmTrust([fetched], opening.host, ownCodeOf)
  return fetched.template
}
