import type {SettingsFile} from '../../codebase/load-code-base'
import type {Notice} from '../../common/report'
import type {Workspace} from '../../pipeline/open/workspace'
import type {AdoptOptions} from '../../pipeline/options'
import {type FetchedTemplate, fetchTemplate} from '../../sources/fetch-template'
import type {FetchContext} from '../../sources/fetched'
import type {TemplateSource} from '../../sources/find-template'
import type {Base} from './choose-base'

export interface Answered {
  fetched: FetchedTemplate
  settings: SettingsFile
  notices: Notice[]
  /** Absent where the project simply starts at the version that the source gives. */
  base?: Base
}

export interface Search extends Workspace, FetchContext {
  codeDir: string
  options: AdoptOptions
  /** Asks a version's questions. */
  answer: (fetched: FetchedTemplate, changed?: Pick<AdoptOptions, 'set' | 'trust'>) => Promise<Answered>
}

export async function startAt(base: Base, source: TemplateSource, search: Search): Promise<Answered> {
  return {...(await search.answer(await fetchTemplate(source, search, base.ref))), base}
}
