import {withMarkers} from '../../merge/conflicts'
import type {PlanBuilder} from '../../plan/plan'
import {askGit} from '../../programs/git'
import type {Host} from '../host'

/** The plan has its conflicts as markers in git's default style. This gives them the one that the code base has set. */
export async function styleConflicts(plan: PlanBuilder, codeDir: string): Promise<void> {
  const style = plan.openConflicts.length > 0 && (await askGit(codeDir, 'config', '--get', 'merge.conflictStyle'))
  if (style !== 'diff3' && style !== 'zdiff3') return
  for (const {path, conflicts, entryFor} of plan.openConflicts) {
    const write = plan.writeTo(path)
    if (write) write.after = entryFor(conflicts.map((conflict) => withMarkers(conflict, style)))
  }
}

/** Has a person answer each conflict, and puts the answers in the plan. */
export async function askConflicts(plan: PlanBuilder, prompts: NonNullable<Host['prompts']>): Promise<void> {
  const total = plan.openConflicts.reduce((sum, {conflicts}) => sum + conflicts.length, 0)
  let done = 0
  for (const {path, conflicts, isWhole, entryFor, faultOf} of plan.openConflicts) {
    let answers: string[]
    let fault: string | undefined
    do {
      answers = []
      for (const conflict of conflicts) {
        answers.push(await prompts.resolve({...conflict, path, isWhole, number: done + answers.length + 1, total}))
      }
      fault = faultOf?.(answers)
    } while (fault && !(await prompts.confirm(`With these answers ${path} ${fault}. Keep them anyway?`)))
    done += conflicts.length
    const write = plan.writeTo(path)
    if (write) write.after = entryFor(answers)
    plan.displaces = true
  }
  plan.findings = plan.findings.filter(({stops}) => !stops)
}
