import type {DiskView} from '../codebase/disk-view'
import type {PathTest} from '../common/paths'
import type {Lock} from '../lock/lock'
import type {PlanBuilder} from './plan'
import type {Rules} from './rules'

export interface PlanContext {
  plan: PlanBuilder
  disk: DiskView
  /** What lies at a path that differs only in letter case. */
  findCaseTwin: (path: string) => string | undefined
  rules: Rules
  lock: Lock
}

export interface FilePlanContext extends PlanContext {
  /** Paths whose present file goes away in this run. */
  freed: Set<string>
  /** Whether the user has rewritten or deleted all of the template's files in the folder of a new one. */
  isInOwnFolder: PathTest
}
