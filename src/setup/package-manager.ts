import path from 'node:path'
import {projectFoldersOf} from '../codebase/surroundings'
import {statOf} from '../disk/read-disk'

const PACKAGE_MANAGERS = ['npm', 'pnpm', 'yarn', 'bun'] as const
export type PackageManager = (typeof PACKAGE_MANAGERS)[number]

/** The one that the code base or its workspace uses; failing that the one that started ns, or else npm. */
export async function packageManagerOf(codeDir: string): Promise<PackageManager> {
  const {detect, getUserAgent} = await import('package-manager-detector/detect')
  const folders = projectFoldersOf(codeDir)
  const found = await detect({cwd: codeDir, stopDir: folders.at(-1)})
  const configured = folders.some((folder) => statOf(path.join(folder, '.yarnrc.yml'))) ? 'yarn' : undefined
  const name = (found?.name ?? configured ?? getUserAgent())?.split('@')[0]
  return PACKAGE_MANAGERS.find((known) => known === name) ?? 'npm'
}
