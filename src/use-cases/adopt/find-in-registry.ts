import {InputError} from '../../common/errors'
import type {FetchedRoot} from '../../sources/fetch-source'
import type {GeneratorSource, PackageSource, Plainness} from '../../sources/find-template'
import {allowedVersions, listPublished} from '../../sources/registry'
import {type Release, releasesIn} from '../../sources/versions/releases'
import {readProjectHistory} from './project-history'
import {type Answered, type Search, startAt} from './search'
import {tryReleases} from './try-releases'

/** Each is fetched, and a generator's is run. */
const MOST_PACKAGES_TRIED = 8

export async function findInRegistry(
  source: (GeneratorSource | PackageSource) & Plainness,
  newest: FetchedRoot,
  search: Search,
): Promise<Answered> {
  const {name, allowed} = await allowedVersions(source.spec, newest.label, search)
  const {releases, timeOf} = await listPublished(name, search)
  const {from} = search.options
  if (from !== undefined) {
    const given = (await allowedVersions(`${name}@${from}`, newest.label, search)).allowed.at(-1) as Release
    return startAt({ref: given.name, time: timeOf(given), foundBy: 'given'}, source, search)
  }
  const history = await readProjectHistory(search.codeDir)
  // A project may be older than all that the range allows.
  const reachable = releasesIn(`<=${allowed.at(-1)?.name}`, releases)
  const dated = history && (reachable.findLast((release) => timeOf(release) <= history.first[0].time) ?? reachable[0])
  if (dated && !Number.isNaN(timeOf(dated))) {
    return startAt({ref: dated.name, time: timeOf(dated), foundBy: 'date'}, source, search)
  }
  if (allowed.length > MOST_PACKAGES_TRIED) {
    const why = history
      ? 'The registry does not say when its versions came out'
      : 'The project has no git history, or only a shallow one'
    throw new InputError(`${why}, so ns cannot tell which version of ${name} made it. Name that with --from VERSION.`)
  }
  const candidates = allowed.map((release) => ({ref: release.name, time: timeOf(release)}))
  return tryReleases({candidates, sourceFor: () => source}, search)
}
