import os from 'node:os'
import {projectFoldersOf} from '../codebase/surroundings'

const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const
export type PackageManager = (typeof PACKAGE_MANAGERS)[number]

/** The one that the code base or its workspace uses; failing that the one that started ns, or else npm. */
export async function packageManagerOf(codeDir: string): Promise<PackageManager> {
  const {detect, getUserAgent} = await import('package-manager-detector/detect')
  const found = await detect({cwd: codeDir, stopDir: projectFoldersOf(codeDir).at(-1)})
  const name = (found?.name ?? getUserAgent())?.split('@')[0]
  return PACKAGE_MANAGERS.find((known) => known === name) ?? 'npm'
}

/** The same, where it is installed. npm gives the same package.json. */
export async function installerFor(codeDir: string): Promise<PackageManager> {
  const manager = await packageManagerOf(codeDir)
  if (manager === 'npm') return manager
  const {execa} = await import('execa')
  return (await execa(manager, ['--version'], {cwd: os.tmpdir(), stdin: 'ignore', reject: false})).failed
    ? 'npm'
    : manager
}
