import type {ConflictStyle} from '../merge/conflicts'
import type {PlanBuilder} from '../plan/plan'
import type {Host} from './host'

/** git's `merge.conflictStyle` for the code base. Without git, it is git's default. */
export async function conflictStyleOf(codeDir: string): Promise<ConflictStyle> {
  const {execa} = await import('execa')
  const {stdout} = await execa('git', ['-C', codeDir, 'config', '--get', 'merge.conflictStyle'], {reject: false})
  return stdout === 'diff3' || stdout === 'zdiff3' ? stdout : 'merge'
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
    } while (fault && !(await prompts.confirm(`With these answers ${path} ${fault}. Keep them all the same?`)))
    done += conflicts.length
    const write = plan.writeTo(path)
    if (write) write.after = entryFor(answers)
    plan.displaces = true
  }
  plan.findings = plan.findings.filter(({stops}) => !stops)
}
