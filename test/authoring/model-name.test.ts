import {load} from 'js-yaml'
import {expect, test} from 'vitest'
import * as library from '../../src/index'
import {Project} from '../support/project'

// In each model, § is the name where it means the project, and ¤ is the same word where it does not.
const WORD_MODEL = {
  'package.json': `{
  "name": "§",
  "main": "dist/¤.js",
  "bin": {"§": "./¤.js"},
  "repository": "https://github.com/me/§.git",
  "scripts": {"¤": "node ¤.js"},
  "dependencies": {"¤": "1"}
}`,
  'README.md': `# §

[npm](https://www.npmjs.com/package/§), [code](https://github.com/me/§), [other](https://github.com/they/¤),
https://¤.example.com/ and https://example.com/¤. Welcome to §. Start the ¤ with npm run ¤.
See tsconfig.¤.json, or \\§.

\`\`\`js
start(¤, '§')
\`\`\`
`,
  'server.js': `// § starts here
import {render} from 'react-dom/¤'
import ¤2 from './¤'
var ¤ = listen({¤: 1}, ¤)
¤.close(\`§ \${¤}\`, 'Hello\\n§', /^¤$/)
`,
  'view.tsx': 'const a = (¤) => <h1 className="¤">§</h1>\n',
  'main.py': 'def ¤():\n    print("§", ¤)  # §\n',
  'main.go': 'package ¤\n\nconst Name = "§"\n',
  'mode.js': `if (mode === '¤') run(all['¤'], {'¤': ['§']})\n`,
  'view.vue': '<p :title="¤">{{ ¤ }} §</p>\n',
  'style.css': '.¤ {}\n',
  'index.html': '<title>§</title>\n<script>run(¤)</script>\n',
  'tsconfig.server.json': '{"include": ["¤.js"]}',
  'Cargo.toml': '[package]\nname = "§"\n\n[¤]\na = 1\n',
  'compose.yml': 'services:\n  ¤:\n    command: echo § is up # §\n  web: {depends_on: [¤]}\n',
}
const YAML = 'name: §\nimage: §:latest\nlist: [§, "§"]\n§: 1\nrun: |\n  § --help\n'

function modelled(name, model) {
  const project = new Project()
  project.remove('tpl')
  for (const [file, text] of Object.entries(model)) project.write(`model/${file}`, text.replace(/[§¤]/g, name))
  const {stdout} = project.ns(['newtemplate', '-m', 'model', '-t', 'tpl', '--json'])
  expect(project.ns(['filediffs', 'tpl', '-m', 'model']).code).toBe(0)
  return {project, notices: JSON.parse(stdout).results[0].notices}
}

test('a name that is a common word is replaced only where it means the project, and each line is listed', async () => {
  const {project, notices} = modelled('server', WORD_MODEL)
  await project.upgrade({noSetup: true, set: {name: '@my/new.api'}})
  for (const [file, text] of Object.entries(WORD_MODEL)) {
    const read = (content) => (file === 'package.json' ? JSON.parse(content) : content)
    expect
      .soft(read(project.read(`app/${file}`)))
      .toEqual(read(text.replaceAll('§', '@my/new.api').replaceAll('¤', 'server')))
  }
  const lines = Object.entries(WORD_MODEL).flatMap(([file, text]) =>
    text.split('\n').flatMap((line, index) => (line.includes('§') ? `${file}:${index + 1}` : [])),
  )
  expect(notices.map(({path, line}) => `${path}:${line}`).sort()).toEqual(lines.sort())
})

test.each(['@my/new.api', 'true', '1', '1.10', 'no', 'ux'])(
  'with the answer %s, what parsed still parses, and YAML holds it as text',
  async (name) => {
    const {project} = modelled('tiny-api', {
      'package.json': '{"name": "§"}',
      'a.yml': YAML,
      'a.md': '---\ntitle: §\n---\n# §\n',
      'a.toml': '§ = "§"\n[tool.§]\n',
      'a.js': 'const a = /§/, b = "\\§", c = tiny - api\n',
    })
    await project.upgrade({noSetup: true, set: {name}})
    expect(load(project.read('app/a.yml'))).toEqual({
      name,
      image: `${name}:latest`,
      list: [name, name],
      [name]: 1,
      run: `${name} --help\n`,
    })
    const [, frontMatter, body] = project.read('app/a.md').split('---\n')
    expect([load(frontMatter), body]).toEqual([{title: name}, `# ${name}\n`])
    project.write('tpl/scenarios/named.yml', `general: {name: '${name}'}`)
    expect((await library.test(project.at('tpl'))).results[0].notices).toEqual([])
  },
)
