import {noteCommand} from '../apply/backups'
import {InputError} from '../common/errors'
import type {Notice} from '../common/report'
import {noticesOfSkipped, runPostCommands} from '../setup/run-post-commands'
import type {Written} from './apply-plan'
import type {RunRequest} from './request'

export interface Finished {
  notices: Notice[]
  /** The template's last words. */
  message?: string
  /** A command failed. The files stay. */
  error?: InputError
}

/** Runs what the template has for after its files. Commands would trip over conflict markers, and so wait. */
export async function finishRun({plan, backup, notices: written}: Written, request: RunRequest): Promise<Finished> {
  const {programs = [], skipped = [], message} = plan.inputs.lastSteps ?? {}
  const isClean = !plan.findings.some(({stops}) => stops)
  const held = (isClean ? [] : programs).map((program) => ({program, reason: 'there are conflicts to resolve'}))
  const notices = [...written, ...noticesOfSkipped([...skipped, ...held])]
  // A command may itself run ns.
  request.release()
  try {
    // The backup learns of each command, since an undo cannot reverse it.
    await runPostCommands(isClean ? programs : [], request.host, (title) => backup && noteCommand(backup, title))
    return {notices, message}
  } catch (error) {
    if (error instanceof InputError) return {notices, error}
    throw error
  }
}
