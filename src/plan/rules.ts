import path from 'node:path'
import type {Settings} from '../codebase/settings-schema'
import {entriesOf} from '../common/data'
import {matchPaths, META, type PathTest} from '../common/paths'
import type {ConflictStyle} from '../merge/conflicts'
import type {Config} from '../template/config-schema'

/** What the config, ns.yml and the flags say about paths. */
export interface Rules {
  /** On the `ignore` of ns.yml: never written or reported. */
  isIgnored: PathTest
  /** The user's once written. */
  isWriteOnce: PathTest
  allowsEdits: PathTest
  isForced: PathTest
  fileRenames: ReadonlyMap<string, string>
  regionRenames: ReadonlyMap<string, string>
  conflicts: ConflictMode
  conflictStyle: ConflictStyle
}

export type ConflictMode = 'ask' | 'markers' | 'stop'

/** The ways past a stop. */
export interface Overrides {
  force?: boolean
  only?: readonly string[]
  conflicts?: ConflictMode
  conflictStyle?: ConflictStyle
}

export function rulesOf(config: Config, settings: Settings, overrides: Overrides = {}): Rules {
  const {force, only, conflicts = 'stop', conflictStyle = 'merge'} = overrides
  const match = (patterns: readonly (number | string)[] | null | undefined): PathTest =>
    matchPaths((patterns ?? []).map(String))
  const plain = (file: string): string => path.posix.normalize(file)
  return {
    isIgnored: match(settings.ignore),
    isWriteOnce: match([META, config.dirs?.custom ?? '', ...(config.ignore ?? [])]),
    allowsEdits: match(settings.allowEdits),
    isForced: force && only?.length ? match(only) : () => force ?? false,
    fileRenames: new Map(entriesOf(config.renames?.files).map(([from, to]) => [plain(from), plain(to)])),
    regionRenames: new Map(entriesOf(config.renames?.regions)),
    conflicts,
    conflictStyle,
  }
}
