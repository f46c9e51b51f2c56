import {type Data, groupBy} from '../common/data'
import {LIMITS} from '../common/limits'
import {unknownName} from '../common/suggest'
import {type Declaration, type Keyword, parseFlow, type Remark} from './parse-flow'
import {CONSTRAIN, isName} from './read-hierarchy'

/** A flow file as keys of ns.yml. It is unfit to use if there are errors. */
export interface Flow {
  userClasses: string[]
  units: Record<string, Data>
  joins: Record<string, {from: string; to: string}>
  errors: Remark[]
  warnings: Remark[]
}

interface FlowType {
  name: string
  line: number
  parent?: string
  dataType?: string
  isSingle?: boolean
  isSelected?: boolean
  constraint?: {by: string; value: string}
}

interface Source {
  name: string
  userClass: string
  line: number
  types: Map<string, FlowType>
  root?: FlowType
}

type Report = (line: number, message: string) => undefined

const DATA_TYPES = ['string', 'number', 'boolean', 'set']
const SINGLE = 'singleRequired'

export function flowToUnits(text: string): Flow {
  const {declarations, errors, warnings} = parseFlow(text)
  const report: Report = (line, message) => void errors.push({line, message})
  const byKeyword = groupBy(declarations, ({keyword}) => keyword)
  const all = (keyword: Keyword): Declaration[] => byKeyword.get(keyword) ?? []
  for (const {
    words: [name = ''],
    line,
  } of [...all('newUserClass'), ...all('newSource'), ...all('newType')]) {
    if (!isName(name) || name.includes('__')) {
      report(line, `"${name}" cannot be a name. Leave out "__", ":", "#" and slashes.`)
    }
  }

  const userClasses = [...new Set(all('newUserClass').map(({words: [name = '']}) => name))]
  const sources = new Map<string, Source>()
  for (const {
    words: [name = '', userClass = ''],
    line,
  } of all('newSource')) {
    if (!userClasses.includes(userClass)) report(line, unknownName('user class', userClass, userClasses))
    if (sources.has(name)) report(line, `The source "${name}" is declared twice.`)
    else sources.set(name, {name, userClass, line, types: new Map()})
  }
  const sourceAt = (name = '', line: number): Source | undefined =>
    sources.get(name) ?? report(line, unknownName('source', name, sources.keys()))
  const typeAt = (sourceName: string | undefined, name = '', line: number): FlowType | undefined => {
    const types = sourceAt(sourceName, line)?.types
    return (
      types &&
      (types.get(name) ?? report(line, `In the source "${sourceName}": ${unknownName('type', name, types.keys())}`))
    )
  }

  for (const declaration of all('newType')) {
    addType(declaration, sourceAt(declaration.words[1], declaration.line), report)
  }
  const known = new Set([...userClasses, ...all('newType').map(({words: [name = '']}) => name)])
  for (const source of sources.values()) addRoot(source, known, report)
  for (const {
    words: [source, name],
    line,
  } of all('newSelection')) {
    Object.assign(typeAt(source, name, line) ?? {}, {isSelected: true})
  }
  for (const {
    words: [value = '', source, name, given = ''],
    line,
  } of all('newConstraint')) {
    const by = ['ID', 'Value'].find((word) => word.toLowerCase() === given.toLowerCase())
    if (!by) report(line, `A constraint is by ID or by Value, not by "${given}".`)
    Object.assign(typeAt(source, name, line) ?? {}, {
      constraint: {by, value: value === '__currentUser__' ? 'currentUser' : value},
    })
  }
  const joins = all('connectSources').map(({words: [child, parent, type], line}) => {
    for (const source of [child, parent]) typeAt(source, type, line)
    return [`${parent}_${type}_${child}`, {from: `${type}__${parent}`, to: `${type}__${child}`}] as const
  })

  const units = Object.fromEntries([...sources.values()].map((source) => [source.name, toUnit(source, report)]))
  if (sources.size === 0 && errors.length === 0) report(1, 'The flow declares no source. Add: newSource SOURCE CLASS')
  return {
    userClasses,
    units,
    joins: Object.fromEntries(joins),
    errors: errors.sort((a, b) => a.line - b.line),
    warnings,
  }
}

function addType(
  {words: [name = '', , parent, ...options], line}: Declaration,
  source: Source | undefined,
  report: Report,
): void {
  const [dataType, surplus] = options.filter((word) => word !== SINGLE)
  if (dataType !== undefined && !DATA_TYPES.includes(dataType)) {
    report(line, unknownName('data type', dataType, [...DATA_TYPES, SINGLE]))
  }
  if (surplus !== undefined) report(line, `Expected "${SINGLE}" or nothing after the data type, not "${surplus}".`)
  if (source?.types.has(name)) report(line, `The type "${name}" is declared twice in the source "${source.name}".`)
  else source?.types.set(name, {name, line, parent, dataType, isSingle: options.includes(SINGLE)})
}

/** The root is the one parent that the source does not declare: a user class, or a type of another source. */
function addRoot(source: Source, known: Set<string>, report: Report): void {
  const undeclared = [...source.types.values()].filter(({parent = ''}) => !source.types.has(parent))
  const name = undeclared.find(({parent = ''}) => known.has(parent))?.parent
  for (const {parent = '', line} of undeclared.filter((type) => type.parent !== name)) {
    const valid = [...source.types.keys(), ...(name === undefined ? known : [name])]
    report(line, unknownName('parent', parent, new Set(valid)))
  }
  if (source.types.size === 0) {
    report(source.line, `The source "${source.name}" has no type. Add: newType TYPE ${source.name} PARENT`)
  }
  if (name === undefined) return
  source.root = {name, line: source.line}
  source.types.set(name, source.root)
}

function toUnit({userClass, types, root}: Source, report: Report): Data {
  const children = groupBy(types.values(), ({parent = ''}) => parent)
  const properties: [string, Data][] = []
  const nest = (level: FlowType[] | undefined, depth: number): Data | null =>
    level && depth <= LIMITS.hierarchyLevels + 1
      ? Object.fromEntries(
          level.map(({name, dataType, isSingle, isSelected, constraint}) => {
            const prefix = name === root?.name && constraint ? CONSTRAIN : isSingle ? SINGLE : 'create'
            const described = {dataType, selected: isSelected || prefix === CONSTRAIN ? undefined : false, constraint}
            const given = Object.entries(described).filter(([, value]) => value !== undefined)
            if (given.length > 0) properties.push([name, Object.fromEntries(given)])
            return [`${prefix}#${name}`, nest(children.get(name), depth + 1)]
          }),
        )
      : null
  for (const type of types.values()) {
    let above = types.get(type.parent ?? '')
    for (let steps = 0; above && above !== type && steps < LIMITS.hierarchyLevels; steps++) {
      above = types.get(above.parent ?? '')
    }
    if (above === type) report(type.line, `The type "${type.name}" is its own ancestor. Give it another parent.`)
  }
  const hierarchy = nest(root && [root], 1)
  return {userClass, hierarchy, ...(properties.length > 0 ? {properties: Object.fromEntries(properties)} : {})}
}
