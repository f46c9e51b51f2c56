import {entryOf} from '../codebase/disk-view'
import {compareText} from '../common/data'
import {isWithin, matchPaths, PACKAGE_FILE} from '../common/paths'
import type {Host} from '../pipeline/host'
import {withLock} from '../pipeline/open/baseline'
import {guardCopy} from '../pipeline/open/guard-copy'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {inWorkspace} from '../pipeline/open/workspace'
import type {DiffOptions} from '../pipeline/options'
import {followMoves} from '../pipeline/planning/follow-moves'
import {planStrictly, type CodePlan} from '../pipeline/planning/plan-code'
import {renderTemplate, type Rendered} from '../pipeline/render-template'
import {pendingSettings} from '../pipeline/settings/implied-settings'
import {differenceOf, differenceOfPackage} from '../plan/differences'
import {attempt, emptyOutcome, type Outcome} from './outcome'

/** How a code base differs from what its template gives, whatever ns.yml allows. */
export function diff(codeDir: string, options: DiffOptions, host: Host): Promise<Outcome> {
  return attempt(codeDir, () => inWorkspace(codeDir, {host, writes: false}, () => compare(codeDir, options)))
}

/** A code base beside what its template gives. A moved file is formatted and compared where it lies. */
export async function planForComparing(
  codeDir: string,
): Promise<{rendered: Rendered; planned: CodePlan; hasMoves: boolean}> {
  const codeBase = await withLock(openExistingCodeBase(codeDir))
  await guardCopy(codeBase)
  const {settings} = await pendingSettings(codeBase)
  const inputs = {codeBase, template: codeBase.installed(), settings}
  const first = await renderTemplate(inputs)
  const draft = await planStrictly(first)
  const followed = await followMoves(draft, inputs, {always: true})
  if (!followed.inputs) return {rendered: first, planned: draft, hasMoves: false}
  const rendered = await renderTemplate(followed.inputs)
  return {rendered, planned: await planStrictly(rendered), hasMoves: true}
}

async function compare(codeDir: string, {only = []}: DiffOptions): Promise<Outcome> {
  const {rendered, planned, hasMoves} = await planForComparing(codeDir)
  const {generated, context, lock} = planned
  const {disk, rules} = context
  const recorded = new Map(rendered.inputs.codeBase.lock.files.map(({id, path}) => [id, path]))
  const files = generated.filter(({path}) => !rules.isIgnored(path) && !rules.isWriteOnce(path))
  const differences = [
    ...files.flatMap((file) => {
      const from = file.movedFrom ?? (hasMoves ? recorded.get(file.id) : undefined)
      return (
        differenceOf({...file, movedFrom: from === file.path ? undefined : from}, entryOf(disk(file.path)), context) ??
        []
      )
    }),
    ...(rules.isIgnored(PACKAGE_FILE)
      ? []
      : differenceOfPackage(lock.packageKeys, entryOf(disk(PACKAGE_FILE)), codeDir)),
  ]
  const isShown = matchPaths(only, (pattern) => generated.some(({path}) => isWithin(path, pattern)))
  return {
    ...emptyOutcome(codeDir),
    notices: planned.notices,
    differences: differences
      .filter(({path, from = path}) => only.length === 0 || isShown(path) || isShown(from))
      .sort((a, b) => compareText(a.path, b.path)),
  }
}
