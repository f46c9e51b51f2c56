import path from 'node:path'
import type {CodeBase} from '../../codebase/load-code-base'
import {packageJsonIn} from '../../codebase/surroundings'
import {baseName} from '../../common/paths'

/** As a package is named: by the project's package.json, or else after its folder. */
export function packageNameFor(codeDir: string): string {
  const {name} = packageJsonIn(codeDir)
  if (typeof name === 'string' && name !== '') return name
  const word = path.basename(codeDir).normalize('NFD').toLowerCase().replace(/\p{M}/gu, '')
  return word.replace(/[^\w.-]+/g, '-').replace(/^[._-]+|-+$/g, '') || 'project'
}

/** What `$codeDir` stands for in a generator's command. */
export function projectNameOf({dir, locks}: CodeBase): string {
  const {name} = packageJsonIn(dir)
  return (
    locks[0]?.template.projectName ?? (typeof name === 'string' && name !== '' ? baseName(name) : path.basename(dir))
  )
}
