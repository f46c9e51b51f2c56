import {entryOf} from '../../codebase/disk-view'
import {type Data, distinct, isData} from '../../common/data'
import {lineAt} from '../../common/encoding'
import type {Write} from '../../common/entry'
import {baseName, isBelow, isWithin, META, PACKAGE_FILE, parentOf} from '../../common/paths'
import type {Notice} from '../../common/report'
import {peekJsonObject} from '../../merge/data/json-text'
import {isDependency} from '../../merge/package/dependencies'
import {keysOfPackage, pathOfKey} from '../../merge/package/package-keys'
import {exportsOf} from '../../merge/syntax/exports'
import {findImports} from '../../plan/find-imports'
import type {PlanContext} from '../../plan/plan-context'
import {listUsers, textAfter, textOf} from './read-project'

/** A dependency or a script that a run takes out of the package.json in `folder`. */
interface Dropped {
  folder: string
  what: string
  use: RegExp
}

/** Gives the imported file if it lacks the name, unless that import was broken before the run too. */
type ExportTest = (name: string, candidates: string[], importer: {path: string; source: string}) => string | undefined

const MODULE = /\.[cm]?[jt]sx?$/

/** Names each place that uses an export, a dependency or a script which is not there after the run. */
export function findBrokenUses(writes: readonly Write[], context: PlanContext, codeDir: string): Notice[] {
  const own = writes.filter(({path}) => !isWithin(path, META))
  const dropped = own.flatMap(droppedFrom)
  // A file that the run does not write can break only if something is taken away.
  const users = dropped.length > 0 || own.some(dropsExport) ? listUsers(context, codeDir) : own.map(({path}) => path)
  const lacks = createExportTest(context)
  return users.flatMap((path) => {
    const text = dropped.length > 0 || MODULE.test(path) ? textAfter(path, context) : ''
    const names = findImports(text, path).flatMap(({text: source, offset, names: imported, candidatesFrom}) =>
      imported.flatMap((name) => {
        const target = lacks(name, candidatesFrom(path), {path, source})
        return target
          ? {offset, message: `This file imports ${name}, which ${target} does not export after this run.`}
          : []
      }),
    )
    const others = dropped.flatMap(({folder, what, use}) => {
      const offset = isBelow(path, folder) ? text.search(use) : -1
      return offset < 0
        ? []
        : {offset, message: `This file uses ${what}, which the template removes from package.json.`}
    })
    return distinct([...names, ...others].map(({offset, message}) => ({path, line: lineAt(text, offset), message})))
  })
}

function dropsExport({path, before, after}: Write): boolean {
  const [had, has] = before && after && MODULE.test(path) ? [before, after].map((one) => exportsOf(textOf(one))) : []
  return has !== undefined && [...(had ?? [])].some((name) => !has.has(name))
}

function createExportTest(context: PlanContext): ExportTest {
  const known = new Map<string, {exists: boolean; names?: Set<string>}>()
  const after = (file: string): {exists: boolean; names?: Set<string>} => {
    const text = known.has(file) ? '' : textAfter(file, context)
    const found = known.get(file) ?? {exists: text !== '', names: MODULE.test(file) ? exportsOf(text) : undefined}
    known.set(file, found)
    return found
  }
  const before = (file: string): string => textOf(entryOf(context.disk(file)))
  return (name, candidates, {path, source}) => {
    const target = candidates.find((file) => after(file).exists)
    if (target === undefined || after(target).names?.has(name) !== false) return undefined
    const wasImported = findImports(before(path), path).some(({text, names}) => text === source && names.includes(name))
    return wasImported && exportsOf(before(target))?.has(name) === false ? undefined : target
  }
}

function droppedFrom({path, before, after}: Write): Dropped[] {
  if (baseName(path) !== PACKAGE_FILE || !before || !after) return []
  const [old, next] = [peekJsonObject(before.bytes), peekJsonObject(after.bytes)]
  const dependenciesOf = (data: Data): string[] =>
    [...keysOfPackage(data).keys()].map(pathOfKey).flatMap((key) => (isDependency(key) && key.at(-1)) || [])
  const scriptsOf = ({scripts}: Data): string[] => (isData(scripts) ? Object.keys(scripts) : [])
  const goneOf = (namesOf: typeof scriptsOf, kind: string, useOf: (name: string) => string): Dropped[] =>
    namesOf(old)
      .filter((name) => !namesOf(next).includes(name))
      .map((name) => ({
        folder: parentOf(path),
        what: `the ${kind} ${name}`,
        use: new RegExp(useOf(name.replace(/\W/g, '\\$&'))),
      }))
  return [
    ...goneOf(dependenciesOf, 'dependency', (name) => `\\b(?:from|import|require)[\\s(]*["']${name}["'/]`),
    ...goneOf(scriptsOf, 'script', (name) => `\\b(?:npm|pnpm|yarn|bun) run ${name}(?![\\w:-])`),
  ]
}
