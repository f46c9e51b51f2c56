import {groupBy} from '../../common/data'
import {renamesOfFiles} from '../../common/renames'
import {pendingRenames} from '../../merge/regions/apply-renames'
import {type GeneratedFile, idOf, idWithoutUnit} from '../../render/generated-file'
import {pairRenamed} from './pair-renamed'

export interface Matching<Old> {
  oldOf: Map<GeneratedFile, Old>
  /** Old files that are no longer generated. */
  dropped: Old[]
}

type Known = Pick<GeneratedFile, 'formerIds' | 'id' | 'path'>
type KeyOf = (file: Known) => string | undefined

/** Finds each generated file's earlier self: by what generated it, or failing that by a rename or by its path. */
export function matchFiles<Old extends Known>(
  generated: readonly GeneratedFile[],
  locked: readonly Old[],
  renames: ReadonlyMap<string, string>,
): Matching<Old> {
  const oldOf = new Map<GeneratedFile, Old>()
  const byPath = new Map(locked.map((old) => [old.path, old]))
  const unmatched = new Set(locked)
  const pair = (file: GeneratedFile, old: Old): void => {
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

  const pairMoved = (keyOf: (file: Known) => string, pairs: ReadonlyMap<string, string>): void => {
    if (pairs.size === 0) return
    const pending = pendingFileRenames(pairs, locked.map(keyOf), generated.map(keyOf))
    if (pending.size > 0) pairBy(keyOf, (old) => pending.get(keyOf(old)))
  }

  pairMoved(({path}) => path, renames)
  // Where answers give a file its path, the author can only name it as it lies under `standard/`.
  pairMoved(({id}) => id, new Map([...renames].map(([from, to]) => [idOf('standard', from), idOf('standard', to)])))
  for (const [file, old] of pairRenamed(generated, unmatched)) if (!oldOf.has(file)) pair(file, old)
  for (const file of generated) {
    const old = byPath.get(file.path)
    if (old?.id === file.id && unmatched.has(old) && !oldOf.has(file)) pair(file, old)
  }
  pairBy(({id}) => id)
  pairBy(({path}) => path)
  pairBy(({id}) => idWithoutUnit(id))
  // Renamed, where the lock has both names, or where the type went to another unit as well.
  const most = generated.reduce((count, {formerIds}) => Math.max(count, formerIds?.length ?? 0), 0)
  for (const keyOf of [(id: string) => id, idWithoutUnit]) {
    for (let index = 0; index < most; index++) {
      pairBy(
        ({formerIds}) => keyOf(formerIds?.[index] ?? ''),
        ({id}) => keyOf(id),
      )
    }
  }
  return {oldOf, dropped: [...unmatched]}
}

/** The renames, of files or of their folders, that are still to be carried out. */
export function pendingFileRenames(
  renames: ReadonlyMap<string, string>,
  old: readonly string[],
  next: readonly string[],
): Map<string, string> {
  return pendingRenames(renamesOfFiles(old, renames), new Set(old), new Set(next))
}
