import path from 'node:path'
import {fileEntry, isExecutable, type Tree} from '../common/entry'
import {ancestorsOf, isContained} from '../common/paths'
import type {SetupResult} from '../setup/setup-result'
import type {Config} from '../template/config-schema'
import type {PlanContext} from './plan-context'

export type FirstFolders = Partial<Pick<SetupResult, 'folders' | 'wholeFolders'>>

/** What only a new code base gets: the custom directory, and the rest of what setup made. */
export function planFirstRun(config: Config, setup: SetupResult | undefined, context: PlanContext): FirstFolders {
  const isFree = (file: string): boolean => isFreeIn(context, file)
  planFirstFiles(setup?.packageLocks ?? new Map(), context)
  const custom = path.posix.normalize(config.dirs?.custom ?? '.').replace(/\/$/, '')
  return {
    folders: [custom, ...(setup?.folders ?? [])].filter((folder) => isContained(folder) && isFree(folder)),
    wholeFolders: new Map([...(setup?.wholeFolders ?? [])].filter(([folder]) => isFree(folder))),
  }
}

/** Writes files that are never upgraded, where neither the user nor the template has one. */
export function planFirstFiles(files: Tree, context: PlanContext): void {
  for (const [file, entry] of files) {
    const isWanted = isContained(file) && !context.rules.isIgnored(file) && isFreeIn(context, file)
    if (isWanted) context.plan.write(file, undefined, entry.link ? entry : fileEntry(entry.bytes, isExecutable(entry)))
  }
}

function isFreeIn({plan, disk}: PlanContext, file: string): boolean {
  return disk(file).kind === 'absent' && ![file, ...ancestorsOf(file)].some((step) => plan.writesTo(step))
}
