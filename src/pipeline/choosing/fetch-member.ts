import path from 'node:path'
import {InputError} from '../../common/errors'
import type {Notice} from '../../common/report'
import {isFolder} from '../../disk/read-disk'
import {standardJobs} from '../../render/jobs/standard-jobs'
import {type FetchedTemplate, fetchTemplate, IF_PLAIN} from '../../sources/fetch-template'
import {bundledTemplates, noConfigError, type TemplateSource} from '../../sources/find-template'
import {isGitUrl} from '../../sources/git/git-source'
import {moveSource} from '../../sources/move-source'
import {compareVersions, type Installed, noticesOfSteps, type Step} from '../../sources/versions/compare-versions'
import {isPlain} from '../../template/plain-starter'
import {parentsOf} from '../../template/read-config'
import {ADDED_FOLDER, layersOf, type Template} from '../../template/template'
import {runningGenerators} from '../../trust/confirm-trust'
import type {LockedCodeBase} from '../open/baseline'
import {isNew} from '../open/open-code-base'
import {projectNameOf} from '../open/project-name'
import {installedMemberOf} from '../open/recorded-source'
import type {RunRequest} from '../request'

/** What a run fetched for one of the code base's templates. */
export interface Fetch {
  /** Of the template in the copy. */
  folder: string
  /** Absent where the copy serves. */
  fetched?: FetchedTemplate
  /** The same, if it takes the place of the one in the copy. */
  newCopy?: FetchedTemplate
  /** The source has nothing that the code base lacks. */
  isUnchanged?: boolean
  steps?: Step[]
  notices?: Notice[]
}

/** `to` is a ref, a range or `latest`, which the source moves to. */
export async function fetchMember(
  codeBase: LockedCodeBase,
  {folder, source: given, to}: {folder: string; source?: TemplateSource; to?: string},
  request: RunRequest,
): Promise<Fetch> {
  if (!given) return {folder}
  const source = to === undefined ? given : await moveSource(given, to, request)
  const hasGenerator = request.options.upgrade && codeBase.lock.template.projectName !== undefined
  const idle = hasGenerator && (await stepsIfIdle(source, installedMemberOf(codeBase, folder), request))
  if (idle) return {folder, steps: idle, notices: noticesOfSteps(idle)}
  const fetch = await compareFetched(
    codeBase,
    {folder, source, fetched: await fetchFor(codeBase, source, request)},
    request,
  )
  // The newest release may be older than a pre-release or a branch that the code base has.
  const last = fetch.steps?.at(-1)
  if (to !== 'latest' || !last?.isDown) return fetch
  const stayed = await fetchMember(codeBase, {folder, source: given}, request)
  const message = `The latest release, ${last.versions.wanted}, is older than the version that the code base has, so the source was not changed.`
  return {...stayed, notices: [...(stayed.notices ?? []), {message}]}
}

/** No fetched code runs but a generator that the user trusts. */
export function fetchFor(
  codeBase: LockedCodeBase,
  source: TemplateSource,
  request: RunRequest,
): Promise<FetchedTemplate> {
  const generators = runningGenerators(projectNameOf(codeBase), request.host, request.options.trust)
  return fetchTemplate(source, {...request, generators})
}

export async function compareFetched(
  codeBase: LockedCodeBase,
  {folder, source, fetched}: {folder: string; source: TemplateSource; fetched: FetchedTemplate},
  {options}: RunRequest,
): Promise<Fetch> {
  // Giving meta/template itself to -t must not make its edits look as if they had come from a source.
  if (fetched.template.dir === path.join(codeBase.templateDir, folder)) return {folder, fetched}
  const fetch = {
    folder,
    fetched,
    newCopy: fetched,
    notices: [...noticeOfLoneParent(fetched), ...noticeOfOthers(fetched)],
  }
  if (isNew(codeBase)) return fetch
  const installed = installedMemberOf(codeBase, folder)
  if (!source.isPlain && !options.switch) refuseOtherKind(fetched, installed.template)
  const steps = await compareVersions(fetched, installed)
  const isUnchanged = steps.every(({versions}) => !versions.changes)
  return {...fetch, steps, isUnchanged, notices: [...fetch.notices, ...noticesOfSteps(steps)]}
}

/** For a code base that has a generator: its layers' versions, if none is new. The copy then serves, and nothing runs. */
async function stepsIfIdle(
  source: TemplateSource,
  installed: Installed,
  request: RunRequest,
): Promise<Step[] | undefined> {
  const steps = await compareVersions(await fetchTemplate(source, request), installed)
  const isSame = ({from, to, versions}: Step): boolean => !versions.changes && from?.origin.source === to.origin.source
  return steps.every(isSame) ? steps : undefined
}

function noticeOfOthers({own: {root, label, starter}}: FetchedTemplate): Notice[] {
  const message = `${label} is a copy that holds several templates, and only its first is taken. Give the others with --add.`
  return !starter && isFolder(path.join(root, ADDED_FOLDER)) ? [{message}] : []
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
    throw new InputError(`${empty.label} generates no file. ${IF_PLAIN} To go on without its files, add --switch.`)
  }
}

/** `extends` counts only as a list. A lone source there is more likely a slip than a key of the author's own. */
function noticeOfLoneParent({layers}: FetchedTemplate): Notice[] {
  return layers.flatMap(({layer: {config}}) => {
    const parent = config.data.extends
    const isSource =
      typeof parent === 'string' &&
      (/^(?:\.\.?\/|npm:)/.test(parent) || isGitUrl(parent) || bundledTemplates().has(parent))
    return isSource ? {message: `${config.file}: extends is not a list, so it is ignored. Write it in brackets.`} : []
  })
}
