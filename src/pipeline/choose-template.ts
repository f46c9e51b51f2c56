import {InputError} from '../common/errors'
import type {LayerVersions, Notice} from '../common/report'
import type {FetchedLayer, FetchedTemplate} from '../sources/fetch-template'
import {findTemplate} from '../sources/find-template'
import {folderNameOf} from '../sources/folder-name'
import {type LayerHistory, readHistory} from '../sources/versions/read-history'
import {folderOfAdded, joinMembers} from '../template/layers/members'
import {type Member, memberOfFile, type Template} from '../template/template'
import {compareFetched, type Fetch, fetchFor, fetchMember} from './choosing/fetch-member'
import {requestedSources} from './choosing/requested-sources'
import type {LockedCodeBase} from './open/baseline'
import {guardCopy, noticeOfIdleParents} from './open/guard-copy'
import {installedMemberOf, localSourceOf} from './open/recorded-source'
import type {RunRequest} from './request'

export type ChosenMember = Fetch & Member

/** The template that a run applies: the code base's first, with the added ones laid over it. */
export interface ChosenTemplate {
  template: Template
  members: readonly ChosenMember[]
  /** The same, if the copy is to change. */
  newCopy?: readonly ChosenMember[]
  /** A template was fetched or removed. Only such a run asks questions and has a setup. */
  isGiven: boolean
  versions?: LayerVersions[]
  history?: LayerHistory[]
  notices: Notice[]
}

/** Takes the copy, and fetches what `-t`, `--upgrade` or `--add` names. */
export async function chooseTemplate(codeBase: LockedCodeBase, request: RunRequest): Promise<ChosenTemplate> {
  const {options} = request
  const {staying, notices} = requestedSources(codeBase, options)
  const fetches = new Map<string, Fetch>()
  for (const requested of staying) fetches.set(requested.folder, await fetchMember(codeBase, requested, request))
  for (const given of options.add ?? []) {
    const added = await fetchAdded(codeBase, given, fetches, request)
    fetches.set(added.folder, added)
  }

  const isKept = (file: string): boolean => fetches.has(memberOfFile(file)) && !fetches.get(memberOfFile(file))?.newCopy
  const changesCopy = staying.length < codeBase.members.size || [...fetches.values()].some(({newCopy}) => newCopy)
  await guardCopy(codeBase, options.force && changesCopy ? isKept : undefined)
  const members = [...fetches.values()].map((fetch) => ({
    ...fetch,
    template: (fetch.fetched?.template ?? codeBase.members.get(fetch.folder)?.()) as Template,
  }))
  const isGiven = changesCopy || members.some(({fetched}) => fetched)
  const steps = members.flatMap((member) => member.steps ?? [])
  return {
    template: isGiven ? joinMembers(members) : codeBase.installed(),
    members,
    newCopy: changesCopy ? members : undefined,
    isGiven,
    versions: steps.length > 0 ? steps.map(({versions}) => versions) : undefined,
    history: options.summary === undefined ? undefined : await readHistory(steps),
    notices: [
      ...notices,
      ...(fetches.get('')?.newCopy ? [] : noticeOfIdleParents(codeBase, (members[0] as Member).template)),
      ...members.flatMap((member) => member.notices ?? []),
    ],
  }
}

/** A template that has the name of an added one takes its place, which is how that gets another source. */
async function fetchAdded(
  codeBase: LockedCodeBase,
  given: string,
  others: ReadonlyMap<string, Fetch>,
  request: RunRequest,
): Promise<Fetch> {
  const source = findTemplate(given)
  const fetched = await fetchFor(codeBase, source, request)
  const first = others.get('')?.fetched
  const ofFirst = first
    ? sourceOf(first)
    : (installedMemberOf(codeBase, '').record.source ?? localSourceOf(codeBase.dir, ''))
  if (ofFirst !== undefined && ofFirst === sourceOf(fetched)) {
    throw new InputError(`--add: ${fetched.own.label} is the code base's first template already.`)
  }
  const name = folderNameOf(fetched.own.layer, fetched.own, true)
  const folder = folderOfAdded(name)
  if (others.get(folder)?.fetched) {
    throw new InputError(
      `--add: this run has two templates named "${name}". Give one of them another name in its config.yml.`,
    )
  }
  const fetch = await compareFetched(codeBase, {folder, source, fetched}, request)
  const message = `The code base has an added template named "${name}" already, and this one takes its place.`
  return others.has(folder) ? {...fetch, notices: [{message}, ...(fetch.notices ?? [])]} : fetch
}

function sourceOf({own}: FetchedTemplate): string | undefined {
  return own.origin.source ?? own.localSource
}

/** The layers that a run puts into the copy. */
export function newLayersOf(newCopy: ChosenTemplate['newCopy']): FetchedLayer[] {
  return newCopy?.flatMap((member) => member.newCopy?.layers ?? []) ?? []
}

/** Whether a file of the copy belongs to a template that the run leaves as it is. */
export function staysInCopy(file: string, newCopy: ChosenTemplate['newCopy']): boolean {
  return !newCopy || newCopy.some((member) => member.folder === memberOfFile(file) && !member.newCopy)
}
