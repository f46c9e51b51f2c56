import {compareText, groupBy} from '../../common/data'
import type {Import} from '../syntax/imports'
import {importsIn} from '../syntax/imports'
import type {Language} from '../syntax/languages'
import {mapVersions, type Versions} from '../versions'
import {noSplices, type Reconciled, withSplices} from './reconciled'

/** The names that a file imports from one module are a set. */
export function mergeImports(versions: Versions, language: Language): Reconciled {
  const imports = mapVersions(versions, (text) => groupBy(importsIn(text, language), ({key}) => key))
  const [splices, remarks] = [noSplices(), [] as string[]]
  const abandoned = [...imports.old].flatMap(([key, olds]) =>
    imports.mine.has(key) || imports.next.has(key) ? [] : olds,
  )
  for (const [key, statements] of imports.next) {
    const mines = imports.mine.get(key) ?? []
    // Both sides may have changed the module alike, as from `fs` to `node:fs`.
    const olds =
      imports.old.get(key) ?? abandoned.filter((old) => [mines, statements].every((side) => sharesName(old, side)))
    const [[old], [mine], [next]] = [olds, mines, statements]
    if (!mine || !next) continue
    const remark = `Merged the names that you and the template import from ${next.module}. Check the result.`
    if (old && olds.length + mines.length + statements.length === 3) {
      const texts = mapVersions({old, mine, next}, ({start, end}, version) => versions[version].slice(start, end))
      const merged = new Set(Object.values(texts)).size === 3 ? mergeStatement({old, mine, next}) : undefined
      if (merged === undefined) continue
      splices.old.push({...old, text: texts.mine})
      splices.next.push({...next, text: merged})
      remarks.push(remark)
      continue
    }
    // What the user imports in a statement of their own, the template need not import again.
    const [had, own] = [olds, mines].map(
      (found) => new Set(found.flatMap(({names, defaultName}) => [...names, `default ${defaultName}`])),
    )
    const isRepeated = (name: string): boolean => own?.has(name) === true && !had?.has(name)
    for (const statement of statements) {
      const {names, defaultName, start, end} = statement
      const kept = names.filter((name) => !isRepeated(name))
      const isEmptied =
        kept.length === 0 && (defaultName === undefined ? names.length > 0 : isRepeated(`default ${defaultName}`))
      if (!isEmptied && kept.length === names.length) continue
      splices.next.push(isEmptied ? {start, end: end + 1, text: ''} : {start, end, text: statement.withNames(kept)})
      remarks.push(remark)
    }
  }
  return {versions: withSplices(versions, splices), remarks}
}

function sharesName({names, defaultName}: Import, others: readonly Import[]): boolean {
  const own = [...names, defaultName].filter(Boolean)
  return others.some((other) => [...other.names, other.defaultName].some((name) => own.includes(name)))
}

function mergeStatement(statements: Versions<Import>): string | undefined {
  const {old, mine, next} = statements
  const isDropped = (name: string): boolean =>
    old.names.includes(name) && !(mine.names.includes(name) && next.names.includes(name))
  const names = [...new Set([...mine.names, ...next.names])].filter((name) => !isDropped(name))
  const byName = (a: string, b: string): number => compareText(a.toLowerCase(), b.toLowerCase())
  if ([mine, next].every((side) => side.names.join() === side.names.toSorted(byName).join())) names.sort(byName)
  const keepsDefault = next.defaultName === old.defaultName || next.defaultName === mine.defaultName
  return keepsDefault && (names.length > 0 || mine.defaultName) ? mine.withNames(names) : undefined
}
