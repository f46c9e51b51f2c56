import {asText, type DataPath, isData} from '../common/data'
import {LIMITS} from '../common/limits'
import {unknownName} from '../common/suggest'
import {explainMissingColon} from '../yaml/explain-syntax-error'
import {VALUE} from '../yaml/line-of-path'

/** Makes the error for the key at `path` of ns.yml. */
export type Fail = (path: DataPath, message: string) => Error

/** A type, as one unit's hierarchy has it. */
export interface TypeNode {
  type: string
  assnType: string
  sourceUnit?: string
  parent?: TypeNode
  children: TypeNode[]
  path: DataPath
}

export const CONSTRAIN = 'constrain'
const NAME = /^[^\s:#/\\]+$/

/** Splits `prefix#name`. */
export function splitPrefix(key: string): [prefix: string | undefined, name: string] {
  const mark = key.indexOf('#')
  return mark < 0 ? [undefined, key] : [key.slice(0, mark), key.slice(mark + 1)]
}

/** Splits `type__unit`. */
export function splitUnit(name: string): [type: string, unit: string | undefined] {
  const mark = name.indexOf('__', 1)
  return mark < 0 ? [name, undefined] : [name.slice(0, mark), name.slice(mark + 2)]
}

export function isName(name: string): boolean {
  return NAME.test(name)
}

/** The types of one unit by name, parents before their children. With no `prefixes`, any prefix is taken. */
export function readHierarchy(
  hierarchy: unknown,
  {unit, path, prefixes, fail}: {unit: string; path: DataPath; prefixes: readonly string[]; fail: Fail},
): Map<string, TypeNode> {
  const nodes = new Map<string, TypeNode>()
  const defaultPrefix = prefixes.includes('create') ? 'create' : (prefixes[0] ?? 'create')

  const readLevel = (level: unknown, above: DataPath, parent: TypeNode | undefined): void => {
    if (level === null || level === undefined) return
    if (!isData(level)) throw fail([...above, VALUE], explainLevel(level))
    if (above.length - path.length >= LIMITS.hierarchyLevels && Object.keys(level).length > 0) {
      throw fail(above, `The hierarchy of "${unit}" is over the limit of ${LIMITS.hierarchyLevels} levels.`)
    }
    for (const [key, below] of Object.entries(level)) {
      const here = [...above, key]
      const [assnType = defaultPrefix, name] = splitPrefix(key)
      const [type, sourceUnit] = splitUnit(name)
      if (prefixes.length > 0 && assnType !== CONSTRAIN && !prefixes.includes(assnType)) {
        throw fail(here, unknownName('prefix', assnType, prefixes))
      }
      if (!isName(type)) {
        throw fail(here, `"${key}" does not name a type. Write "prefix#type:", with no space or other colon.`)
      }
      if (type === 'highestLevel') {
        throw fail(here, 'The name "highestLevel" is taken by the type graph. Rename the type.')
      }
      if (nodes.has(type)) {
        throw fail(here, `The type "${type}" appears twice in the unit "${unit}". Rename or remove one.`)
      }
      if (!parent && nodes.size > 0) {
        throw fail(here, `The hierarchy of "${unit}" has a second root. Indent "${key}" below the first.`)
      }
      const node: TypeNode = {type, assnType, sourceUnit, parent, children: [], path: here}
      nodes.set(type, node)
      parent?.children.push(node)
      readLevel(below, here, node)
    }
  }

  readLevel(hierarchy, path, undefined)
  if (nodes.size === 0) throw fail(path, `The unit "${unit}" needs a hierarchy with one root, such as "create#item:".`)
  return nodes
}

function explainLevel(level: unknown): string {
  if (typeof level === 'string' && level.trim() !== '') return explainMissingColon(level.trim().split(/\s/)[0] ?? '')
  return `Expected the types below as "prefix#type:" lines, but found ${asText(level).slice(0, 60)}.`
}
