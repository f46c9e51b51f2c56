import type {Notice} from '../../common/report'
import {findMoves} from '../../plan/files/find-moves'
import type {Inputs} from '../inputs'
import {editSettings} from '../settings/complete-settings'
import {recordMoves} from '../settings/record-moves'
import {findExtras} from './find-extras'
import type {CodePlan} from './plan-code'

export interface Followed {
  /** Absent if no move is recorded, and so the plan stands. */
  inputs?: Inputs
  notices: Notice[]
}

/**
 * Records where the user moved generated files, so that the template's changes go there. An upgrade does so for all of
 * them, and any other run once one of them has to change.
 */
export async function followMoves(
  planned: CodePlan,
  inputs: Inputs,
  {always = inputs.lastSteps !== undefined} = {},
): Promise<Followed> {
  const {codeBase} = inputs
  const {plan} = planned.context
  const moves =
    plan.missing.size === 0 ? new Map<string, string>() : findMoves(await findExtras(codeBase.dir, planned), planned)
  if (!always && ![...moves.keys()].some((from) => plan.missing.get(from)?.isBehind)) {
    const notices = [...moves].map(([path, to]) => {
      const undo = plan.writesTo(path) ? 'ns undo, and then ' : ''
      return {
        path,
        message: `This file seems to have moved to ${to}. To get the template's changes there, run ${undo}ns check --fix.`,
      }
    })
    return {notices}
  }
  const dropped = [...moves]
    .filter(([from]) => plan.missing.get(from)?.templatePath === undefined)
    .map(([from, path]) => ({
      path,
      message: `This looks like ${from}, which the template no longer makes. It was kept.`,
    }))
  const {edits, notices, follow} = recordMoves(moves, planned, inputs)
  if (edits.length === 0) return {notices: [...notices, ...dropped]}
  const settings = await editSettings(inputs.settings, edits)
  return {
    inputs: {...inputs, settings, codeBase: {...codeBase, lock: follow(codeBase.lock)}},
    notices: [...notices, ...dropped],
  }
}
