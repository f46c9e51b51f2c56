import type {Field, Model} from './build-model'
import type {Context} from './graph'

const NAME = /^[A-Za-z]\w*$/

function refuse(problem: string): never {
  throw new Error(`${problem} Change it in meta/ns.yml, or in the flow file.`)
}

function checkDistinct(names: [spelling: string, name: string][], taken: string[]): void {
  const seen = new Map<string, string>()
  for (const [spelling, name] of names) {
    if (taken.includes(spelling) || spelling in Object.prototype) refuse(`The name "${name}" is taken by the API.`)
    const other = seen.get(spelling)
    if (other !== undefined) refuse(`"${other}" and "${name}" would both be called "${spelling}" in the API.`)
    seen.set(spelling, name)
  }
}

/** Refuses, before anything is written, what would not give a working app. */
export function checkModel({userClasses, units, types}: Model, {stackInfo}: Context): void {
  if (userClasses.length === 0) refuse('The app needs a userClass.')
  if (units.size === 0) refuse('The app needs at least one unit.')
  const variables = [...units.values()].flatMap((unit) => unit.variables)
  for (const name of [...userClasses, ...units.keys(), ...types.keys(), ...variables]) {
    if (!NAME.test(name)) refuse(`"${name}" cannot be a name in GraphQL: use a letter, then letters, digits or "_".`)
  }
  const spellings = (fields: Field[]): [string, string][] => fields.map(({field, type}) => [field, type])
  checkDistinct(
    [...units.keys()].map((name) => [name, name]),
    ['me'],
  )
  for (const named of [units, types]) {
    checkDistinct(
      [...named.values()].map(({pascal, name}) => [pascal, name]),
      [],
    )
  }
  for (const {fields} of types.values()) checkDistinct(spellings(fields), ['id', 'value'])
  for (const {fields, nodes} of units.values()) {
    checkDistinct(spellings(fields), [])
    for (const {type, parent, isSingle} of nodes) {
      if (parent !== null && userClasses.includes(type)) {
        refuse(`The user class "${type}" can only be the root of a unit.`)
      }
      if (parent === null && isSingle) refuse(`The root "${type}" has no parent, and so cannot be singleRequired.`)
    }
  }
  checkJoins(stackInfo.sources)
}

function checkJoins(sources: Context['stackInfo']['sources']): void {
  const cleared = new Set<string>()
  const visit = (unit: string, trail: string[]): void => {
    if (trail.includes(unit)) refuse(`The joins go round in a circle: ${[...trail, unit].join(', ')}.`)
    if (cleared.has(unit)) return
    for (const [name, {fromType, toType, toUnit}] of Object.entries(sources[unit].joins)) {
      if (fromType !== toType) refuse(`The join "${name}" links two types. This template joins one type in two units.`)
      visit(toUnit, [...trail, unit])
    }
    cleared.add(unit)
  }
  for (const unit of Object.keys(sources)) visit(unit, [])
}
