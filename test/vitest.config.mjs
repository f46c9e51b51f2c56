import os from 'node:os'
import path from 'node:path'
import {defineConfig} from 'vitest/config'

const env = {NS_CACHE_DIR: path.join(os.tmpdir(), 'ns-regen-test-cache'), GITHUB_ACTIONS: '', NO_COLOR: '1'}
// The files of one worker share their modules, since loading the source again for each takes a seventh of the time.
const project = (name, timeout, test) => ({
  test: {name, env, root: import.meta.dirname, isolate: false, testTimeout: timeout, hookTimeout: timeout, ...test},
})

export default defineConfig({
  cacheDir: '../node_modules/.vite',
  test: {
    // By default one core stays free, which on two cores means one file at a time.
    maxWorkers: os.availableParallelism(),
    projects: [
      // These need no network, and reading a bundle of certificates would triple the start of each Node that they run.
      project('quick', 120_000, {
        include: ['**/*.test.ts'],
        exclude: ['e2e/**'],
        env: {...env, NODE_EXTRA_CA_CERTS: ''},
      }),
      project('e2e', 900_000, {include: ['e2e/*.test.ts']}),
    ],
  },
})
