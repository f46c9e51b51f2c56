import type {DiskView} from '../codebase/disk-view'
import type {Lock} from '../lock/lock'
import type {PlanBuilder} from './plan'
import type {Rules} from './rules'

export interface Planning {
  plan: PlanBuilder
  disk: DiskView
  rules: Rules
  lock: Lock
}

export interface FilePlanning extends Planning {
  /** Paths whose present file goes away in this run. */
  freed: Set<string>
}
