import {entryOf} from '../codebase/disk-view'
import {contentHash, isExecutable, withExecutable} from '../common/entry'
import {ancestorsOf} from '../common/paths'
import {isSetupFile, type LockedFile, type SetupFile} from '../lock/lock'
import type {SetupResult} from '../setup/setup-result'
import type {PlanContext} from './plan-context'

/**
 * Lets the files that setup made follow it, unless the user changed or deleted them, or the template has a file there.
 * `setup` is absent when setup did not run. Returns the lock's new records.
 */
export function planSetupFiles(
  setup: Pick<SetupResult, 'files' | 'keptFiles'> | undefined,
  {files, freed}: {files: readonly LockedFile[]; freed: ReadonlySet<string>},
  {plan, disk, rules, lock}: PlanContext,
): Map<string, SetupFile> {
  const made = setup?.files
  const records = new Map<string, SetupFile>()
  if (!made?.size && lock.setupFiles.size === 0) return records
  const generated = new Set(files.map(({path}) => path))
  const folders = new Set(files.flatMap(({path}) => ancestorsOf(path)))
  const yields = (path: string): boolean =>
    folders.has(path) || [path, ...ancestorsOf(path)].some((step) => generated.has(step))

  for (const path of new Set([...lock.setupFiles.keys(), ...(made?.keys() ?? [])])) {
    const [old, next] = [lock.setupFiles.get(path), made?.get(path)]
    if (yields(path)) continue
    const follows = made && !setup.keptFiles?.has(path) && !rules.isIgnored(path) && !old?.byInstall
    const hash = follows ? next && contentHash(next) : old?.hash
    if (hash !== undefined) records.set(path, hash === old?.hash ? old : {hash})
    if (hash === old?.hash) continue

    const onDisk = disk(path)
    const mine = entryOf(onDisk)
    const isUntouched = old === undefined ? onDisk.kind === 'absent' || freed.has(path) : isSetupFile(old, mine)
    if (!isUntouched) {
      if ((mine && contentHash(mine)) !== hash) {
        plan.notices.push({
          path,
          message: mine
            ? 'The setup commands now create this file differently. Your version was kept.'
            : 'The setup commands now create this file differently. You deleted it, so it stays deleted.',
        })
      }
    } else if (next) {
      const keepsMode = mine && !mine.link && !next.link
      plan.write(path, mine, keepsMode ? {...next, mode: withExecutable(mine.mode, isExecutable(next))} : next)
    } else if (mine) {
      plan.remove(path, mine)
    }
  }
  return records
}
