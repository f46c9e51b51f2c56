import {noteCommand} from '../apply/backups'
import {InputError} from '../common/errors'
import type {Change, Notice} from '../common/report'
import {noticesOfSkipped, runPostCommands} from '../setup/run-post-commands'
import type {Written} from './apply-plan'
import {installIfDue} from './finishing/install-if-due'
import {rememberLocalSource} from './open/recorded-source'
import type {RunRequest} from './request'

export interface Finished {
  /** Of the install and the formatter. */
  changes: Change[]
  notices: Notice[]
  /** The template's last words. */
  message?: string
  /** A command failed. The files stay. */
  error?: InputError
}

/** What follows the writes: the install, the formatter, the commands. All would trip over conflict markers, and wait. */
export async function finishRun(written: Written, request: RunRequest): Promise<Finished> {
  const {plan, backup} = written
  const {codeBase, newCopy, lastSteps} = plan.inputs
  const {programs = [], skipped = [], message} = lastSteps ?? {}
  const isClean = !plan.findings.some(({stops}) => stops)
  const {changes, notices: ofInstall} = await installIfDue(written, isClean, request)
  for (const member of newCopy ?? []) {
    if (member.newCopy) rememberLocalSource(codeBase.dir, member.folder, member.newCopy)
  }

  const held = (isClean ? [] : programs).map((program) => ({program, reason: 'there are conflicts to resolve'}))
  const notices = [...written.notices, ...ofInstall, ...noticesOfSkipped([...skipped, ...held])]
  // A command may itself run ns.
  request.release()
  try {
    // The backup learns of each command, since an undo cannot reverse it.
    await runPostCommands(isClean ? programs : [], request.host, (title) => backup && noteCommand(backup, title))
    return {changes, notices, message}
  } catch (error) {
    if (error instanceof InputError) return {changes, notices, error}
    throw error
  }
}
