import {isDeepStrictEqual} from 'node:util'
import {type DiskView, entryOf} from '../../codebase/disk-view'
import {groupBy, valueAt} from '../../common/data'
import type {Entry, Tree} from '../../common/entry'
import {PACKAGE_FILE} from '../../common/paths'
import {EMPTY_LOCK, isSetupFile, type Lock, type LockedFile} from '../../lock/lock'
import {hashOfCopy, hashTemplate, linesOfRecord} from '../../lock/template-hashes'
import {peekJsonObject} from '../../merge/data/json-text'
import {pathOfKey} from '../../merge/package/package-keys'
import {offered} from '../../merge/package/package-offer'
import {memberFoldersOf} from '../../template/layers/members'
import {memberOfFile} from '../../template/template'
import {compareToLocked} from '../files/merge-file'

/** Makes one lock of those that a git merge left, taking for each record the one that fits what is on disk. */
export function settleLock(locks: readonly Lock[], disk: DiskView, templateFiles: Tree): Lock {
  const packageJson = peekJsonObject(entryOf(disk(PACKAGE_FILE))?.bytes)
  const hasValue = (key: string, value: unknown): boolean =>
    isDeepStrictEqual(valueAt(packageJson, pathOfKey(key)), value)
  const settle = <T>(
    mapOf: (lock: Lock) => ReadonlyMap<string, T>,
    fits: (key: string, value: T) => boolean,
  ): Map<string, T> => settleMaps(locks.map(mapOf), fits)
  return {
    version: Math.max(...locks.map(({version}) => version)),
    unknown: locks[0]?.unknown,
    template: settleRecord(locks, templateFiles),
    ...settleFiles(locks, disk),
    templateFiles: settleCopy(locks, templateFiles),
    setupFiles: settle(
      (lock) => lock.setupFiles,
      (path, record) => isSetupFile(record, entryOf(disk(path))),
    ),
    packageKeys: {
      template: settle((lock) => lock.packageKeys.template, hasValue),
      setup: settle((lock) => lock.packageKeys.setup, hasValue),
      listed: settle(
        (lock) => lock.packageKeys.listed,
        (key, value) =>
          locks.some(
            ({packageKeys}) => packageKeys.listed.get(key) === value && hasValue(key, offered(packageKeys, key)),
          ),
      ),
      resolved: settle(
        (lock) => lock.packageKeys.resolved,
        (key, answer) => hasValue(key, valueAt(answer, ['range'])),
      ),
    },
  }
}

/** What either branch took from its template is no edit, whichever side the merge took and however git joined them. */
function settleCopy(locks: readonly Lock[], copy: Tree): Lock['templateFiles'] {
  const present = hashTemplate(copy)
  if (locks.some(({template}) => template.copy === hashOfCopy(present))) return present
  const settled = settleMaps(
    locks.map((lock) => lock.templateFiles),
    (file, {hash}) => hash === present.get(file)?.hash,
  )
  for (const [file, hashes] of present) {
    const sides = locks.flatMap(({templateFiles}) => templateFiles.get(file) ?? [])
    const known = new Set(sides.flatMap((side) => linesOfRecord(side) ?? []))
    const isJoined =
      new Set(sides.map(({hash}) => hash)).size > 1 && linesOfRecord(hashes)?.every((line) => known.has(line))
    if (isJoined) settled.set(file, hashes)
  }
  return settled
}

/** For each of the code base's templates, the record of the branch whose version the copy has. */
function settleRecord(locks: readonly Lock[], copy: Tree): Lock['template'] {
  const present = hashTemplate(copy)
  const closestFirst = (folder: string): Lock['template'][] => {
    const own = [...present].filter(([file]) => memberOfFile(file) === folder)
    const misfitsOf = ({template, templateFiles}: Lock): number =>
      template.copy === hashOfCopy(present)
        ? -1
        : own.filter(([file, {hash}]) => templateFiles.get(file)?.hash !== hash).length
    return locks.toSorted((a, b) => misfitsOf(a) - misfitsOf(b)).map(({template}) => template)
  }
  const ofAdded = <T extends {folder: string}>(
    listOf: (record: Lock['template']) => readonly T[] | undefined,
  ): T[] | undefined => {
    const found = memberFoldersOf(copy, []).flatMap(
      (folder) =>
        closestFirst(folder)
          .flatMap((record) => listOf(record) ?? [])
          .find((one) => one.folder === folder) ?? [],
    )
    return found.length > 0 ? found : undefined
  }
  const records = closestFirst('')
  return {
    ...records[0],
    category: records.find(({category}) => category !== undefined)?.category,
    source: records.find(({source}) => source !== undefined)?.source,
    added: ofAdded(({added}) => added),
    setupShares: ofAdded(({setupShares}) => setupShares),
    earlier: records.find(({earlier}) => earlier)?.earlier,
    untrusted: records.find(({untrusted}) => untrusted)?.untrusted,
  }
}

function settleMaps<T>(maps: ReadonlyMap<string, T>[], fits: (key: string, value: T) => boolean): Map<string, T> {
  const settled = new Map<string, T>()
  for (const key of new Set(maps.flatMap((map) => [...map.keys()]))) {
    const sides = maps.flatMap((map) => (map.has(key) ? [map.get(key) as T] : []))
    const isAgreed = sides.length === maps.length && sides.every((value) => isDeepStrictEqual(value, sides[0]))
    const fitting = isAgreed ? 0 : sides.findIndex((value) => fits(key, value))
    // A record that one branch dropped, and that does not fit, is gone.
    if (fitting >= 0 || sides.length === maps.length) settled.set(key, sides[Math.max(fitting, 0)] as T)
  }
  return settled
}

function settleFiles(locks: readonly Lock[], disk: DiskView): Pick<Lock, 'files' | 'rivals'> {
  const rivals = new Map<string, LockedFile[]>()
  const byPath = groupBy(
    locks.flatMap((lock) => lock.files),
    ({path}) => path,
  )
  const files = [...byPath].flatMap(([path, records]) => {
    const first = records[0] as LockedFile
    const isAgreed = records.every((record) => isDeepStrictEqual(record, first))
    if (isAgreed && records.length === locks.length) return first
    const mine = entryOf(disk(path))
    // The other branch may have the file under a new name.
    if (!mine) rivals.set(path, records)
    if (isAgreed || !mine) return mine || first.once || !isAgreed ? first : []
    const [nearest = first, ...others] = nearestFirst(records, mine)
    rivals.set(path, others)
    return nearest
  })
  return {files, rivals}
}

export function nearestFirst(records: readonly LockedFile[], mine: Entry): LockedFile[] {
  return records
    .map((record) => ({record, distance: compareToLocked(record, mine, EMPTY_LOCK).distance}))
    .sort((a, b) => a.distance - b.distance || 0)
    .map(({record}) => record)
}
