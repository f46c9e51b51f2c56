import {readGitIgnore} from '../codebase/git-ignore'
import type {SettingsFile} from '../codebase/load-code-base'
import type {Settings} from '../codebase/settings-schema'
import {own, valueAt, type Data, type DataPath} from '../common/data'
import {InputError, InterruptedError} from '../common/errors'
import type {Notice} from '../common/report'
import type {Lock} from '../lock/lock'
import type {Host, Question} from '../pipeline/host'
import {withLock} from '../pipeline/open/baseline'
import {guardCopy} from '../pipeline/open/guard-copy'
import {openExistingCodeBase} from '../pipeline/open/open-code-base'
import {inWorkspace} from '../pipeline/open/workspace'
import {editSettings} from '../pipeline/settings/complete-settings'
import {specReaderFor, type SpecAt} from '../pipeline/settings/read-specs'
import {lockWrites, settingsWrites} from '../plan/meta/meta-writes'
import {idOf} from '../render/generated-file'
import {checkSettings} from '../render/prepare-render'
import type {Config, Spec} from '../template/config-schema'
import {readAnswers} from '../template/specs/read-by-spec'
import {secretsOf} from '../template/specs/secrets'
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
  /** The question for this path as the other answers make it. Nothing if it offers no choice. */
  question: (path: DataPath, instance?: Data) => Promise<Question | undefined>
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
      const reader = specReaderFor(template)
      const answersOf = (settings: SettingsFile): Settings => readAnswers(settings, template.config.data).settings.data
      const at = (path: DataPath, instance = instanceAt(path, draft.answers()), settings = draft.settings): SpecAt => {
        const more = path[0] === 'static' ? {slug: instance.slug ?? path[2], specs: instance.specs ?? {}} : {}
        return {...outerSpecAt(template.config.data, path), settings, more}
      }
      const draft: Draft = {
        template,
        settings: codeBase.settings,
        notices,
        async edit(edits) {
          const settings = await editSettings(draft.settings, edits)
          refuseSecrets(template, draft.settings, settings)
          checkSettings(draft.template, settings)
          const answers = answersOf(settings)
          for (const {path} of edits) {
            const answer = path.slice(0, path[0] === 'static' ? 5 : 2)
            const refusal = await reader.refusal(
              valueAt(answers, answer),
              at(answer, instanceAt(answer, answers), settings),
            )
            if (refusal) throw new InputError(`${answer.join('.')}: ${refusal}.`)
          }
          draft.settings = settings
          done.push(...edits)
        },
        answers: () => answersOf(draft.settings),
        applies: (path, instance) => reader.applies(at(path, instance)),
        question(path, instance) {
          const answers = {...draft.answers().general, ...(instance?.specs as Data | undefined)}
          return reader.question(at(path, instance), {answers})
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

/** The question, or the spec of a static type, by the path of its answer. Any other path has an empty spec. */
function outerSpecAt(config: Config, [root = '', type = '', ...rest]: DataPath): Pick<SpecAt, 'path' | 'spec'> {
  const isOuter = root === 'static' ? rest.length === 3 && rest[1] === 'specs' : root === 'general' && rest.length === 0
  const path = [root, type, ...rest.slice(1)]
  return {path, spec: (isOuter && (valueAt(config, path) as Spec | undefined)) || {}}
}

/** The instance of a static type that a path leads into. Empty for any other path. */
function instanceAt(path: DataPath, answers: Settings): Data {
  return (path[0] === 'static' && (valueAt(answers, path.slice(0, 3)) as Data | undefined)) || {}
}

function refuseSecrets({config}: Template, before: SettingsFile, after: SettingsFile): void {
  const [name] =
    secretsOf(config.data, before.data.general).find(([one]) => (own(after.data.general, one) ?? null) !== null) ?? []
  if (name === undefined) return
  const remedy = `Edit the file that has it, or delete that and run: ns generate --set ${name}=VALUE`
  throw new InputError(`"${name}" is a secret, so it is not stored in ns.yml. ${remedy}`)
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
