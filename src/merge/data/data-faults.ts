import {baseName, PACKAGE_FILE} from '../../common/paths'
import {packagesInGroups} from '../package/dependencies'
import {type Fault, NO_PARSE, repetitions} from '../syntax/fault'
import type {DataFormat} from '../syntax/languages'
import {parseJsonObject} from './json-text'
import {isFlag, nameOf, subjectOf} from './name-items'
import {readData} from './read-data'
import {type Entry, isEntry, type Node, pathBelow} from './tree'

/** Syntax errors, and keys, tables and list items that stand twice. */
export function dataFaults(text: string, format: DataFormat, path: string): Fault[] {
  const root = readData(text, format)
  if (!root) return [NO_PARSE]
  const faults = repeatedIn(root, '', format === 'ignore')
  if (format !== 'json' || !root.items.some(({node}) => node?.kind === 'map')) return faults
  const strict = parseJsonObject(text)
  if (!('data' in strict)) return [...faults, `${NO_PARSE} as plain JSON`]
  const packages = baseName(path) === PACKAGE_FILE ? packagesInGroups(strict.data) : []
  return [...faults, ...repetitions(packages.map((name) => `the package "${name}"`))]
}

function repeatedIn({kind, items}: Node, path: string, isIgnoreFile = false): Fault[] {
  if (kind === 'scalar') return []
  const entries = items.filter(isEntry)
  const describe = ({key, node}: Entry): string[] => {
    if (kind === 'map' && !key.endsWith('[]')) return [`the key "${pathBelow(path, key)}"`]
    if (isFlag(node)) return []
    const [name, subject] = [nameOf(node), kind === 'list' && !isIgnoreFile ? subjectOf(node, path) : '']
    return [`the item "${name}"`, ...(subject ? [`a value for "${subject}"`] : [])].map(
      (what) => what + (path && ` of ${path}`),
    )
  }
  return [
    ...(entries.length > 1 ? repetitions(entries.flatMap(describe)) : []),
    ...entries.flatMap(({key, node}) => repeatedIn(node, pathBelow(path, key))),
  ]
}
