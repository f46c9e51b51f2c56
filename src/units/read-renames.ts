import type {Settings} from '../codebase/settings-schema'
import {type DataPath, entriesOf, isData} from '../common/data'
import type {Fail} from './read-hierarchy'
import type {Units} from './read-units'

/** Earlier names by today's name. */
export type FormerNames = ReadonlyMap<string, readonly string[]>

export interface Renames {
  units: FormerNames
  /** A user class is a type too. */
  types: FormerNames
}

/** Something of ns.yml that may say `renamedFrom`. */
export interface Renameable {
  name: string
  settings: unknown
  path: DataPath
}

/** A type is the same in all units, so it is enough that one of them says what it was called. */
export function readRenames(units: Units, settings: Settings, fail: Fail): Renames {
  const all = [...units.values()]
  const classes = entriesOf(isData(settings.userClasses) ? settings.userClasses : {}).map(
    ([name, given]): Renameable => ({name, settings: given, path: ['userClasses', name]}),
  )
  const types = all.flatMap((unit) =>
    entriesOf(unit.settings.properties)
      .filter(([name]) => unit.nodes.has(name))
      .map(([name, given]): Renameable => ({name, settings: given, path: [...unit.path, 'properties', name]})),
  )
  return {units: readFormerNames(all, fail), types: readFormerNames([...classes, ...types], fail)}
}

/** A value of another shape is somebody's own. */
function formerNamesIn(settings: unknown): string[] {
  const names = [isData(settings) ? settings.renamedFrom : []].flat()
  return names.every((name) => typeof name === 'string') ? names : []
}

/** Refuses renames that leave open whose code is whose. */
export function readFormerNames(renameables: readonly Renameable[], fail: Fail): FormerNames {
  const formerNames = new Map<string, string[]>()
  const heirs = new Map<string, string>()
  for (const {name, settings, path} of renameables) {
    for (const former of formerNamesIn(settings)) {
      const heir = heirs.get(former)
      if (former === name || heir === name) continue
      const refuse = (message: string): Error => fail([...path, 'renamedFrom'], message)
      if (heir !== undefined) throw refuse(`Both "${heir}" and "${name}" are renamed from "${former}". Keep one.`)
      for (let later = heirs.get(name); later !== undefined; later = heirs.get(later)) {
        if (later !== former) continue
        throw refuse(
          `The renames of "${name}" and "${former}" go in a circle, so ns cannot tell whether they are done. ` +
            'Swap names in two steps, using a temporary name.',
        )
      }
      heirs.set(former, name)
      formerNames.set(name, [...(formerNames.get(name) ?? []), former])
    }
  }
  return formerNames
}
