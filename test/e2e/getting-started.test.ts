import fs from 'node:fs'
import path from 'node:path'
import {execa} from 'execa'
import {expect, test} from 'vitest'
import {userEnv} from '../support/programs'
import {BIN, FILE, generated, Project, ROOT} from '../support/project'

/**
 * Types each line of a page's `sh` blocks. A line must succeed, unless its comment says that it "exits with 1", and must
 * print what follows "prints" in quotes. A `ts` block is a region, and goes into the file that was last named above it.
 */
async function follow(page, project, start = '.') {
  project.write('tools/ns', `#!/bin/sh\nexec '${process.execPath}' '${BIN}' "$@"\n`)
  fs.chmodSync(project.at('tools/ns'), 0o755)
  project.write('gitconfig', '[user]\nname = test\nemail = test@example.com\n')
  const env = userEnv({PATH: `${project.at('tools')}:${process.env.PATH}`, GIT_CONFIG_GLOBAL: project.at('gitconfig')})
  const text = fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8')
  let [cwd, typed] = [project.at(start), 0]
  for (const {1: language, 2: block, index} of text.matchAll(/^```(sh|ts)\n([^]*?)^```/gm)) {
    const lines = block.trimEnd().split('\n')
    if (language === 'ts') {
      const file = text
        .slice(0, index)
        .match(/(?<=`)src\/\S+\.ts(?=`)/g)
        .at(-1)
      const region = /ns__custom_start (\w+)/.exec(block)[1]
      project.fill(path.relative(project.root, path.join(cwd, file)), region, lines.slice(1, -1).join('\n'))
      continue
    }
    for (const line of lines) {
      const {exitCode, all} = await execa('bash', ['-c', line], {cwd, env, extendEnv: false, all: true, reject: false})
      expect(exitCode, `${line}\n${all}`).toBe(/# exits with 1/.test(line) ? 1 : 0)
      for (const [, printed] of /# prints .*/.exec(line)?.[0].matchAll(/"(.*?)"/g) ?? []) expect(all).toContain(printed)
      cwd = path.resolve(cwd, /^cd (\S+)$/.exec(line)?.[1] ?? '.')
      typed++
    }
  }
  expect(typed).toBeGreaterThan(3)
}

test.each(['first-upgrade.md', 'getting-started.md'])('the commands of %s do what the page says', async (page) => {
  await follow(page, new Project())
})

test('the commands of from-geenee.md do what the page says', async () => {
  const project = await generated()
  for (const file of ['ns.lock', '.gitattributes', '.ns']) project.remove(`app/meta/${file}`)
  project.edit(FILE, 'two = 2', 'two = 20')
  project.write('app/made-by-setup.txt', '')
  project.git('app', 'init')
  project.commit('app')
  await follow('from-geenee.md', project, 'app')
  expect(project.read(FILE)).toContain('two = 20')
})
