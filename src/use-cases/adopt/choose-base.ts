import {groupBy} from '../../common/data'
import type {Adoption} from '../../common/report'
import type {Revision} from '../../sources/git/read-log'
import type {Comparison} from './likeness'
import {isAlike, scoreOf} from './likeness'

/** The version that a project started from. */
export interface Base {
  ref: string
  /** In milliseconds. NaN where the source does not tell. */
  time: number
  foundBy: NonNullable<Adoption['foundBy']>
  /** Of the version's files: how many there are, and how many the project had unchanged, or with half their words. */
  files?: Pick<Match, 'alike' | 'all' | 'same'>
}

interface Match {
  index: number
  revision: Revision
  score: number
  shared: number
  all: number
  alike: number
  same: number
}

/** With fewer of a version's files, a project's likeness to it is chance: a licence, say. */
const LEAST_SHARE_ALIKE = 0.2

export function isRecognised({alike, all}: Pick<Match, 'alike' | 'all'>): boolean {
  return alike > 0 && alike >= LEAST_SHARE_ALIKE * all
}

/**
 * `first` are the project's first commits. Today's files come last, since people copy later changes by hand, and all
 * changes before the base are skipped for good.
 */
export function chooseBase(revisions: readonly Revision[], first: readonly Comparison[], today: Comparison): Base {
  const matches = first.map((comparison) => bestAtStart(matchAll(revisions, comparison), comparison.snapshot.time))
  const most = Math.max(...matches.map(({alike}) => alike))
  // The earliest commit that has the starter in it is the least likely to have anything later.
  const matched = matches.find((match) => isRecognised(match) && 2 * match.alike > most)
  if (matched) return baseOf(matched, 'first-commits')
  const now = matchAll(revisions, today)
  const started = first[0]?.snapshot.time
  const dated = started === undefined ? undefined : (now.findLast(({revision}) => revision.time <= started) ?? now[0])
  return dated ? baseOf(dated, 'date') : baseOf(oldestFitting(now, today), 'todays-files')
}

function baseOf({revision: {ref, time}, all, alike, same}: Match, foundBy: Base['foundBy']): Base {
  return {ref, time, foundBy, files: {all, alike, same}}
}

/** Only the files that a revision changes are looked at, so thousands of commits cost little. */
function matchAll(revisions: readonly Revision[], comparison: Comparison): Match[] {
  const files = new Map<string, string | undefined>()
  const sums = {score: 0, shared: 0, all: 0, alike: 0, same: 0}
  const count = (path: string, sign: number): void => {
    const id = files.get(path)
    if (id === undefined) return
    const likeness = comparison.likenessOf(path, id)
    sums.score += sign * scoreOf(likeness)
    sums.shared += isAlike(likeness) ? sign * (likeness?.shared ?? 0) : 0
    sums.all += sign
    sums.alike += sign * Number(isAlike(likeness))
    sums.same += sign * Number(likeness?.isSame === true)
  }
  return revisions.map((revision, index) => {
    for (const [path, id] of revision.changes) {
      count(path, -1)
      files.set(path, id)
      count(path, 1)
    }
    return {index, revision, ...sums}
  })
}

/**
 * The newest version on the day of the commit, unless the files speak for another. That the project lacks a few lines
 * does so only in a copy that is mostly unchanged. A later version needs whole files, though a rebase does change dates.
 */
function bestAtStart(matches: readonly Match[], time: number): Match {
  const dated = matches.findLast(({revision}) => revision.time <= time)
  if (!dated) return oldestBest(matches)
  const isPlainlyBetter = ({index, score, same, shared, all}: Match): boolean =>
    score > dated.score && (same > dated.same || (index < dated.index && (shared > dated.shared || 2 * same >= all)))
  const rivals = matches.filter(isPlainlyBetter)
  const distance = ({index}: Match): number => Math.abs(index - dated.index)
  return rivals.sort((a, b) => b.score - a.score || distance(a) - distance(b))[0] ?? dated
}

/** In doubt the older: an upgrade then brings a change again, where the newer would leave it out for good. */
function oldestBest(matches: readonly Match[]): Match {
  const isTwin = (one: Match, next: Match): boolean => next.index === one.index + 1 && next.revision.changes.size === 0
  return matches.reduce((one, other) => (other.score > one.score || isTwin(one, other) ? other : one))
}

/** Goes back from the best match for as long as a file of the project is plainly from an earlier version. */
function oldestFitting(matches: readonly Match[], today: Comparison): Match {
  const best = oldestBest(matches)
  const versions = matches
    .slice(0, best.index + 1)
    .flatMap(({revision, index}) => [...revision.changes].map(([path, id]) => ({path, id, index})))
  const outlived = [...groupBy(versions, ({path}) => path)].flatMap(([path, history]) => {
    const likenesses = history.map(({id}) => (id === undefined ? undefined : today.likenessOf(path, id)))
    const last = likenesses.at(-1)
    const at = likenesses.reduce(
      (one, likeness, index) => (scoreOf(likeness) >= scoreOf(likenesses[one]) ? index : one),
      0,
    )
    const nearest = likenesses[at]
    const isEarlier = nearest && isAlike(nearest) && (nearest.isSame || nearest.shared > (last?.shared ?? 0) + 1)
    return isEarlier ? (history[at + 1]?.index ?? []) : []
  })
  return outlived.length === 0 ? best : oldestFitting(matches.slice(0, Math.min(...outlived)), today)
}
