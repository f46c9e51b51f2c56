import {notACodeBase} from '../codebase/load-code-base'
import type {LayerVersions, Notice} from '../common/report'
import {type FetchedTemplate, fetchTemplate} from '../sources/fetch-template'
import {bundledTemplates, findTemplate} from '../sources/find-template'
import {isGitUrl} from '../sources/git/git-source'
import {moveSource} from '../sources/move-source'
import {compareVersions, noticesOfSteps} from '../sources/versions/compare-versions'
import {type LayerHistory, readHistory} from '../sources/versions/read-history'
import type {Template} from '../template/template'
import type {LockedCodeBase} from './open/baseline'
import {guardCopy, noticeOfIdleParents} from './open/guard-copy'
import {isNew, type OpenCodeBase, readableTemplateOf} from './open/open-code-base'
import {recordedSourceOf} from './open/recorded-source'
import type {RunRequest} from './request'

/** The template that a run applies. */
export interface ChosenTemplate {
  template: Template
  /** What `-t` or `--upgrade` gave. Without it, the template is the code base's copy. */
  fetched?: FetchedTemplate
  /** The same, if it takes the place of the copy. */
  newCopy?: FetchedTemplate
  /** The source has nothing that the code base lacks. */
  isUnchanged?: boolean
  versions?: LayerVersions[]
  history?: LayerHistory[]
  notices: Notice[]
}

/** Takes the copy, or fetches what `-t` or `--upgrade` names. None of a fetched template's code runs. */
export async function chooseTemplate(codeBase: LockedCodeBase, request: RunRequest): Promise<ChosenTemplate> {
  const fetched = await fetchRequested(codeBase, request)
  // Giving meta/template itself to -t must not make its edits look as if they had come from a source.
  const newCopy = fetched?.template.dir === codeBase.templateDir ? undefined : fetched
  if (!newCopy || !request.options.force) await guardCopy(codeBase)
  const template = fetched?.template ?? codeBase.installed()
  const notices = newCopy ? noticeOfLoneParent(newCopy) : noticeOfIdleParents(codeBase, codeBase.installed())
  if (!newCopy || isNew(codeBase)) return {template, fetched, newCopy, notices}

  const steps = await compareVersions(newCopy, readableTemplateOf(codeBase), codeBase.lock)
  // The newest release may be older than a pre-release or a branch that the code base has.
  if (request.options.to === 'latest' && steps.at(-1)?.isDown) {
    const stayed = await chooseTemplate(codeBase, {...request, options: {...request.options, to: undefined}})
    const message = `The latest release, ${steps.at(-1)?.versions.wanted}, is older than what the code base has, so its source stays.`
    return {...stayed, notices: [...stayed.notices, {message}]}
  }
  return {
    template,
    fetched,
    newCopy,
    isUnchanged: steps.every(({versions}) => !versions.changes),
    versions: steps.map(({versions}) => versions),
    history: request.options.summary === undefined ? undefined : await readHistory(steps),
    notices: [...notices, ...noticesOfSteps(steps)],
  }
}

async function fetchRequested(codeBase: OpenCodeBase, request: RunRequest): Promise<FetchedTemplate | undefined> {
  const {template, upgrade, to} = request.options
  if (template !== undefined) return fetchTemplate(findTemplate(template), request)
  if (!codeBase.settings) throw notACodeBase(codeBase.dir)
  if (!upgrade) return undefined
  const source = recordedSourceOf(codeBase)
  return fetchTemplate(to === undefined ? source : await moveSource(source, to, request), request)
}

/** `extends` counts only as a list. A lone source there is more likely a slip than a key of the author's own. */
function noticeOfLoneParent({layers}: FetchedTemplate): Notice[] {
  return layers.flatMap(({layer: {config}}) => {
    const parent = config.data.extends
    const isSource =
      typeof parent === 'string' &&
      (/^(?:\.\.?\/|npm:)/.test(parent) || isGitUrl(parent) || bundledTemplates().has(parent))
    return isSource
      ? {message: `${config.file}: extends is not a list, and so is not followed. Write it in brackets.`}
      : []
  })
}
