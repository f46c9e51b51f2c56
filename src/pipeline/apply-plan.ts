import fs from 'node:fs'
import path from 'node:path'
import {foldersUpFrom} from '../codebase/surroundings'
import {LOCK_FILE} from '../common/paths'
import type {Notice} from '../common/report'
import {shownPath} from '../disk/native-paths'
import {statOf} from '../disk/read-disk'
import type {RunPlan} from './plan-changes'
import type {RunRequest} from './request'

/** A plan that is on the disk. */
export interface Written {
  plan: RunPlan
  /** Absent if there was nothing to write. */
  backup?: string
  /** What was there before: the names in the code base, and the folders down to it that were not. */
  found: {names: string[]; absent: string[]}
  notices: Notice[]
}

/** Changes the code base as a whole or not at all. */
export async function applyPlan(plan: RunPlan, {apply, options}: RunRequest): Promise<Written> {
  const {codeBase} = plan.inputs
  const absent = foldersUpFrom(codeBase.dir).filter((folder) => !statOf(folder))
  const found = {names: absent.length > 0 ? [] : fs.readdirSync(codeBase.dir), absent}
  const backup = plan.writes.length > 0 ? await apply({...plan, keep: plan.displaces}) : undefined
  if (backup === undefined) return {plan, found, notices: []}
  const displaces = options.force || (options.conflicts === 'ask' && plan.displaces)
  const notices = [
    ...(displaces
      ? [{message: `The earlier files are in ${shownPath(path.join(backup, 'files'))}; ns undo puts them back.`}]
      : []),
    ...(codeBase.isLockInConflict
      ? [{path: LOCK_FILE, message: 'It had git conflict markers, and was rewritten.'}]
      : []),
  ]
  return {plan, backup, found, notices}
}
