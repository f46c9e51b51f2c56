name: oclif-cli
description: A command-line tool on oclif, whose commands, arguments and flags come from ns.yml
version: 1
category: oclif cli

dirs:
  custom: src/custom

format:
  customFileFilter: '*.{ts,js,md}'

ignore: [test/custom, .github, LICENSE, CHANGELOG.md, .prettierignore]

general:
  packageName:
    type: string
    required: true
    description: the name on npm
    default: __session.dirName__
  binName:
    type: string
    required: true
    description: what people type to run __answers.packageName__
    default: __session.dirName__
  description:
    type: string
    description: one line on what it does
    default: The __answers.binName__ command-line tool
  license:
    type: string
    required: true
    choices: [MIT, Apache-2.0, ISC, BSD-3-Clause, UNLICENSED]
    default: MIT

static:
  command:
    description: one command; a slug such as config/set puts it under a topic
    files:
      command.ts: {name: __slug__, suffix: .ts, directory: src/commands}
      command.test.ts: {name: __slug__, suffix: .test.ts, directory: test/commands}
    specs:
      summary: {type: string, required: true, description: one line for the help}
      args:
        type: list
        contents:
          name: {type: string, required: true}
          description: {type: string}
          required: {type: boolean, default: false}
          default: {type: string}
          options: {type: 'string[]', description: the values allowed}
      flags:
        type: list
        contents:
          name: {type: string, required: true}
          type: {type: string, required: true, choices: [string, boolean, integer], default: string}
          char: {type: string, description: one letter}
          description: {type: string}
          required: {type: boolean, default: false}
          multiple: {type: boolean, default: false}
          default: {type: any}
          options: {type: 'string[]', description: the values allowed}

setupSequence:
  preCommands:
    - {title: start git, file: git, arguments: [init, $codeDir]}
  mainInstallation: ['@oclif/core@^4.5.0', '@oclif/plugin-help@^6.2.0']
  devInstallation: [typescript@^5.9.0, vitest@^4.0.0, '@types/node@^20.19.0']
