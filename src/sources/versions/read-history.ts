import {relativeWithin} from '../../disk/native-paths'
import {entriesBetween, findChangelog} from './changelog'
import type {Step} from './compare-versions'
import {isReleased} from './origins'
import {versionIn} from './releases'

/** What happened to one layer between two versions: its changelog's entries, or else the subjects of its commits. */
export interface LayerHistory {
  name: string
  from?: string
  to?: string
  isDown: boolean
  changelog?: string
  subjects: string[]
}

export async function readHistory(steps: readonly Step[]): Promise<LayerHistory[]> {
  const histories: LayerHistory[] = []
  for (const {from, to, versions, isDown, isExchanged} of steps) {
    if (!from || isExchanged || versions.current === versions.wanted) continue
    const [older, newer] = [versionIn(from.origin.version), versionIn(to.origin.version)]
    const isComparable = older && newer && isReleased(from.origin) === isReleased(to.origin)
    const text = isComparable && findChangelog([to.root, to.dir])
    const changelog = (text && entriesBetween(text, older, newer)) || undefined
    // Its parents in the same repository have no version of their own.
    const folders = steps.flatMap(({to: {dir, home}}) =>
      home && home === to.home ? (relativeWithin(home.dir, dir) ?? []) : [],
    )
    const {commit} = from.origin
    const since = commit ?? (isReleased(from.origin) ? from.origin.version : undefined)
    const subjects =
      changelog || !since ? [] : await to.history?.subjectsFrom?.(since, folders.includes('') ? [] : folders)
    if (changelog || subjects?.length) {
      const {name, current, wanted} = versions
      histories.push({name, from: current, to: wanted, isDown, changelog, subjects: subjects ?? []})
    }
  }
  return histories
}
