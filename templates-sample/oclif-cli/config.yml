name: oclif-cli
description: A command-line tool on oclif, whose commands, arguments and flags come from ns.yml
version: 2
category: oclif cli

dirs:
  custom: src/custom

format:
  customFileFilter: '*.{ts,js,md}'

# All of .github is the user's, but for the one workflow.
ignore: [test/custom, .github/!(workflows), .github/workflows/!(ns-ci.yml), LICENSE, CHANGELOG.md, .prettierignore]

general:
  packageName:
    type: string
    required: true
    description: the name on npm
    default: __session.dirName__
    pattern: '^(@[a-z0-9][a-z0-9._-]*/)?[a-z0-9][a-z0-9._-]*$'
    max: 214
    hint: lower-case letters, digits and hyphens, with an optional @scope/
  binName:
    type: string
    required: true
    description: what people type to run __answers.packageName__
    default: __session.dirName__
    pattern: '^[A-Za-z0-9][A-Za-z0-9._-]*$'
    hint: letters, digits and hyphens
  description:
    type: string
    description: one line on what it does
    default: The __answers.binName__ command-line tool
  author:
    type: string
    description: shown in package.json and the licence
  license:
    type: string
    required: true
    choices: [MIT, Apache-2.0, ISC, BSD-3-Clause, UNLICENSED]
    default: MIT
  licenseFile:
    type: boolean
    description: add the text of the licence, as LICENSE.txt
    default: false
    when: (neq general.license "UNLICENSED")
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
  licenses/Apache-2.0.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "Apache-2.0"))}
  licenses/BSD-3-Clause.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "BSD-3-Clause"))}
  licenses/ISC.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "ISC"))}
  licenses/MIT.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "MIT"))}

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
          char: {type: string, description: its short form, pattern: '^[A-Za-z]$', hint: one letter}
          description: {type: string}
          required: {type: boolean, default: false}
          multiple: {type: boolean, default: false}
          default: {type: any}
          options: {type: 'string[]', description: the values allowed}

setupSequence:
  preCommands:
    - {title: start git, file: git, arguments: [init, $codeDir]}
  install: true

messages:
  new: |
    Next, in __session.dirName__:
      npm test
      node bin/run.js --help
    Write your code in the regions of src/commands/. ns settings adds commands.
  upgrade: To check the upgrade, run npm test.
