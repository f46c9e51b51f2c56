import {contentHash, isExecutable} from '../../common/entry'
import {shellWord} from '../../common/names'
import {isWithin} from '../../common/paths'
import type {LayerVersions, Notice} from '../../common/report'
import type {Lock} from '../../lock/lock'
import {describeVersion, type TemplateRecord} from '../../lock/origin'
import {copyOf, type Template, titleOf} from '../../template/template'
import type {FetchedLayer, FetchedTemplate} from '../fetch-template'
import {earlierSelfOf, type InstalledLayer, isReleased} from './origins'
import {versionIn} from './releases'

/** One layer as the code base has it, and as its source gives it now. */
export interface Step {
  from?: InstalledLayer
  to: FetchedLayer
  versions: LayerVersions
  isDown: boolean
  /** The config has another name. */
  isExchanged: boolean
}

/** What a code base has of one of its templates. */
export interface Installed {
  folder: string
  /** Absent if it cannot be read. */
  template?: Template
  record: TemplateRecord
  hashes: Lock['templateFiles']
}

/** Compares each layer that was fetched with the code base's. No code of a template runs. */
export async function compareVersions(fetched: FetchedTemplate, installed: Installed): Promise<Step[]> {
  const steps: Step[] = []
  for (const to of fetched.layers) {
    const from = earlierSelfOf(to, installed.template, installed.record)
    const changes = !from || (isOtherVersion(from, to) ?? differs(to, fetched, installed))
    const isExchanged = from !== undefined && from.layer.config.data.name !== to.layer.config.data.name
    const isDown = changes && from !== undefined && !isExchanged && (await goesDown(from, to))
    const [wanted, newer] = [describeVersion(to.origin), await to.history?.findNewer()]
    const isBehind = changes || (newer !== undefined && !to.history?.isBranch)
    const commit = isBehind ? from?.origin.commit : undefined
    const versions = {
      name: titleOf(to.layer),
      isParent: to !== fetched.own,
      ...(installed.folder !== '' && {isAdded: true}),
      source: to.origin.source,
      // The same files are the same version, where an earlier release recorded none.
      current: changes || from?.origin.commit ? from && describeVersion(from.origin) : wanted,
      wanted,
      latest: newer ?? wanted,
      changes,
      isBehind,
      ...(commit && (await to.history?.distanceFrom?.(commit))),
    }
    steps.push({from, to, versions, isDown, isExchanged})
  }
  return steps
}

/** Nothing where only the files can tell. A commit to another folder of a repository is no new version. */
function isOtherVersion(
  {origin: old}: InstalledLayer,
  {origin, history, dir, home, isUnrun}: FetchedLayer,
): boolean | undefined {
  if (isUnrun) return old.version !== origin.version || old.source !== origin.source
  if (history && !history.isBranch && isReleased(old) && isReleased(origin) && old.version !== origin.version) {
    return true
  }
  return old.commit && origin.commit && dir === home?.dir ? old.commit !== origin.commit : undefined
}

/** The lock's hashes count, so that an edit made in the copy is not taken for a new version. */
function differs({layer}: FetchedLayer, fetched: FetchedTemplate, {template, record, hashes}: Installed): boolean {
  if (!template) return true
  const [copy, coming] = [copyOf(template), copyOf(fetched.template)]
  const folders = [...fetched.layers.map((other) => other.layer), ...(record.layers ?? [])]
    .map(({folder}) => folder)
    .sort((a, b) => b.length - a.length)
  const isOwn = (file: string): boolean => (folders.find((folder) => isWithin(file, folder)) ?? '') === layer.folder
  return [...new Set([...hashes.keys(), ...coming.keys()])].filter(isOwn).some((file) => {
    const [before, after] = [copy.get(file), coming.get(file)]
    const hasOtherMode = process.platform !== 'win32' && before && after && isExecutable(before) !== isExecutable(after)
    return hashes.get(file)?.hash !== (after && contentHash(after)) || hasOtherMode
  })
}

async function goesDown({origin: old}: InstalledLayer, {origin, history}: FetchedLayer): Promise<boolean> {
  const [from, to] = [versionIn(old.version), versionIn(origin.version)]
  const order = from && to && isReleased(old) === isReleased(origin) ? to.compare(from) : 0
  if (order !== 0) return order < 0
  return old.commit !== undefined && (await history?.isBefore?.(old.commit)) === true
}

export function noticesOfSteps(steps: readonly Step[]): Notice[] {
  return steps.flatMap(({from, versions, isDown, isExchanged}) => {
    const {name, isParent, isAdded, current, wanted, latest} = versions
    const subject = `${isParent ? 'layer' : 'template'} ${name}`
    const was = from?.layer.config.data.name ?? 'with no name'
    const moves = `The ${subject} goes ${isDown ? 'down ' : ''}from ${current} to ${wanted}.`
    const command = `ns upgrade ${isAdded ? `--layer ${shellWord(name)} ` : ''}--to latest`
    const remedy = isParent ? "The template's extends does not allow it." : `To move to it, run ${command}.`
    return [
      isExchanged && `The template ${was} is replaced by one of another name: ${[name, wanted].join(' ').trim()}.`,
      !isExchanged && current !== undefined && wanted !== undefined && current !== wanted && moves,
      latest !== wanted && `The ${subject} has a newer version than ${wanted}: ${latest}. ${remedy}`,
    ].flatMap((message) => (message ? {message} : []))
  })
}
