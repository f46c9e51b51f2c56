import type {DiskView} from '../codebase/disk-view'
import type {Lock} from '../lock/lock'
import type {GeneratedFile} from '../render/generated-file'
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
  whyUnwanted: SampleTest
}

export type SampleTest = (file: GeneratedFile) => 'folder' | 'imports' | undefined
