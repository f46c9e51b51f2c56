import type {Formatting} from '../format/apply-formatters'
import type {Plan} from '../plan/plan'
import {type FirstFolders, planFirstRun} from '../plan/plan-first-run'
import type {Inputs} from './inputs'
import {isBeingMade} from './open/baseline'
import {adviseOn} from './planning/advise'
import {followMoves} from './planning/follow-moves'
import {keepNamedFiles} from './planning/keep-named-files'
import {planFormatted} from './planning/plan-formatted'
import {planMeta} from './planning/plan-meta'
import {askConflicts, styleConflicts} from './planning/settle-conflicts'
import {writeSecretFiles} from './planning/write-secret-files'
import {type Rendered, renderTemplate} from './render-template'
import type {RunRequest} from './request'

/** All that a run would do to a code base. */
export interface RunPlan extends Plan, FirstFolders {
  inputs: Inputs
  /** Its findings then say why, and nothing is to be written. */
  stops: boolean
}

/** Decides what happens to each file. It reads the disk, and asks about conflicts if it is to, but writes nothing. */
export async function planChanges(
  given: Rendered,
  request: RunRequest,
  redone?: Formatting['redone'],
): Promise<RunPlan> {
  const {options, host} = request
  const prompts = options.conflicts === 'ask' && !options.dryRun ? host.prompts : undefined
  const conflicts = options.conflicts === 'ask' && !prompts ? 'stop' : (options.conflicts ?? 'stop')
  const how = {overrides: {...options, conflicts}, redone}
  const draft = await planFormatted(given, how, request)
  const moves = await followMoves(draft, given.inputs)
  const rendered = moves.inputs ? await renderTemplate(moves.inputs, options) : given
  const code = moves.inputs ? await planFormatted(rendered, how, request) : draft

  const {inputs} = rendered
  const {codeBase, template, setup} = inputs
  const folders = isBeingMade(codeBase) ? planFirstRun(template.config.data, setup, code.context) : {}
  keepNamedFiles(code, codeBase.dir)
  planMeta(code, rendered)

  const builder = code.context.plan
  const findings = builder.findings.filter(({stops}) => stops === 'always' || (stops && conflicts === 'stop'))
  if (findings.length > 0) {
    return {
      inputs,
      stops: true,
      findings,
      writes: [],
      changes: [],
      notices: code.notices,
      leftAlone: [],
      displaces: false,
    }
  }
  if (prompts) await askConflicts(builder, prompts)
  else await styleConflicts(builder, codeBase.dir)
  await writeSecretFiles(code, rendered, options.dryRun)
  const plan = {...builder.finish(), ...folders}
  const unused = options.dryRun ? [] : (inputs.secrets?.unused() ?? [])
  const advice = adviseOn(plan, code, rendered, options)
  return {
    ...plan,
    inputs,
    stops: false,
    notices: [...moves.notices, ...plan.notices, ...rendered.notices, ...code.notices, ...advice, ...unused],
  }
}
