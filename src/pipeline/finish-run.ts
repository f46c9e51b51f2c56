import path from 'node:path'
import {amendBackup, noteCommand} from '../apply/backups'
import {readGitIgnore} from '../codebase/git-ignore'
import {listProjectFiles} from '../codebase/list-project-files'
import {workspaceOf} from '../codebase/surroundings'
import {InputError, InterruptedError} from '../common/errors'
import {isPackageLock, PACKAGE_FILE} from '../common/paths'
import type {Change, Notice} from '../common/report'
import {statOf} from '../disk/read-disk'
import {changesDependencies, install, noticeToInstall, watchInstall} from '../setup/install'
import {noticesOfSkipped, runPostCommands} from '../setup/run-post-commands'
import {reverse, type Written} from './apply-plan'
import {formatWritten} from './format-written'
import {isNew} from './open/open-code-base'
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
  if (newCopy) rememberLocalSource(codeBase.dir, newCopy)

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

async function installIfDue(
  written: Written,
  isClean: boolean,
  request: RunRequest,
): Promise<Pick<Finished, 'changes' | 'notices'>> {
  const {plan, backup} = written
  const {codeDir} = request
  const isChanged = changesDependencies(plan.writes, codeDir)
  const mayInstall =
    plan.inputs.lastSteps?.installs && isClean && !workspaceOf(codeDir) && statOf(path.join(codeDir, PACKAGE_FILE))
  const installs = mayInstall && (isChanged || isNew(plan.inputs.codeBase))
  const cameInstalled = isClean && plan.wholeFolders?.has('node_modules')
  if (backup === undefined || !(installs || cameInstalled)) {
    return {changes: [], notices: isChanged ? [await noticeToInstall(codeDir)] : []}
  }
  const listFiles = (): string[] => listProjectFiles(codeDir, readGitIgnore(codeDir), () => false)
  const earlier = new Set(listFiles())
  const changes = installs ? await installOrReverse(written, backup, request) : []
  const made = listFiles().filter((file) => !earlier.has(file))
  const formatted = await formatWritten(plan, {backup, madeByInstall: made}, request)
  return {changes: [...changes, ...formatted.changes], notices: formatted.notices}
}

async function installOrReverse(written: Written, backup: string, request: RunRequest): Promise<Change[]> {
  const changesSince = watchInstall(request.codeDir, written.plan.writes)
  try {
    await install(request).finally(() => amendBackup(backup, changesSince()))
  } catch (error) {
    if (!(error instanceof InputError || error instanceof InterruptedError)) throw error
    const edited = await reverse(written, request)
    const modules = written.found.names.includes('node_modules') ? ' Install again to restore node_modules.' : ''
    error.message +=
      edited.length > 0
        ? `\nThe new files are still in place, since ${edited.join(', ')} changed during the install.`
        : `\nThe run was reversed.${modules} To write the files without the install, add --noSetup.`
    throw error
  }
  return changesSince()
    .filter(({path: file, after}) => after && isPackageLock(file))
    .map(({path: file, before}) => ({action: before ? 'update' : 'create', path: file}))
}
