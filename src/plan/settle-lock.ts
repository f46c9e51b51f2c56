import {isDeepStrictEqual} from 'node:util'
import {type DiskView, entryOf} from '../codebase/disk-view'
import {groupBy, valueAt} from '../common/data'
import {contentHash} from '../common/entry'
import {PACKAGE_FILE, TEMPLATE_COPY} from '../common/paths'
import type {Lock, LockedFile} from '../lock/lock'
import {peekJsonObject} from '../merge/data/json-text'
import {pathOfKey} from '../merge/package/package-keys'
import {compareToLocked} from './merge-file'

/** Makes one lock of the two sides of a git conflict, taking for each record the side that fits what is on disk. */
export function settleLock(ours: Lock, theirs: Lock, disk: DiskView): Lock {
  const hashAt = (path: string): string | undefined => {
    const entry = entryOf(disk(path))
    return entry && contentHash(entry)
  }
  const packageJson = peekJsonObject(entryOf(disk(PACKAGE_FILE))?.bytes)
  const valueOf = (key: string): unknown => valueAt(packageJson, pathOfKey(key))
  return {
    version: Math.max(ours.version, theirs.version),
    unknown: ours.unknown,
    category: ours.category ?? theirs.category,
    source: ours.source ?? theirs.source,
    files: settleFiles(ours, theirs, disk),
    templateFiles: settle(ours.templateFiles, theirs.templateFiles, (file) => hashAt(`${TEMPLATE_COPY}/${file}`)),
    setupFiles: settle(ours.setupFiles, theirs.setupFiles, hashAt),
    packageKeys: {
      template: settle(ours.packageKeys.template, theirs.packageKeys.template, valueOf),
      setup: settle(ours.packageKeys.setup, theirs.packageKeys.setup, valueOf),
    },
  }
}

function settle<T>(
  ours: ReadonlyMap<string, T>,
  theirs: ReadonlyMap<string, T>,
  actual: (key: string) => unknown,
): Map<string, T> {
  const settled = new Map<string, T>()
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const sides = [ours.get(key), theirs.get(key)]
    const fitting = isDeepStrictEqual(sides[0], sides[1])
      ? 0
      : sides.findIndex((value) => isDeepStrictEqual(value, actual(key)))
    const value = fitting < 0 ? (sides[0] ?? sides[1]) : sides[fitting]
    if (value !== undefined) settled.set(key, value)
  }
  return settled
}

function settleFiles(ours: Lock, theirs: Lock, disk: DiskView): LockedFile[] {
  return [...groupBy([...ours.files, ...theirs.files], ({path}) => path)].flatMap(([path, [first, second]]) => {
    if (!first || isDeepStrictEqual(first, second)) return first ?? []
    const mine = entryOf(disk(path))
    if (!second) return mine || first.once ? first : []
    return mine && compareToLocked(second, mine, theirs).distance < compareToLocked(first, mine, ours).distance
      ? second
      : first
  })
}
