import * as v from 'valibot'
import {DATA_TYPES} from '../common/data-types'
import {field, flag, laterField, mapOf, mapping, scalar, text, texts} from '../yaml/shapes'
import {LATER_SETTINGS} from './later-settings'

const anyKeys = mapOf(v.unknown())

const renamedFrom = laterField(
  v.union([text, v.array(text)]),
  'Its earlier name, or a list of them. Custom code follows.',
)

const instance = mapping({
  renamedFrom,
  slug: field(scalar, 'Names the files of the instance. It defaults to the key.'),
  specs: field(anyKeys, "The values that the template's specs describe."),
})

const properties = mapping({
  renamedFrom,
  dataType: field(
    v.picklist(DATA_TYPES, `one of ${DATA_TYPES.join(', ')}`),
    'The type of the value; string by default.',
  ),
  selected: field(flag, 'If false, the type gets no components.'),
  constraint: field(
    mapping({
      by: field(v.picklist(['ID', 'Value'], 'ID or Value'), 'Whether the id or the value is compared.'),
      value: field(scalar, 'The variable that it is compared with, such as currentUser.'),
    }),
    'Limits the instances of the type.',
  ),
})

const unit = mapping({
  renamedFrom,
  userClass: field(text, 'The class of user that may use the unit.'),
  hierarchy: field(v.unknown(), 'The types as a tree with one root. Each key is prefix#type.'),
  properties: field(mapOf(v.nullable(properties)), 'More about each type of the hierarchy.'),
})

const join = mapping({
  from: v.pipe(text, v.description('type__unit')),
  to: v.pipe(text, v.description('type__unit')),
})

const ids = mapOf(v.nullable(scalar))

const backend = mapping({
  ids: field(
    mapping({
      stack: field(scalar, 'The id of the stack.'),
      units: field(ids, 'Ids by unit.'),
      types: field(ids, 'Ids by type.'),
      actions: field(mapOf(v.nullable(mapOf(v.nullable(ids)))), 'Ids by unit, type and action type.'),
    }),
    'The ids that a back end gave.',
  ),
  queries: field(
    mapOf(
      v.nullable(
        mapping({
          body: field(scalar, 'Given as queryBody.'),
          relationships: field(scalar, 'Given as typeRelationships.'),
        }),
      ),
    ),
    'A unit listed here gets a query file.',
  ),
})

export const SETTINGS_FIELDS = {
  codeName: field(scalar, 'The name of the code base.'),
  appName: field(scalar, 'An older spelling of codeName.'),
  userClass: field(text, 'The main class of user.'),
  userClasses: field(v.union([texts, anyKeys], 'a list'), 'All classes of user.'),
  template: field(v.unknown(), 'Informative only.'),
  general: field(anyKeys, "The answers to the template's questions."),
  ignore: field(texts, 'Paths or globs that are never written, changed or reported.'),
  allowEdits: field(texts, 'Paths or globs in which edits anywhere are merged, and not reported.'),
  allow: laterField(
    LATER_SETTINGS.allow,
    'The kinds of finding that are not reported here. With rewritten, an upgrade leaves alone the files that you made your own.',
  ),
  replace: laterField(LATER_SETTINGS.replace, "Words of a plain starter's text and paths, and what replaces them."),
  moved: laterField(
    LATER_SETTINGS.moved,
    'Where you have moved generated files or folders, by their paths in the template.',
  ),
  formatters: laterField(
    LATER_SETTINGS.formatters,
    'Commands by glob, from standard input to standard output; or false for none.',
  ),
  packTemplate: laterField(
    LATER_SETTINGS.packTemplate,
    'Whether the copy of the template is one file, meta/template.pack.',
  ),
  static: field(mapOf(v.nullable(mapOf(v.nullable(instance)))), 'Instances, by static type and key.'),
  units: field(mapOf(v.nullable(unit)), 'Hierarchies of types, from which dynamic files are made.'),
  joins: field(mapOf(join), 'Links from a type in one unit to a type in another.'),
  imports: field(anyKeys, 'Kept by ns import: the units and joins that each flow file gave.'),
  backend: field(backend, 'Ids and queries for templates that talk to a back end.'),
}

export const settingsSchema = mapping(SETTINGS_FIELDS)

export type Settings = v.InferInput<typeof settingsSchema>
export type UnitSettings = v.InferInput<typeof unit>
