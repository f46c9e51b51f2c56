import {applyWrites} from '../../apply/apply-writes'
import {findUnfinished} from '../../apply/backups'
import {busyError, claim, type Claim} from '../../apply/claim'
import {isRunPending, rollBack} from '../../apply/roll-back'
import type {Transaction} from '../../apply/transaction'
import {isCodeBase} from '../../codebase/load-code-base'
import {StopError} from '../../common/errors'
import {STATE_DIR} from '../../common/paths'
import type {Notice} from '../../common/report'
import {withScratch} from '../../disk/scratch'
import type {Host} from '../host'
import {reverseInstall} from './reverse-install'

/** What one run holds until it ends: the claim on its code base, and scratch directories. */
export interface Workspace {
  host: Host
  codeDir: string
  /** Of an interrupted run that was reversed first. */
  notices: readonly Notice[]
  makeScratch: () => string
  /** Returns the folder of the backup. */
  apply: (transaction: Transaction) => Promise<string>
  /** Gives up the claim before the run ends. */
  release: () => void
}

/**
 * A run that `writes` first takes the claim, and reverses any run that was killed. One that only reads refuses to see
 * half of one.
 */
export async function inWorkspace<T>(
  codeDir: string,
  {host, writes}: {host: Host; writes: boolean},
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  let held: Claim | undefined
  const acquire = async (): Promise<Notice[]> => (held ? [] : rollBack(codeDir, (held = await claim(codeDir))))
  const release = (): void => {
    held?.release()
    held = undefined
  }
  const apply = (transaction: Transaction): Promise<string> =>
    host.shield(async (signal) => {
      await acquire()
      return applyWrites(codeDir, transaction, {signal, claim: held as Claim})
    })

  try {
    // A new code base is claimed only when there is something to write, so that a failed start leaves no directory.
    const notices =
      writes && (isCodeBase(codeDir) || isRunPending(codeDir))
        ? [...(await acquire()), ...(await reverseUnfinished(codeDir, apply))]
        : []
    if (!writes && isRunPending(codeDir)) throw busyError(codeDir) ?? pendingError()
    // A script of a running install may itself check the code base.
    if (!writes && findUnfinished(codeDir) && !busyError(codeDir)) throw pendingError()
    return await withScratch((makeScratch) => work({host, codeDir, notices, makeScratch, apply, release}))
  } finally {
    release()
  }
}

async function reverseUnfinished(codeDir: string, apply: Workspace['apply']): Promise<Notice[]> {
  const {backup, advice} = findUnfinished(codeDir) ?? {}
  if (backup === undefined) return []
  const edited = await reverseInstall(codeDir, backup, apply)
  const stays = `A run was interrupted during its install. Its files stay, since ${edited.join(', ')} changed afterwards.`
  return [
    {message: edited.length > 0 ? `${stays} ${advice}` : 'A run that was interrupted during its install was reversed.'},
  ]
}

function pendingError(): StopError {
  return new StopError(
    'An earlier run was interrupted: some files may be old and some new.',
    STATE_DIR,
    'Run ns generate or ns undo, which reverse it.',
  )
}
