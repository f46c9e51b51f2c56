import {expect, test} from 'vitest'
import {run} from '../support/programs'
import {Project} from '../support/project'

test('a project from an older create-vite is edited, formatted, upgraded and built', async () => {
  const project = new Project()
  const inApp = (...command) => run(project.at('app'), command)
  const manifest = () => JSON.parse(project.read('app/package.json'))
  await run(project.root, ['ns', 'new', 'app', '-t', 'npx:create-vite@6.0.1 $codeDir --template react-ts', '--trust'])
  expect([manifest().name, manifest().dependencies.react]).toEqual(['app', expect.stringMatching(/^\^18/)])

  project.write('app/src/App.tsx', 'export default function App() {\n  return <h1>Our shop</h1>\n}\n')
  project.edit('app/vite.config.ts', 'plugins: [react()],', "plugins: [react()],\n  base: '/shop/',")
  project.edit('app/tsconfig.app.json', '"strict": true,', '"strict": true,\n    "noImplicitReturns": true,')
  await inApp('npm', 'install', '--save-dev', 'prettier@3')
  await inApp('npx', '--no', '--', 'prettier', '--write', '.')
  project.git('app', 'init')
  project.commit('app')
  await inApp('ns', 'test')

  const report = await inApp('ns', 'upgrade', '--to', '8.0.3', '--trust')
  expect(report).toMatch(/new major version.* react \^18[\d.]* to \^19/)
  expect(project.read('app/tsconfig.app.json')).toMatch(/noImplicitReturns[^]*erasableSyntaxOnly/)
  await inApp('ns', 'test')
  await inApp('npx', '--no', '--', 'prettier', '--check', '.')

  await inApp('npm', 'install')
  await inApp('npm', 'run', 'build')
  const [, script] = /src="\/shop\/(assets\/[^"]+)"/.exec(project.read('app/dist/index.html'))
  expect(project.read(`app/dist/${script}`)).toContain('Our shop')
})
