import {commandsAfter, listBackups} from '../apply/backups'
import {timeOfRun} from '../apply/journal'
import {planUndo} from '../apply/plan-undo'
import {isCodeBase, notACodeBase} from '../codebase/load-code-base'
import {decode} from '../common/encoding'
import type {Entry, Write} from '../common/entry'
import {InputError, orNothing} from '../common/errors'
import {counted} from '../common/names'
import {isWithin, LOCK_FILE, OWN_FILES, SETTINGS_FILE} from '../common/paths'
import type {Change} from '../common/report'
import {readLock} from '../lock/lock-format'
import {describeVersion, type TemplateRecord} from '../lock/origin'
import type {Host} from '../pipeline/host'
import {inWorkspace} from '../pipeline/open/workspace'
import {changesDependencies, noticeToInstall} from '../setup/install'
import {attempt, emptyOutcome, type Outcome, stoppedOutcome} from './outcome'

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
      const changes = transaction.writes
        .filter(({path}) => !OWN_FILES.some((own) => isWithin(path, own)))
        .map(({path, before, after}): Change => ({action: after ? (before ? 'update' : 'create') : 'delete', path}))
      const {deed, isMaking} = describeRun(transaction.writes, changes)
      const run = `run of ${formatTime(timeOfRun(backup))}, which ${deed}`
      const question = `This undoes the ${run}, and deletes its ${counted(changes.length, 'file')}. Go on?`
      if (isMaking && (await host.prompts?.confirm(question)) === false) {
        return {...emptyOutcome(codeDir), isDeclined: true}
      }
      await apply(transaction)
      const told = [{message: `Reversed the ${run}.`}, ...left]
      const isOutdated = isCodeBase(codeDir) && changesDependencies(transaction.writes, codeDir)
      return {...emptyOutcome(codeDir), changes, notices: isOutdated ? [...told, await noticeToInstall(codeDir)] : told}
    }),
  )
}

/** What a run did, as the writes that reverse it tell. */
function describeRun(reversal: readonly Write[], changes: readonly Change[]): {deed: string; isMaking?: boolean} {
  const writeTo = (file: string): Write | undefined => reversal.find(({path}) => path === file)
  const [settings, lock] = [writeTo(SETTINGS_FILE), writeTo(LOCK_FILE)]
  const [to, from] = [lock?.before, lock?.after].map(recordIn)
  if (settings && !settings.after) {
    return to?.adopted ? {deed: 'adopted the project'} : {deed: 'made the code base', isMaking: true}
  }
  const [old, next] = [from, to].map((record) => record && describeVersion(record))
  if (old && next && old !== next) return {deed: `took the template from ${old} to ${next}`}
  if (from?.copy && from.copy !== to?.copy) return {deed: 'applied a changed template'}
  if (changes.length > 0) return {deed: `changed ${counted(changes.length, 'file')}`}
  return {deed: settings ? 'changed the settings' : 'changed only meta/'}
}

function recordIn(lock: Entry | undefined): TemplateRecord | undefined {
  return orNothing(() => lock && readLock(decode(lock.bytes).text, LOCK_FILE).locks[0]?.template)
}

/** In local time. Sweden writes it as ISO 8601 does. */
function formatTime(time: Date): string {
  return time.toLocaleString('sv-SE', {dateStyle: 'short', timeStyle: 'short'})
}
