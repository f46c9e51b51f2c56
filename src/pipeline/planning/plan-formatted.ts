import {mirrorCodeBase} from '../../codebase/mirror-code-base'
import {sameBytes, type Write} from '../../common/entry'
import type {Formatting} from '../../format/apply-formatters'
import {changesFormatting, findFormatters} from '../../format/tools/find-formatters'
import type {Overrides} from '../../plan/rules'
import {changesDependencies} from '../../setup/install'
import {titleOf} from '../../template/template'
import {askForTrust, THE_INSTALL} from '../../trust/confirm-trust'
import {programsAmong} from '../../trust/find-programs'
import {describeProgramFile} from '../../trust/program-files'
import {newLayersOf} from '../choose-template'
import {isNew} from '../open/open-code-base'
import type {Rendered} from '../render-template'
import type {RunRequest} from '../request'
import {type CodePlan, planCode} from './plan-code'

/**
 * Plans with the project's formatters. Where the plan changes their configuration, it is made again with the new one.
 * That must wait for trust, since a configuration may be a program.
 */
export async function planFormatted(
  rendered: Rendered,
  {overrides, redone}: {overrides: Overrides; redone?: Formatting['redone']},
  request: RunRequest,
): Promise<CodePlan> {
  const {codeBase, settings} = rendered.inputs
  const found = findFormatters(codeBase.dir, settings.data)
  const planWith = (change: Partial<Formatting>): Promise<CodePlan> => planCode(rendered, {found, ...change}, overrides)
  const first = await planWith({})
  const writes = first.context.plan.finish().writes
  await confirmWrites(writes, rendered, request)

  const configs = found.some(({format}) => format) ? writes.filter(changesFormatting) : []
  const mirror = configs.length > 0 ? mirrorCodeBase(codeBase.dir, writes, request.makeScratch()) : undefined
  const left = mirror === undefined ? found : findFormatters(codeBase.dir, settings.data, mirror)
  const restyles = isNew(codeBase) ? [] : configs.filter(({path}) => !path.endsWith('ignore'))
  const advice = restyles
    .slice(-1)
    .map(({path}) => ({path, message: 'This changes how files are formatted. Run your formatter on the other files.'}))
  if ((!mirror && !redone) || !left.some(({format}) => format)) {
    return {...first, notices: [...first.notices, ...advice]}
  }

  // A new style changes lines that the user may have edited. That is not worth a conflict.
  const second = await planWith({left, redone})
  const stoppedIn = ({context}: CodePlan): string[] =>
    context.plan.findings.filter(({stops}) => stops).map(({path}) => path)
  const keepsStyle = new Set(stoppedIn(second).filter((path) => !stoppedIn(first).includes(path)))
  const last = keepsStyle.size > 0 ? await planWith({left, redone, keepsStyle}) : second
  const kept = [...keepsStyle].map((path) => ({
    path,
    message: 'It keeps its old formatting, since you edited it. Run your formatter on it.',
  }))
  return {...last, notices: [...last.notices, ...advice, ...kept]}
}

async function confirmWrites(
  writes: readonly Write[],
  {inputs, files}: Rendered,
  {options, host}: RunRequest,
): Promise<void> {
  const {codeBase, settings, template, newCopy, lastSteps} = inputs
  if (!inputs.isUntrusted || writes.length === 0) return
  const trusted = newLayersOf(newCopy)
    .filter(({isTrusted}) => isTrusted)
    .flatMap(({layer}) => [...layer.files.values()])
  const code = programsAmong(writes, {
    codeDir: codeBase.dir,
    settings: settings.data,
    paths: files.map(({path}) => path),
  })
    .filter(({after}) => !trusted.some((entry) => sameBytes(entry, after)))
    .map(({path}) => describeProgramFile(path))
  const installs = lastSteps?.installs && !options.dryRun && changesDependencies(writes, codeBase.dir)
  await askForTrust(new Map([[titleOf(template), [...code, ...(installs ? [THE_INSTALL] : [])]]]), host)
}
