name: stack
description: A full-stack app from units or a flow file, with GraphQL, SQLite, sign-in and React
version: 1
category: full stack

dirs:
  custom: src/custom

format:
  customFileFilter: '*.{ts,tsx,css,md}'

ignore: [test/custom, data, .github, LICENSE, .prettierignore]

general:
  packageName:
    type: string
    required: true
    description: the name in package.json
    default: __session.dirName__
  title:
    type: string
    required: true
    description: shown at the top of the app
    default: __session.dirName__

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
  constrain: {components: null}

setupSequence:
  preCommands:
    - {title: start git, file: git, arguments: [init, $codeDir]}
  mainInstallation:
    - better-sqlite3@^12.2.0
    - graphql@^16.11.0
    - graphql-yoga@^5.15.0
    - react@^19.1.0
    - react-dom@^19.1.0
    - tsx@^4.20.0
    - vite@^7.1.0
  devInstallation:
    - '@types/better-sqlite3@^7.6.13'
    - '@types/node@^20.19.0'
    - '@types/react@^19.1.0'
    - '@types/react-dom@^19.1.0'
    - typescript@^5.9.0
