import type {DiskView} from '../codebase/disk-view'
import type {Lock} from '../lock/lock'
import type {PlanBuilder} from './plan'
import type {Rules} from './rules'

export interface PlanContext {
  plan: PlanBuilder
  disk: DiskView
  rules: Rules
  lock: Lock
}

export interface FilePlanContext extends PlanContext {
  /** Paths whose present file goes away in this run. */
  freed: Set<string>
}
