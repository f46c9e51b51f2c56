import {mirrorCodeBase} from '../../codebase/mirror-code-base'
import {type Lists, stillOpen} from '../../setup/listed-dependencies'
import {lookUp} from '../../setup/look-up'
import {titleOf} from '../../template/template'
import {askForTrust, THE_INSTALL} from '../../trust/confirm-trust'
import type {Inputs} from '../inputs'
import {isNew} from '../open/open-code-base'
import {planCode} from '../planning/plan-code'
import {writeSecretFiles} from '../planning/write-secret-files'
import {renderTemplate} from '../render-template'
import type {RunRequest} from '../request'

/** Settles the entries that have no range. A draft of the run tells which registries the project will have. */
export async function lookUpOpen(inputs: Inputs & {lists: Lists}, request: RunRequest): Promise<Lists> {
  const {codeBase, template, lists} = inputs
  if (lists.open.length === 0) return lists
  const draft = await renderTemplate(inputs, request.options)
  const open = stillOpen(lists, draft.packageJson.offer)
  if (open.length === 0) return lists
  // A package manager runs the plugins that its configuration names.
  if (inputs.isUntrusted) await askForTrust(new Map([[titleOf(template), [THE_INSTALL]]]), request.host)
  const code = await planCode(draft, {found: []}, request.options)
  // A registry may ask for a token.
  const isConfig = ({path}: {path: string}): boolean => /^\.(?:npmrc|yarnrc(?:\.yml)?)$/.test(path)
  await writeSecretFiles({...code, secretFiles: code.secretFiles.filter(isConfig)}, draft)
  const lockFiles = [...(isNew(codeBase) ? (inputs.setup?.packageLocks ?? []) : [])].map(([path, after]) => ({
    path,
    after,
  }))
  const mirror = mirrorCodeBase(
    codeBase.dir,
    [...code.context.plan.finish().writes, ...lockFiles],
    request.makeScratch(),
  )
  return lookUp(open, lists, request, mirror)
}
