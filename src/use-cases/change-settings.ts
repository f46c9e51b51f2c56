import {readGitIgnore} from '../codebase/git-ignore'
import type {SettingsFile} from '../codebase/load-code-base'
import type {Settings} from '../codebase/settings-schema'
import {type Data, type DataPath, valueAt} from '../common/data'
import {InputError, InterruptedError} from '../common/errors'
import type {Notice} from '../common/report'
import type {Lock} from '../lock/lock'
import type {Host} from '../pipeline/host'
import {withLock} from '../pipeline/open/baseline'
import {guardCopy} from '../pipeline/open/guard-copy'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {inWorkspace} from '../pipeline/open/workspace'
import {editSettings} from '../pipeline/settings/complete-settings'
import {conditionTestFor} from '../pipeline/settings/questions'
import {lockWrites, settingsWrites} from '../plan/meta/meta-writes'
import {idOf} from '../render/generated-file'
import {checkSettings} from '../render/prepare-render'
import type {Config, Spec} from '../template/config-schema'
import {type Condition, conditionOf} from '../template/read-config'
import {readAnswers} from '../template/specs/read-by-spec'
import type {Template} from '../template/template'
import type {YamlEdit} from '../yaml/edit-yaml'
import {attempt, emptyOutcome, type Outcome} from './outcome'

/** ns.yml while it is being edited. It is valid after every `edit`; one that would make it invalid throws. */
export interface Draft {
  template: Template
  settings: SettingsFile
  notices: Notice[]
  edit: (edits: readonly YamlEdit[]) => Promise<void>
  /** The settings as read by their specs. */
  answers: () => Settings
  /** Whether the `when` of the spec for this path holds. `instance` stands for one that is not in ns.yml yet. */
  applies: (path: DataPath, instance?: Data) => Promise<boolean>
}

/** Lets `work` edit the settings, and saves the edits that it completed, even if it is then interrupted. */
export function changeSettings(codeDir: string, host: Host, work: (draft: Draft) => Promise<void>): Promise<Outcome> {
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: true}, async ({apply, notices: opening}) => {
      const notices = [...opening]
      const codeBase = openExistingCodeBase(codeDir)
      await guardCopy(codeBase)
      const done: YamlEdit[] = []
      const template = codeBase.installed()
      const holds = conditionTestFor(template)
      const draft: Draft = {
        template,
        settings: codeBase.settings,
        notices,
        async edit(edits) {
          const settings = await editSettings(draft.settings, edits)
          checkSettings(draft.template, settings)
          draft.settings = settings
          done.push(...edits)
        },
        answers: () => readAnswers(draft.settings, template.config.data).settings.data,
        applies(path, instance = valueAt(draft.answers(), path.slice(0, 3)) as Data | undefined) {
          const [root, , key] = path
          const more = root === 'static' ? {slug: instance?.slug ?? key, specs: instance?.specs ?? {}} : {}
          return holds(conditionAt(template.config.data, path), draft.settings, more)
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
        const lock = needsLock ? await withLock(codeBase).then((locked) => locked.lock, ignoreInputError) : undefined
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

/** The `when` of a question, or of a spec of a static type, by the path of its answer. */
function conditionAt(config: Config, [root, type = '', ...rest]: DataPath): Condition | undefined {
  const isSpec = root === 'static' && rest.length === 3 && rest[1] === 'specs'
  const path = isSpec
    ? [root, type, ...rest.slice(1)]
    : root === 'general' && rest.length === 0
      ? [root, type]
      : undefined
  return path && conditionOf(valueAt(config, path) as Spec | undefined, path)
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
