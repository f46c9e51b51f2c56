import {isDeepStrictEqual} from 'node:util'
import {entryOf} from '../../codebase/disk-view'
import {compareText, valueAt} from '../../common/data'
import {isWithin, META, PACKAGE_FILE} from '../../common/paths'
import type {Adoption} from '../../common/report'
import {pathOfKey, withCodeDir} from '../../merge/package/package-keys'
import {packageJsonOf} from '../../pipeline/open/baseline'
import {planStrictly} from '../../pipeline/planning/plan-code'
import type {Rendered} from '../../pipeline/render-template'
import {compareToLocked} from '../../plan/files/merge-file'
import {lockFile, textsByHash} from '../../plan/lock-file'

/** Markers, spacing and the project's formatting make no difference. */
export async function sortFiles(rendered: Rendered): Promise<Adoption> {
  const codeDir = rendered.inputs.codeBase.dir
  const {generated, context, lock: nextLock} = await planStrictly(rendered)
  const sorted: Adoption = {matching: [], differing: [], absent: []}
  const lock = {...nextLock, rendered: textsByHash(generated)}
  for (const file of generated.filter(({path}) => !isWithin(path, META))) {
    const mine = entryOf(context.disk(file.path))
    const differs = mine && compareToLocked(lockFile(file), mine, lock).hasUserWork
    sorted[mine ? (differs ? 'differing' : 'matching') : 'absent'].push(file.path)
  }
  const keys = [...lock.packageKeys.template]
  const data = packageJsonOf(codeDir)
  const differs = keys.some(
    ([key, value]) => !isDeepStrictEqual(valueAt(data, pathOfKey(key)), withCodeDir(value, codeDir)),
  )
  const isPresent = entryOf(context.disk(PACKAGE_FILE)) !== undefined
  if (keys.length > 0) sorted[isPresent ? (differs ? 'differing' : 'matching') : 'absent'].push(PACKAGE_FILE)
  for (const paths of [sorted.matching, sorted.differing, sorted.absent]) paths.sort(compareText)
  return sorted
}
