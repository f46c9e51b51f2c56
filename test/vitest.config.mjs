import os from 'node:os'
import path from 'node:path'
import {defineConfig} from 'vitest/config'

const env = {NS_CACHE_DIR: path.join(os.tmpdir(), 'ns-regen-test-cache'), GITHUB_ACTIONS: '', NO_COLOR: '1'}
const project = (name, include, exclude, timeout) => ({
  test: {name, include, exclude, env, root: import.meta.dirname, testTimeout: timeout, hookTimeout: timeout},
})

export default defineConfig({
  cacheDir: '../node_modules/.vite',
  test: {
    projects: [project('quick', ['**/*.test.ts'], ['e2e/**'], 120_000), project('e2e', ['e2e/*.test.ts'], [], 900_000)],
  },
})
