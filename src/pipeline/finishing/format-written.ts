import {entryOf} from '../../codebase/disk-view'
import {isToolFile} from '../../codebase/list-project-files'
import {viewDisk} from '../../codebase/view-disk'
import {contentHash} from '../../common/entry'
import type {Change, Notice} from '../../common/report'
import {formatFiles} from '../../format/format-files'
import {findFormatters} from '../../format/tools/find-formatters'
import {withLock} from '../open/baseline'
import {openExistingCodeBase} from '../open/open-code-base'
import {planChanges, type RunPlan} from '../plan-changes'
import {renderTemplate} from '../render-template'
import type {RunRequest} from '../request'

/**
 * The project's own formatter exists only after the install. This plans once more with it, for the files that the run
 * wrote, and makes the result a part of the same run.
 */
export async function formatWritten(
  {inputs, writes, changes}: RunPlan,
  {backup, madeByInstall}: {backup: string; madeByInstall: readonly string[]},
  request: RunRequest,
): Promise<{changes: Change[]; notices: Notice[]}> {
  const codeBase = await withLock(openExistingCodeBase(request.codeDir))
  const {dir, lock, settingsPath} = codeBase
  const disk = viewDisk(dir)
  const moved = new Set(changes.filter(({from}) => from).map(({path}) => path))
  const redone = new Map(
    writes.filter(({after}) => after).map(({path, before}) => [path, {isNew: !before && !moved.has(path)}]),
  )

  // The plan formats only what the template goes on generating. No formatter gets to see a secret.
  const managed = new Set(lock.files.filter(({once, secret}) => !once || secret).map(({path}) => path))
  const others = [...redone].flatMap(([path, {isNew}]) => {
    const isOther = isNew && !managed.has(path) && (path === settingsPath || !isToolFile(path))
    return isOther ? {path, before: entryOf(disk(path))} : []
  })
  const formatted = await formatFiles(others, findFormatters(dir, inputs.settings.data))
  const setupFiles = new Map(lock.setupFiles)
  for (const {path, after} of formatted.writes) {
    const record = setupFiles.get(path)
    if (record && after) setupFiles.set(path, {...record, formatted: contentHash(after)})
  }
  for (const path of madeByInstall) {
    const entry = entryOf(disk(path))
    if (entry && !setupFiles.has(path)) setupFiles.set(path, {hash: contentHash(entry), byInstall: true})
  }

  const again = {
    codeBase: {...codeBase, lock: {...lock, setupFiles}},
    template: inputs.template,
    settings: codeBase.settings,
  }
  const plan = await planChanges(
    await renderTemplate({...again, isUntrusted: inputs.isUntrusted, staysUntrusted: inputs.staysUntrusted}),
    {...request, options: {}},
    redone,
  )
  const all = [...new Map([...formatted.writes, ...plan.writes].map((write) => [write.path, write])).values()]
  if (all.length > 0 && !plan.stops) await request.apply({writes: all, amends: backup})
  return {changes: plan.changes.filter(({path}) => !redone.has(path)), notices: [...formatted.notices, ...plan.notices]}
}
