import {groupBy} from '../../common/data'
import type {LockedFile} from '../../lock/lock'
import {pendingRenames} from '../../merge/regions/apply-renames'
import {type GeneratedFile, idWithoutUnit} from '../../render/generated-file'

export interface Matching {
  oldOf: Map<GeneratedFile, LockedFile>
  /** Locked files that are no longer generated. */
  dropped: LockedFile[]
}

type KeyOf = (file: {id: string; path: string}) => string | undefined

/** Finds each generated file's earlier self: by what generated it, or failing that by a rename or by its path. */
export function matchFiles(
  generated: readonly GeneratedFile[],
  locked: readonly LockedFile[],
  renames: ReadonlyMap<string, string>,
): Matching {
  const oldOf = new Map<GeneratedFile, LockedFile>()
  const byPath = new Map(locked.map((old) => [old.path, old]))
  const unmatched = new Set(locked)
  const pair = (file: GeneratedFile, old: LockedFile): void => {
    oldOf.set(file, old)
    unmatched.delete(old)
  }
  /** Pairs those left whose key is unique on both sides. */
  const pairBy = (keyOf: KeyOf, oldKeyOf: KeyOf = keyOf): void => {
    if (unmatched.size === 0) return
    const olds = groupBy(unmatched, (old) => oldKeyOf(old) ?? '')
    const files = groupBy(
      generated.filter((file) => !oldOf.has(file)),
      (file) => keyOf(file) ?? '',
    )
    for (const [key, [file, rival]] of files) {
      const [old, oldRival] = olds.get(key) ?? []
      if (key !== '' && file && old && !rival && !oldRival) pair(file, old)
    }
  }

  const pending =
    renames.size === 0
      ? renames
      : pendingRenames(renames, new Set(byPath.keys()), new Set(generated.map(({path}) => path)))
  if (pending.size > 0) {
    pairBy(
      ({path}) => path,
      ({path}) => pending.get(path),
    )
  }
  for (const file of generated) {
    const old = byPath.get(file.path)
    if (old?.id === file.id && unmatched.has(old) && !oldOf.has(file)) pair(file, old)
  }
  pairBy(({id}) => id)
  pairBy(({path}) => path)
  pairBy(({id}) => idWithoutUnit(id))
  return {oldOf, dropped: [...unmatched]}
}
