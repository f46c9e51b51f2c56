import {amendBackup, markUnfinished} from '../../apply/backups'
import {planUndo} from '../../apply/plan-undo'
import type {Transaction} from '../../apply/transaction'
import {readManagersFiles} from '../../setup/install'

/**
 * Reverses a run whose install did not end well. Returns the files that prevent that: the run wrote them, and somebody
 * has edited them since.
 */
export async function reverseInstall(
  codeDir: string,
  backup: string,
  apply: (transaction: Transaction) => Promise<string>,
): Promise<string[]> {
  amendBackup(backup, readManagersFiles(codeDir))
  const {transaction, obstacles} = planUndo(codeDir, backup)
  if (obstacles.length > 0) markUnfinished(backup, undefined)
  else await apply(transaction)
  return obstacles.map(({path}) => path)
}
