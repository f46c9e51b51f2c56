import * as v from 'valibot'
import {field, flag, laterField, mapOf, mapping, scalar, text, texts} from '../yaml/shapes'

export const SPEC_TYPES = ['string', 'boolean', 'number', 'string[]', 'list', 'set', 'any', 'function']

/** Describes one value of `ns.yml`, so that it can be asked for and checked. */
export interface Spec {
  type?: string | null
  required?: boolean | null
  description?: boolean | number | string | null
  default?: unknown
  choices?: unknown[] | null
  options?: unknown[] | null
  contents?: Specs | null
  when?: unknown
  pattern?: unknown
  hint?: unknown
  min?: unknown
  max?: unknown
  defaultFrom?: unknown
  secret?: unknown
}

export type Specs = Record<string, Spec | null>

export const condition = v.union([v.string(), v.boolean()], 'what may stand in {{#if}}')
const limit = v.number('a number')
const choices = v.array(v.unknown(), 'a list')

const specSchema: v.GenericSchema<Spec> = mapping({
  type: field(v.pipe(text, v.examples(SPEC_TYPES)), `One of ${SPEC_TYPES.join(', ')}.`),
  required: field(flag, 'Whether an answer must be given.'),
  description: field(scalar, 'Shown with the question.'),
  default: field(v.unknown(), 'May use __session.key__ and __answers.key__.'),
  defaultFrom: laterField(text, 'A default made from earlier answers, as a Handlebars string.'),
  secret: laterField(flag, 'The answer is typed unseen, and goes only into files that git ignores.'),
  choices: field(choices, 'The values allowed, each plain or as {value, label, when}.'),
  options: field(choices, 'Another spelling of choices.'),
  contents: field(
    mapOf(v.nullable(v.lazy(() => specSchema))),
    'The specs of the keys of a set, or of each item of a list.',
  ),
  when: laterField(condition, 'It is asked only if this holds, as in {{#if}}: general.docker.'),
  pattern: laterField(text, 'A regular expression that the answer must match.'),
  hint: laterField(text, 'Says in words what the pattern, min and max allow.'),
  min: laterField(limit, 'The least number, length of a text, or number of items.'),
  max: laterField(limit, 'The greatest number, length of a text, or number of items.'),
})

const specs = mapOf(v.nullable(specSchema))

const staticFile = mapping({
  name: field(scalar, 'The file name, in which __slug__ stands for the slug of the instance.'),
  suffix: field(text, 'Added to the name, such as .ts.'),
  directory: field(text, 'The folder, from the root of the code base. It may hold __slug__.'),
  when: laterField(condition, 'An instance gets the file only if this holds, as in {{#if}}: specs.tested.'),
})

export const fileRule = mapping({
  when: field(condition, 'The files are generated only if this holds, as in {{#if}}: general.docker.'),
  to: field(text, 'Where the file or the folder goes, as a Handlebars string.'),
})

const staticType = mapping({
  description: field(scalar, 'What one instance is.'),
  files: field(mapOf(v.nullable(staticFile)), 'For each static/<key>.hbs, where its output goes.'),
  specs: field(specs, 'What an instance may hold under specs.'),
})

const componentType = mapping({
  singular: field(flag, 'Whether the component is named after the singular or the plural of its type.'),
  prefix: field(text, 'Put before the name of the component.'),
  suffix: field(text, 'Put after the name of the component.'),
  template: field(text, 'A path inside the template, in place of general/generic.hbs.'),
  file: field(text, 'The output path, as a Handlebars string.'),
})

const dataFunctionType = mapping({
  components: field(v.array(text, 'a list'), 'The component types made for a type with this prefix.'),
  requiresSource: field(flag, 'Whether the type is taken from another unit.'),
  nodeType: field(text, 'Given to templates as boilerPlateInfo.nodeType.'),
})

const COMMAND_FIELDS = {
  title: field(scalar, 'Shown while the command runs.'),
  file: v.pipe(text, v.description('The program. It is run without a shell.')),
  arguments: field(v.array(scalar, 'a list'), 'Its arguments. $codeDir is the directory being set up.'),
  options: field(
    mapping({cwd: field(text, 'Where it runs.'), env: field(mapOf(scalar), 'Variables to add to its environment.')}),
    'How it runs.',
  ),
  prevent: field(scalar, 'The command is skipped if this is true.'),
}

const command = mapping(COMMAND_FIELDS)

export const postCommands = v.array(
  mapping({
    ...COMMAND_FIELDS,
    on: field(v.pipe(text, v.examples(['new', 'upgrade'])), 'new or upgrade. Without it, the command runs on both.'),
    since: field(scalar, 'The command runs once, in the upgrade that passes this version of the template.'),
  }),
  'a list',
)

export const messages = mapping({
  new: field(text, 'Shown after a code base is made.'),
  upgrade: field(text, 'Shown after an upgrade.'),
})

export const parents = v.array(text, 'a list')

export const answerRenames = mapOf(text)

const setupSequence = mapping({
  interactive: field(v.array(command, 'a list'), 'Commands run first, with the terminal attached.'),
  preCommands: field(v.array(command, 'a list'), 'Commands run in a temporary folder, before the files are written.'),
  mainInstallation: field(texts, 'Packages to add to dependencies, and to install.'),
  devInstallation: field(texts, 'Packages to add to devDependencies, and to install.'),
  install: laterField(flag, 'Whether to install the dependencies. By default, only if a list names any.'),
  postCommands: laterField(postCommands, 'Commands run in the code base, after its files are written.'),
})

export const configSchema = mapping({
  name: field(scalar, 'The name of the template.'),
  description: field(text, 'One line on what the template makes.'),
  version: field(scalar, 'The version of the template.'),
  category: field(scalar, 'Templates of one category can be exchanged without --switch.'),
  extends: laterField(parents, 'The templates that this one builds on: any source that -t takes, or a relative path.'),
  dirs: field(
    mapping({
      custom: field(text, "The folder for the user's own files."),
      components: field(text, 'The folder for dynamic files.'),
      queries: field(text, 'The folder for query files.'),
    }),
    'Folders of the code base.',
  ),
  format: field(
    mapping({
      customFileFilter: field(text, 'A glob. Rendered files whose base name matches get an ns__file header.'),
      defaultOpenComment: field(text, 'Opens a marker in files that have no entry in openComment.'),
      defaultCloseComment: field(text, 'Closes a marker in files that have no entry in closeComment.'),
      openComment: field(mapOf(v.nullable(text)), 'What opens a marker, by extension or whole file name.'),
      closeComment: field(mapOf(v.nullable(text)), 'What closes a marker, by extension or whole file name.'),
    }),
    'How markers are written.',
  ),
  ignore: field(texts, 'Paths or globs that are never extra. A file generated there is written once.'),
  general: field(specs, 'The questions asked when a code base is made.'),
  files: laterField(mapOf(laterField(fileRule, 'When and where.')), 'By path or glob under standard/, without .hbs.'),
  static: field(mapOf(v.nullable(staticType)), 'The kinds of instance that ns.yml may list.'),
  componentTypes: field(mapOf(v.nullable(componentType)), 'The kinds of dynamic file.'),
  dataFunctionTypes: field(mapOf(v.nullable(dataFunctionType)), 'The prefixes that a hierarchy may use.'),
  setupSequence: field(setupSequence, 'What is run for a new code base and on an upgrade.'),
  placeholderAppCreation: field(setupSequence, 'An older spelling of setupSequence.'),
  messages: laterField(messages, 'Shown at the end of a run. They may use __session.key__ and __answers.key__.'),
  renames: field(
    mapping({
      files: field(mapOf(text), 'Old output path: new output path.'),
      regions: field(mapOf(text), 'Old name: new name, of custom regions and sections alike.'),
      answers: laterField(answerRenames, 'Old name: new name, of questions under general.'),
    }),
    "Lets custom code follow the template's reorganisation.",
  ),
})

export type Config = v.InferInput<typeof configSchema>
export type ComponentType = v.InferInput<typeof componentType>
export type SetupCommand = v.InferInput<typeof command>
export type PostCommand = v.InferInput<typeof postCommands>[number]
export type FileRule = v.InferInput<typeof fileRule>
export type SetupSequence = v.InferInput<typeof setupSequence>
