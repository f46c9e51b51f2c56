import {laterSetting} from '../codebase/later-settings'
import type {Settings} from '../codebase/settings-schema'
import {entriesOf} from '../common/data'
import {matchPaths, META, type PathTest} from '../common/paths'
import type {FindingKind} from '../common/report'
import type {Config} from '../template/config-schema'
import {fileRenamesOf} from '../template/read-config'

/** What the config, ns.yml and the flags say about paths. */
export interface Rules {
  /** On the `ignore` of ns.yml: never written or reported. */
  isIgnored: PathTest
  /** The user's once written. */
  isWriteOnce: PathTest
  allowsEdits: PathTest
  allows: (kind: FindingKind | 'rewritten') => boolean
  isForced: PathTest
  fileRenames: ReadonlyMap<string, string>
  regionRenames: ReadonlyMap<string, string>
  conflicts: ConflictMode
}

export type ConflictMode = 'ask' | 'markers' | 'stop'

/** The ways past a stop. */
export interface Overrides {
  force?: boolean
  only?: readonly string[]
  conflicts?: ConflictMode
}

/** `isPath` tells `app/[id].tsx`, which `--only` takes as it stands, from a glob. */
export function rulesOf(config: Config, settings: Settings, overrides: Overrides = {}, isPath?: PathTest): Rules {
  const {force, only, conflicts = 'stop'} = overrides
  const match = (patterns: readonly (number | string)[] | null | undefined): PathTest =>
    matchPaths((patterns ?? []).map(String))
  const allowed = new Set<string>(laterSetting(settings, 'allow'))
  return {
    isIgnored: match(settings.ignore),
    isWriteOnce: match([META, config.dirs?.custom ?? '', ...(config.ignore ?? [])]),
    allowsEdits: allowed.has('edited') ? () => true : match(settings.allowEdits),
    allows: (kind) => allowed.has(kind),
    isForced: force && only?.length ? matchPaths(only, isPath) : () => force ?? false,
    fileRenames: fileRenamesOf(config),
    regionRenames: new Map(entriesOf(config.renames?.regions)),
    conflicts,
  }
}
