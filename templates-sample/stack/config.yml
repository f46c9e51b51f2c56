name: stack
description: A full-stack app from units or a flow file, with GraphQL, SQLite, sign-in and React
version: 4
category: full stack

dirs:
  custom: src/custom

format:
  customFileFilter: '*.{ts,tsx,css,md}'

# All of .github is the user's, but for the one workflow.
ignore: [test/custom, data, .github/!(workflows), .github/workflows/!(ns-ci.yml), LICENSE, .prettierignore]

general:
  packageName:
    type: string
    required: true
    description: the name in package.json
    default: __session.dirName__
    pattern: '^(@[a-z0-9][a-z0-9._-]*/)?[a-z0-9][a-z0-9._-]*$'
    max: 214
    hint: lower-case letters, digits and hyphens, with an optional @scope/
  title:
    type: string
    required: true
    description: shown at the top of the app
    default: __session.dirName__
  ci:
    type: boolean
    description: add a GitHub Actions workflow
    default: false
  lint:
    type: string
    required: true
    description: the formatter and the linter
    choices:
      - none
      - {value: biome, label: Biome}
      - {value: eslint, label: Prettier and ESLint}
    default: none

files:
  .github/workflows/ns-ci.yml: {when: general.ci}
  biome.json: {when: (eq general.lint "biome")}
  '{.prettierrc.json,eslint.config.js}': {when: (eq general.lint "eslint")}

componentTypes:
  list:
    singular: true
    suffix: List
    file: &component src/client/units/{{names.source.name}}/{{names.component}}.tsx
  item:
    singular: true
    suffix: Item
    file: *component
  creation:
    singular: true
    suffix: Form
    file: *component
  rules:
    singular: true
    suffix: Rules
    template: general/rules.hbs
    file: src/server/units/{{names.source.name}}/{{names.component}}.ts

dataFunctionTypes:
  create: {components: [list, item, creation, rules]}
  singleRequired: {components: [item, rules], nodeType: Property}
  use: {components: [list, item, creation]}
  constrain: {components: null}

setupSequence:
  preCommands:
    - {title: start git, file: git, arguments: [init, $codeDir]}
  install: true

messages:
  new: |
    Next, in __session.dirName__:
      npm run seed && npm start
    The types are in meta/ns.yml. After a change there, run ns generate.
  upgrade: |
    To check the upgrade, run npm test.
    If stored data no longer fits the types, npm start says which, and npm run migrate converts it.
    If a file of src/server is reported as edited and ends in isAsGenerated, read the comment there.
