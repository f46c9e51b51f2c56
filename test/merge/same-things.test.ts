import {expect, test} from 'vitest'
import {combineData} from '../../src/merge/data/combine-data'
import {merge} from '../support/merging'

// In these tables `¶` stands for a line end.
const text = (lines) => `${lines.replaceAll('¶', '\n')}\n`
const mergeLines = (path, ...versions) => merge(path, ...versions.map(text))

const maven = (name, version) =>
  `  <dependency>¶    <groupId>g</groupId>¶    <artifactId>${name}</artifactId>¶    <version>${version}</version>¶  </dependency>`
const nuget = (name, version) => `  <PackageReference Include="${name}" Version="${version}" />`

// Each has a frame, and a way to give a thing a value.
// prettier-ignore
const DEFINITIONS = [
  ['requirements-dev.txt', '…', (name, version) => `${name}==${version}`],
  ['go.mod', 'require (¶…¶)', (name, version) => `\texample.com/${name} v${version}.0.0`],
  ['Gemfile', '…', (name, version) => `gem "${name}", "~> ${version}"`],
  ['build.gradle.kts', 'dependencies {¶…¶}', (name, version) => `  implementation("g:${name}:${version}")`],
  ['pom.xml', '<project><dependencies>¶…¶</dependencies></project>', maven],
  ['app.csproj', '<Project><ItemGroup>¶…¶</ItemGroup></Project>', nuget],
  ['app.csproj', '<Project><PropertyGroup>¶…¶</PropertyGroup></Project>', (name, value) => `  <${name}>${value}</${name}>`],
  ['app.properties', '…', (name, value) => `${name}.size = ${value}`],
  ['Makefile', '…', (name, value) => `${name}:¶\tbuild ${name} ${value}`],
  ['settings.py', '…', (name, value) => `${name.toUpperCase()} = ${value}`],
  ['compose.yml', 'environment:¶…', (name, value) => `  - ${name}=${value}`],
  ['pyproject.toml', 'dependencies = [¶…¶]', (name, version) => `  "${name}>=${version}",`],
]

test.each(DEFINITIONS)('in %s, two values for one thing conflict, and one value stands once', (path, frame, define) => {
  const file = (...items) => frame.replace('…', items.map((item) => define(...item.split(' '))).join('¶'))
  const old = ['aa 1', 'bb 1', 'cc 1']
  for (const mine of [
    ['redis 5', ...old],
    [...old, 'redis 5'],
  ]) {
    const against = (...added) => mergeLines(path, file(...old), file(...mine), file(...old, ...added))
    expect(against('redis 4').conflicts).not.toEqual([])
    expect(against('redis 5')).toMatchObject({text: text(file(...mine)), conflicts: []})
    for (const added of [['other 4'], ['redis 5', 'other 4'], ['other 4', 'redis 5']]) {
      const {text: merged, conflicts} = against(...added)
      expect([conflicts, merged.split('\n').sort()]).toEqual([
        [],
        text(file(...mine, 'other 4'))
          .split('\n')
          .sort(),
      ])
    }
  }
})

const PIN = `${'ab12'.repeat(10)} # v4`

// prettier-ignore
test.each([
  ['the names of an import', 'a.ts',
    "import {a, gone} from 'm'", "import { a, gone, z } from 'm';", "import {a, b as c} from 'm'",
    "import { a, b as c, z } from 'm';"],
  ['names beside a default import', 'a.jsx',
    "import R from 'r'", "import R, {¶  z,¶  y,¶} from 'r'", "import R, {b} from 'r'",
    "import R, {¶  z,¶  y,¶  b,¶} from 'r'"],
  ['two new imports that share a name', 'a.js',
    'f()', "import {a, b} from 'm'¶f()", "import {b, c} from 'm'¶f()",
    "import {a, b} from 'm'¶import {c} from 'm'¶f()"],
  ['an import whose module both changed alike', 'a.js',
    "import {a} from 'fs'", "import {a} from 'node:fs'", "import {a, b} from 'node:fs'",
    "import {a, b} from 'node:fs'"],
  ['an import whose module both changed alike, and a new one', 'a.js',
    "import {a} from 'fs'", "import {a} from 'node:fs'", "import {a} from 'node:fs'¶import {b} from 'b'",
    "import {a} from 'node:fs'¶import {b} from 'b'"],
  ['two imports between the packages and the files', 'a.js',
    "import a from 'a'¶import y from './y'", "import a from 'a'¶import x from './x'¶import y from './y'", "import a from 'a'¶import b from 'b'¶import y from './y'",
    "import a from 'a'¶import b from 'b'¶import x from './x'¶import y from './y'"],
  ["the names of Python's import", 'a.py',
    'from os import a', 'from os import a, z  # why', 'from os import (¶    a,¶    b,¶)',
    'from os import a, b, z  # why'],
  ['a pinned action, beside a new step that has its tag', 'ci.yml',
    '- uses: out@v4¶- run: a', `- uses: out@${PIN}¶- run: a`, '- uses: out@v5¶- run: b¶- uses: out@v5',
    `- uses: out@${PIN}¶- run: b¶- uses: out@v5`],
  ['a step with no name, whose command changes', 'ci.yml',
    '- run: make', '- run: make¶  env: {A: 1}', '- run: just build',
    '- run: just build¶  env: {A: 1}'],
  ['the same, beside a new step', 'ci.yml',
    '- run: make', '- if: x¶  run: make', '- run: lint¶- run: make all',
    '- run: lint¶- if: x¶  run: make all'],
  ['two ports of one host', 'a.yml',
    'ports: [a]', 'ports: [a, "80:80", db:1]', 'ports: [a, "80:81", db:2]',
    'ports: [a, "80:81", db:2, "80:80", db:1]'],
  ['the same change, and one more line', 'a.sh',
    'start¶old¶end', 'start¶mended¶end', 'start¶mended¶and more¶end',
    'start¶mended¶and more¶end'],
  ["the same in a script's lines", 'a.yml',
    'run: |¶  a¶  b', 'run: |¶  a¶  new¶  mine¶  b', 'run: |¶  a¶  new¶  b',
    'run: |¶  a¶  new¶  mine¶  b'],
  ['one declaration at two places, of which the first stands', 'a.js',
    'a()¶b()¶c()', 'a()¶b()¶const x = 1¶c()', 'const x = 1¶a()¶b()¶c()',
    'const x = 1¶a()¶b()¶c()'],
  ['one import at two places', 'a.py',
    'import a¶import b', 'import x¶import a¶import b', 'import a¶import b¶import x',
    'import x¶import a¶import b'],
  ['one import at two places, beside a use of it', 'a.py',
    'import a¶import b', 'import x¶x.f()¶import a¶import b', 'import a¶import b¶import x',
    'import x¶x.f()¶import a¶import b'],
  ['one exception at two places, of which the last stands', '.gitignore',
    'a¶b¶c', 'a¶!keep.log¶b¶c', 'a¶b¶c¶*.log¶!keep.log',
    'a¶b¶c¶*.log¶!keep.log'],
  ['one pattern at two places, which stays above its exception', '.gitignore',
    'a¶b¶c', 'a¶b¶c¶*.log', 'a¶*.log¶!keep.log¶b¶c',
    'a¶*.log¶!keep.log¶b¶c'],
  ['one variable in two branches', 'Makefile',
    'ifdef A¶B = 1¶else¶C = 1¶endif', 'ifdef A¶X = 1¶B = 1¶else¶C = 1¶endif', 'ifdef A¶B = 1¶else¶C = 1¶X = 1¶endif',
    'ifdef A¶X = 1¶B = 1¶else¶C = 1¶X = 1¶endif'],
  ['one variable in two stages', 'Dockerfile',
    'FROM a¶RUN a¶FROM b¶RUN b', 'FROM a¶ENV X=1¶RUN a¶FROM b¶RUN b', 'FROM a¶RUN a¶FROM b¶ENV X=2¶RUN b',
    'FROM a¶ENV X=1¶RUN a¶FROM b¶ENV X=2¶RUN b'],
  ['one volume at two paths', 'a.yml',
    '- a', '- {name: v, mountPath: /a}¶- a', '- a¶- {name: v, mountPath: /b}',
    '- {name: v, mountPath: /a}¶- a¶- {name: v, mountPath: /b}'],
  ['one sentence at two places, unless under two headings', 'a.md',
    '# A¶a¶b¶# B¶c¶d', '# A¶Read this.¶a¶b¶# B¶c¶d¶And this.', '# A¶a¶Read this.¶b¶And this.¶# B¶c¶d',
    '# A¶Read this.¶a¶b¶And this.¶# B¶c¶d¶And this.'],
  ['one statement at two places, which may be meant', 'a.js',
    'a()¶b()¶c()', 'a()¶b()¶flush()¶c()', 'a()¶flush()¶b()¶c()',
    'a()¶flush()¶b()¶flush()¶c()'],
  ['one statement in two functions', 'a.js',
    'function a() {¶  f()¶}¶function b() {¶  g()¶}', 'function a() {¶  log()¶  f()¶}¶function b() {¶  g()¶}', 'function a() {¶  f()¶}¶function b() {¶  log()¶  g()¶}',
    'function a() {¶  log()¶  f()¶}¶function b() {¶  log()¶  g()¶}'],
])('%s merge', (_name, path, old, mine, next, expected) => {
  expect(mergeLines(path, old, mine, next)).toMatchObject({text: text(expected), conflicts: []})
})

// prettier-ignore
test.each([
  ['XML that would not parse', 'a.xml', '<r¶ a="1"¶ b="1"¶/>', '<r¶ x="1"¶ a="1"¶ b="1"¶/>', '<r¶ a="1"¶ b="1"¶ x="2"¶/>'],
  ['two spellings of a package', 'pyproject.toml', 'dependencies = [¶"a",¶"b",¶]', 'dependencies = [¶"My_X==1",¶"a",¶"b",¶]', 'dependencies = [¶"a",¶"b",¶"my-x==2",¶]'],
  ['two spellings of a variable', 'Dockerfile', 'RUN a¶RUN b', 'ENV PORT 1¶RUN a¶RUN b', 'RUN a¶RUN b¶ENV PORT=2'],
  ['a variable with a type and without', 'a.py', 'a()¶b()', 'N: int = 1¶a()¶b()', 'a()¶b()¶N = 2'],
  ['two notations of a dependency', 'build.gradle', 'a()¶b()', "api group: 'x', name: 'y', version: '1'¶a()¶b()", "a()¶b()¶api 'x:y:2'"],
  ['one Python name from two modules', 'a.py', 'from x import a¶¶from y import b', 'from x import a, join¶¶from y import b', 'from x import a¶¶from y import b, join'],
  ['two values of a setting', 'Web.config', '<r>¶<a/>¶<b/>¶</r>', '<r>¶<add key="t" value="1"/>¶<a/>¶<b/>¶</r>', '<r>¶<a/>¶<b/>¶<add key="t" value="2"/>¶</r>'],
  ['an action that both sides pinned', 'ci.yml', '- uses: out@v4', `- uses: out@${PIN}`, `- uses: out@${'c'.repeat(40)}`],
  ['a line that both rewrote, beside one that only one side deleted', 'a.md', '1. a¶2. b', '- a¶- b', '- a'],
  ['one local name from two modules', 'a.ts', "import {a} from 'm'", "import {a, b} from 'm'", "import {a, c as b} from 'm'"],
  ['an edit of an object whose place another kind takes', 'a.yml',
    'kind: A¶metadata: {name: a}¶n: 1', 'kind: A¶metadata: {name: a}¶n: 2', 'kind: B¶metadata: {name: b}¶m: 1'],
  ['a line that one side deleted and the other kept beside the same change', 'a.txt', 'a¶b', 'new', 'new¶b¶c'],
])('%s is a conflict', (_name, path, old, mine, next) => {
  expect(mergeLines(path, old, mine, next).conflicts).not.toEqual([])
})

test("whoever takes the template's side of a conflict gets an import that both sides added", () => {
  const versions = ['f(1)', "import {a} from 'm'¶f(2)", "import {a, b} from 'm'¶f(3)"]
  const taken = mergeLines('a.js', ...versions).text.replace(/^<{7}[^]*?^={7}\n|^>{7}.*\n/gm, '')
  expect(taken).toBe(text(versions[2]))
})

test.each([
  ['steps', '{uses: checkout@v4}', '{uses: checkout@v4, with: {repository: a/b}}'],
  ['steps', '{uses: cache@v4, with: {path: a}}', '{uses: cache@v4, with: {path: b}}'],
  ['volumes', '{source: a, target: /a}', '{source: a, target: /b}'],
  ['updates', '{package-ecosystem: npm}', '{package-ecosystem: npm, target-branch: dev}'],
  ['matrix:\n  image', 'node:18.1', 'node:20.1'],
])('between layers, %s keeps both %s and %s', (key, earlier, later) => {
  const list = (...items) => `${key}:\n${items.map((item) => `  - ${item}\n`).join('')}`
  expect(combineData(list(earlier), list(later), 'yaml')).toBe(list(earlier, later))
})
