name: ts-package
description: A TypeScript library, with a module and its tests for each entry in ns.yml
version: 2
category: ts package

dirs:
  custom: src/custom

format:
  customFileFilter: '*.{ts,md,yml}'

ignore: [test/custom, LICENSE, CHANGELOG.md, .prettierignore]

general:
  packageName:
    type: string
    required: true
    description: the name on npm
    default: __session.dirName__
    pattern: '^(@[a-z0-9][a-z0-9._-]*/)?[a-z0-9][a-z0-9._-]*$'
    max: 214
    hint: lower-case letters, digits and hyphens, with an optional @scope/
  description:
    type: string
    description: one line on what it does
    default: A TypeScript library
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
    default: true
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
  .github/workflows/ci.yml: {when: general.ci}
  biome.json: {when: (eq general.lint "biome")}
  '{.prettierrc.json,eslint.config.js}': {when: (eq general.lint "eslint")}
  licenses/Apache-2.0.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "Apache-2.0"))}
  licenses/BSD-3-Clause.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "BSD-3-Clause"))}
  licenses/ISC.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "ISC"))}
  licenses/MIT.txt: {to: LICENSE.txt, when: (and general.licenseFile (eq general.license "MIT"))}

static:
  module:
    description: one source file, with its tests
    files:
      module.ts: {name: __slug__, suffix: .ts, directory: src/modules}
      module.test.ts: {name: __slug__, suffix: .test.ts, directory: test/modules}
    specs:
      summary: {type: string, required: true, description: what the module is for}
      internal: {type: boolean, default: false, description: keep it out of the public API}

setupSequence:
  preCommands:
    - {title: start git, file: git, arguments: [init, $codeDir]}
  install: true

messages:
  new: |
    Next, in __session.dirName__:
      npm test
    Write your code in the regions of src/modules/. ns settings adds modules.
  upgrade: To check the upgrade, run npm test.
