import {commandsAfter, listBackups} from '../apply/backups'
import {planUndo} from '../apply/plan-undo'
import {isCodeBase, notACodeBase} from '../codebase/load-code-base'
import {InputError} from '../common/errors'
import {
  ATTRIBUTES_FILE,
  isWithin,
  LEGACY_SETTINGS_FILE,
  LOCK_FILE,
  SETTINGS_FILE,
  TEMPLATE_COPY,
  TEMPLATE_PACK,
} from '../common/paths'
import type {Change} from '../common/report'
import type {Host} from '../pipeline/host'
import {inWorkspace} from '../pipeline/open/workspace'
import {changesDependencies, noticeToInstall} from '../setup/install'
import {attempt, emptyOutcome, type Outcome, stoppedOutcome} from './outcome'

const UNLISTED = [SETTINGS_FILE, LEGACY_SETTINGS_FILE, LOCK_FILE, TEMPLATE_COPY, TEMPLATE_PACK, ATTRIBUTES_FILE]

/** Reverses the last run that changed something. */
export function undo(codeDir: string, host: Host): Promise<Outcome> {
  return attempt(codeDir, () =>
    inWorkspace(codeDir, {host, writes: true}, async ({apply, notices}) => {
      // The last run was an interrupted one, and opening the code base has reversed it.
      if (notices.length > 0) return {...emptyOutcome(codeDir), notices: [...notices]}
      const backup = listBackups(codeDir).at(-1)
      if (!backup) {
        throw isCodeBase(codeDir)
          ? new InputError('There is nothing to undo: this code base has no backup.')
          : notACodeBase(codeDir)
      }

      const {transaction, obstacles} = planUndo(codeDir, backup)
      const left = commandsAfter(backup).map((title) => ({
        message: `The command "${title}" ran after that run, and ns undo does not reverse it.`,
      }))
      if (obstacles.length > 0) return {...stoppedOutcome(codeDir, obstacles), notices: left}
      await apply(transaction)
      const changes = transaction.writes
        .filter(({path}) => !UNLISTED.some((unlisted) => isWithin(path, unlisted)))
        .map(({path, before, after}): Change => ({action: after ? (before ? 'update' : 'create') : 'delete', path}))
      const isOutdated = isCodeBase(codeDir) && changesDependencies(transaction.writes, codeDir)
      return {...emptyOutcome(codeDir), changes, notices: isOutdated ? [...left, await noticeToInstall(codeDir)] : left}
    }),
  )
}
