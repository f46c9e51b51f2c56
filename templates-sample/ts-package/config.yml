name: ts-package
description: A TypeScript library, with a module and its tests for each entry in ns.yml
version: 1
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
  description:
    type: string
    description: one line on what it does
    default: A TypeScript library
  author:
    type: string
    description: shown in package.json
  license:
    type: string
    required: true
    choices: [MIT, Apache-2.0, ISC, BSD-3-Clause, UNLICENSED]
    default: MIT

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
  devInstallation: [typescript@^5.9.0, vitest@^4.0.0, '@types/node@^20.19.0']
