import {CURRENT_USER, type Field, type Unit} from '../lib/build-model'
import type {Context} from '../lib/graph'
import {modelOf} from '../lib/model-of'
import {label} from '../lib/words'

/** The whole app, for the files that list its units and types. */
export function app(context: Context): object {
  const {userClasses, units, types} = modelOf(context)
  const all = [...units.values()]
  /** A page can add to a list whose parent is the user, or that has none. */
  const canCreate = (unit: Unit, field: Field): boolean => {
    const node = unit.nodes.find(({type}) => type === field.type)
    const parent = unit.nodes.find(({type}) => type === node?.parent)
    const isMine =
      parent?.type === unit.userClass && (!parent.constraint || parent.constraint.variable === CURRENT_USER)
    return (node?.isWritable ?? false) && (!parent || isMine)
  }
  const interactive = all.filter(({name}) => context.stackInfo.sources[name].unitType === 'interactive')
  return {
    userClasses: userClasses.map((name) => ({name, label: label(name)})),
    units: all,
    queries: all.filter(({fields}) => fields.length > 0),
    types: [...types.values()],
    rules: interactive.flatMap((unit) =>
      unit.nodes.filter(({isSelected}) => isSelected).map(({type}) => ({unit, type: types.get(type)})),
    ),
    pages: all
      .filter(({isPage}) => isPage)
      .map((unit) => ({
        ...unit,
        label: label(unit.name),
        fields: unit.fields.map((field) => ({...field, canCreate: canCreate(unit, field)})),
      })),
  }
}
