import {expect, test} from 'vitest'
import {run} from '../support/programs'
import {bareProject} from '../support/project'

const TEXT = '✔ ⚠ हिन्दी किताब 👨‍👩‍👧'

const biome = (ignoring) => ({
  config: (quoteStyle) => ({
    'standard/biome.json': JSON.stringify({files: ignoring, javascript: {formatter: {quoteStyle}}}),
  }),
  check: ['biome', 'format', '.'],
})
const prettier = {
  config: (quotes) => ({
    'standard/.prettierrc': JSON.stringify({singleQuote: quotes === 'single'}),
    'standard/.prettierignore': 'raw\n',
  }),
  check: ['prettier', '--check', '.'],
}
const FORMATTERS = {
  '@biomejs/biome@~1.9': biome({ignore: ['raw']}),
  '@biomejs/biome@~2.2': biome({includes: ['**', '!raw']}),
  '@biomejs/biome@^2.6': biome({includes: ['**', '!raw']}),
  'prettier@^2': prettier,
  'prettier@^3': prettier,
}

function filesOf(version) {
  return {
    'standard/a.js': `f('${version} ${TEXT}')\n`,
    'standard/a.json': `{"a":   "${version} ${TEXT}"}\n`,
    'standard/a.md': `# ${version} ${TEXT}\n`,
    [`standard/raw/${version}.js`]: "f(  'a'  )\n",
    [`standard/local/${version}.js`]: "f(  'a'  )\n",
  }
}

test.each(Object.keys(FORMATTERS))('%s formats a new project and its upgrade, and changes no text', async (spec) => {
  const {config, check} = FORMATTERS[spec]
  const project = bareProject(`setupSequence: {devInstallation: ['${spec}']}`, {
    'sample.ns.yml': 'packTemplate: true\nallow: [extra]\n',
    'standard/.gitignore': 'local\nnode_modules\n',
    ...config('double'),
    ...filesOf('one'),
  })
  const inApp = (...command) => run(project.at('app'), command)
  const expectSound = async (version) => {
    for (const file of ['a.js', 'a.json', 'a.md']) expect(project.read(`app/${file}`)).toContain(`${version} ${TEXT}`)
    expect(project.read(`app/raw/${version}.js`)).toBe("f(  'a'  )\n")
    // Only Prettier 3 leaves out by itself what git ignores.
    expect(project.read(`app/local/${version}.js`).includes('  ')).toBe(spec === 'prettier@^3')
    await inApp('npx', '--no', '--', ...check)
    await inApp('ns', 'test')
  }
  await run(project.root, ['ns', 'new', 'app', '-t', 'tpl'])
  await expectSound('one')

  project.remove('tpl/standard/local')
  project.writeAll('tpl', {...config('single'), ...filesOf('two')})
  await inApp('ns', 'generate', '--upgrade')
  expect(project.read('app/a.js')).toBe(`f('two ${TEXT}');\n`)
  await expectSound('two')

  project.write('tpl/standard/bad.js', 'f(\n')
  expect(await inApp('ns', 'generate', '--upgrade')).toMatch(/bad.js: \w+ could not format/)
  project.remove('tpl/standard/bad.js')

  // As a folder, the copy of the template must be kept from the formatter.
  project.edit('app/meta/ns.yml', 'true', 'false')
  expect(await inApp('ns', 'generate', '--upgrade')).toContain('would rewrite the copy')
  await inApp('ns', 'check', '--fix')
  const copy = project.snapshot('app/meta/template')
  await inApp('npx', '--no', '--', ...check.filter((word) => word !== '--check'), '--write')
  expect(project.snapshot('app/meta/template')).toEqual(copy)
})
