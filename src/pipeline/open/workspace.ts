import {applyWrites} from '../../apply/apply-writes'
import {busyError, claim, type Claim} from '../../apply/claim'
import {isRunPending, rollBack} from '../../apply/roll-back'
import type {Transaction} from '../../apply/transaction'
import {isCodeBase} from '../../codebase/load-code-base'
import {StopError} from '../../common/errors'
import {STATE_DIR} from '../../common/paths'
import type {Notice} from '../../common/report'
import {withScratch} from '../../disk/scratch'
import type {Host} from '../host'

/** What one run holds until it ends: the claim on its code base, and scratch directories. */
export interface Workspace {
  host: Host
  codeDir: string
  notices: Notice[]
  makeScratch: () => string
  /** Returns the folder of the backup. */
  apply: (transaction: Transaction) => Promise<string>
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
  const notices: Notice[] = []
  let held: Claim | undefined
  const acquire = async (): Promise<Claim> => {
    if (held) return held
    held = await claim(codeDir)
    notices.push(...rollBack(codeDir, held))
    return held
  }
  const apply = (transaction: Transaction): Promise<string> =>
    host.shield(async (signal) => applyWrites(codeDir, transaction, {signal, claim: await acquire()}))

  try {
    // A new code base is claimed only when there is something to write, so that a failed start leaves no directory.
    if (writes && (isCodeBase(codeDir) || isRunPending(codeDir))) await acquire()
    if (!writes && isRunPending(codeDir)) throw busyError(codeDir) ?? pendingError()
    return await withScratch((makeScratch) => work({host, codeDir, notices, makeScratch, apply}))
  } finally {
    held?.release()
  }
}

function pendingError(): StopError {
  return new StopError(
    'An interrupted run is pending: some files may be old and some new.',
    STATE_DIR,
    'Run ns generate or ns undo, which reverse it.',
  )
}
