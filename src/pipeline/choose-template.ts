import {notACodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import type {LayerVersions, Notice} from '../common/report'
import {standardJobs} from '../render/jobs/standard-jobs'
import {type FetchedTemplate, fetchTemplate, IF_PLAIN} from '../sources/fetch-template'
import {bundledTemplates, findTemplate, noConfigError, type TemplateSource} from '../sources/find-template'
import {isGitUrl} from '../sources/git/git-source'
import {moveSource} from '../sources/move-source'
import {compareVersions, noticesOfSteps, type Step} from '../sources/versions/compare-versions'
import {type LayerHistory, readHistory} from '../sources/versions/read-history'
import {isPlain} from '../template/plain-starter'
import {parentsOf} from '../template/read-config'
import {layersOf, type Template} from '../template/template'
import {runningGenerators} from '../trust/confirm-trust'
import type {LockedCodeBase} from './open/baseline'
import {guardCopy, noticeOfIdleParents} from './open/guard-copy'
import {isNew, type OpenCodeBase, readableTemplateOf} from './open/open-code-base'
import {projectNameOf} from './open/project-name'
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

/** Takes the copy, or fetches what `-t` or `--upgrade` names. No fetched code runs but a generator that the user trusts. */
export async function chooseTemplate(codeBase: LockedCodeBase, request: RunRequest): Promise<ChosenTemplate> {
  const source = await sourceRequested(codeBase, request)
  const idle = source && request.options.upgrade ? await versionsIfIdle(source, codeBase, request) : undefined
  const generators = runningGenerators(projectNameOf(codeBase), request.host, request.options.trust)
  const fetched = source && !idle ? await fetchTemplate(source, {...request, generators}) : undefined
  // Giving meta/template itself to -t must not make its edits look as if they had come from a source.
  const newCopy = fetched?.template.dir === codeBase.templateDir ? undefined : fetched
  if (!newCopy || !request.options.force) await guardCopy(codeBase)
  const template = fetched?.template ?? codeBase.installed()
  const notices = newCopy ? noticeOfLoneParent(newCopy) : noticeOfIdleParents(codeBase, codeBase.installed())
  if (idle) return {template, versions: idle.map(({versions}) => versions), notices: noticesOfSteps(idle)}
  if (!newCopy || isNew(codeBase)) return {template, fetched, newCopy, notices}

  if (!source?.isPlain && !request.options.switch) refuseOtherKind(newCopy, readableTemplateOf(codeBase))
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

async function sourceRequested(codeBase: OpenCodeBase, request: RunRequest): Promise<TemplateSource | undefined> {
  const {template, upgrade, to} = request.options
  if (template !== undefined) return findTemplate(template)
  if (!codeBase.settings) throw notACodeBase(codeBase.dir)
  if (!upgrade) return undefined
  const source = recordedSourceOf(codeBase)
  return to === undefined ? source : moveSource(source, to, request)
}

/** For a code base that has a generator: its layers' versions, if none is new. The copy then serves, and nothing runs. */
async function versionsIfIdle(
  source: TemplateSource,
  codeBase: LockedCodeBase,
  request: RunRequest,
): Promise<Step[] | undefined> {
  const {lock} = codeBase
  if (lock.template.projectName === undefined) return undefined
  const fetched = await fetchTemplate(source, request)
  const steps = await compareVersions(fetched, readableTemplateOf(codeBase), lock)
  const isSame = ({from, to, versions}: Step): boolean => !versions.changes && from?.origin.source === to.origin.source
  return steps.every(isSame) ? steps : undefined
}

/**
 * A wrong path is a plain starter too, and a starter that gains a config.yml looks like a template. Either would take
 * away the files that the code base has.
 */
function refuseOtherKind({layers, own}: FetchedTemplate, installed: Template | undefined): void {
  const had = installed ? layersOf(installed).filter(isPlain).length : undefined
  if (own.starter && own.gives !== 'all' && had === 0) {
    throw new InputError(`${noConfigError(own.label).message} To take it as a plain starter, put plain: before it.`)
  }
  const empty = layers.find(({layer}) => standardJobs(layer).length === 0 && parentsOf(layer.config.data).length === 0)
  if (empty && layers.filter(({starter}) => starter).length < (had ?? 0)) {
    throw new InputError(`${empty.label} gives no file. ${IF_PLAIN} To go on without its files, add --switch.`)
  }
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
