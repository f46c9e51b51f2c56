import minVersion from 'semver/ranges/min-version'
import {type Data, entriesOf, valueAt} from '../common/data'
import type {Lock} from '../lock/lock'
import {covers, isHigher, isRange, overrules} from '../merge/package/dependencies'
import {pathOfKey} from '../merge/package/package-keys'
import {type ListEntry, rangesOf, withListsSettled} from './listed-dependencies'

/**
 * Earlier releases installed the lists, and recorded among setup's keys the ranges that npm wrote. Each of those
 * becomes an entry with npm's range as its answer, so that the project's range is not lowered to the written one.
 * `had` are the entries of the code base's copy.
 */
export function migrateLists(lock: Lock, entries: {had: ListEntry[]; next: ListEntry[]}, packageJson: Data): Lock {
  const {template} = lock.packageKeys
  const [setup, listed, resolved] = [
    new Map(lock.packageKeys.setup),
    new Map(lock.packageKeys.listed),
    new Map(lock.packageKeys.resolved),
  ]
  for (const [key, written] of rangesOf([...entries.had, ...entries.next])) {
    const range = setup.get(key)
    if (range === undefined || listed.has(key)) continue
    // After an upgrade with --noSetup, the copy lists what was never installed.
    const isAnswer = !isRange(written) || !isRange(range) || covers(written, minVersion(range)?.version)
    listed.set(key, isAnswer ? written : range)
    if (!template.has(key) || isHigher(range, template.get(key))) {
      resolved.set(key, {asked: template.get(key) ?? listed.get(key), range})
    }
    setup.delete(key)
  }

  const {skippedSetup} = lock.template
  const adopted = entriesOf(skippedSetup?.installs).map(
    ([key, range]) => [key, range === '*' ? 'latest' : range] as const,
  )
  // What geenee installed is in no lock.
  const present = rangesOf(entries.had).filter(([key, range]) => {
    const mine = valueAt(packageJson, pathOfKey(key))
    return mine !== undefined && !template.has(key) && !overrules(range, mine)
  })
  return {
    ...lock,
    template: {...lock.template, skippedSetup: skippedSetup && {...skippedSetup, installs: {}}},
    packageKeys: withListsSettled({template, setup, listed, resolved}, [...present, ...adopted]),
  }
}
