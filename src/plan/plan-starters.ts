import path from 'node:path'
import {isContained} from '../common/paths'
import type {SetupResult} from '../setup/setup-result'
import type {Config} from '../template/config-schema'
import type {PlanContext} from './plan-context'

export type Starters = Partial<Pick<SetupResult, 'folders' | 'wholeFolders'>>

/** What only a new code base gets: the custom directory, and the rest of what setup made. */
export function planStarters(config: Config, setup: SetupResult | undefined, {plan, disk}: PlanContext): Starters {
  const isFree = (file: string): boolean => disk(file).kind === 'absent' && !plan.writesTo(file)
  for (const [file, entry] of setup?.packageLocks ?? []) if (isFree(file)) plan.write(file, undefined, entry)
  const custom = path.posix.normalize(config.dirs?.custom ?? '.').replace(/\/$/, '')
  return {
    folders: [custom, ...(setup?.folders ?? [])].filter((folder) => isContained(folder) && isFree(folder)),
    wholeFolders: new Map([...(setup?.wholeFolders ?? [])].filter(([folder]) => isFree(folder))),
  }
}
