import {readGitIgnore} from '../codebase/git-ignore'
import type {SettingsFile} from '../codebase/load-code-base'
import {InputError, InterruptedError} from '../common/errors'
import type {Notice} from '../common/report'
import type {Lock} from '../lock/lock'
import {baselineOf} from '../pipeline/baseline'
import type {Host} from '../pipeline/host'
import {lockWrites, settingsWrites} from '../pipeline/meta-writes'
import {openExistingCodeBase} from '../pipeline/open-code-base'
import {guardCopy} from '../pipeline/repository/guard-copy'
import {editSettings} from '../pipeline/settings/complete-settings'
import {inWorkspace} from '../pipeline/workspace'
import {idOf} from '../render/generated-file'
import {checkSettings} from '../render/prepare-render'
import type {Template} from '../template/template'
import type {YamlEdit} from '../yaml/edit-yaml'
import {attempt, emptyOutcome, type Outcome} from './outcome'

/** ns.yml while it is being edited. It is valid after every `edit`; one that would make it invalid throws. */
export interface Draft {
  template: Template
  settings: SettingsFile
  notices: Notice[]
  edit: (edits: readonly YamlEdit[]) => Promise<void>
}

/** Lets `work` edit the settings, and saves the edits that it completed, even if it is then interrupted. */
export function changeSettings(codeDir: string, host: Host, work: (draft: Draft) => Promise<void>): Promise<Outcome> {
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: true}, async ({apply, notices}) => {
      const codeBase = openExistingCodeBase(codeDir)
      await guardCopy(codeBase)
      const done: YamlEdit[] = []
      const draft: Draft = {
        template: codeBase.installed(),
        settings: codeBase.settings,
        notices,
        async edit(edits) {
          const settings = await editSettings(draft.settings, edits)
          checkSettings(draft.template, settings)
          draft.settings = settings
          done.push(...edits)
        },
      }
      try {
        await work(draft)
      } catch (error) {
        if (error instanceof InterruptedError && done.length > 0) {
          error.message += ' The edits that you completed are saved.'
        }
        throw error
      } finally {
        const writes = settingsWrites(codeBase, draft.settings)
        // With no lock, the change would later look like an edit to the code; so the state before it is locked now.
        const needsLock = writes.length > 0 && (codeBase.locks.length === 0 || done.some((edit) => 'renameTo' in edit))
        const lock = needsLock
          ? await baselineOf(codeBase).then((baseline) => baseline.lock, ignoreInputError)
          : undefined
        const lockInput = {isGitIgnored: readGitIgnore(codeDir), migrates: false}
        if (lock) writes.push(...lockWrites(codeBase, done.reduce(followRename, lock), lockInput))
        if (writes.length > 0) await apply({writes})
        notices.push({
          path: codeBase.settingsPath,
          message: writes.length > 0 ? 'Saved. Run ns generate to apply it.' : 'Nothing changed.',
        })
      }
      return {...emptyOutcome(codeDir), notices}
    }),
  )
}

/** Settings that could not be rendered are often the very reason for the edit. */
function ignoreInputError(error: unknown): undefined {
  if (error instanceof InputError) return undefined
  throw error
}

/**
 * A file is known by its instance, so the lock learns of a renamed one, and the next run moves its custom code along.
 */
function followRename(lock: Lock, edit: YamlEdit): Lock {
  const [root, type, key, deeper] = edit.path.map(String)
  if (!('renameTo' in edit) || root !== 'static' || type === undefined || key === undefined || deeper !== undefined) {
    return lock
  }
  const [from = '', to = ''] = [key, edit.renameTo].map((name) => idOf('static', type, name, ''))
  return {
    ...lock,
    files: lock.files.map((file) => (file.id.startsWith(from) ? {...file, id: to + file.id.slice(from.length)} : file)),
  }
}
