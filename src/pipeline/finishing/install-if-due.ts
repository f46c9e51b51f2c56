import fs from 'node:fs'
import path from 'node:path'
import {amendBackup, markUnfinished} from '../../apply/backups'
import {removeIfEmpty} from '../../apply/state-dir'
import {readGitIgnore} from '../../codebase/git-ignore'
import {isToolFile, listProjectFiles} from '../../codebase/list-project-files'
import {workspaceOf} from '../../codebase/surroundings'
import {sameBytes} from '../../common/entry'
import {InputError, InterruptedError} from '../../common/errors'
import {isPackageLock, PACKAGE_FILE} from '../../common/paths'
import type {Change, Notice} from '../../common/report'
import {cacheDir} from '../../disk/cache'
import {listFiles, statOf} from '../../disk/read-disk'
import {
  changesDependencies,
  install,
  noticeToInstall,
  readManagersFiles,
  readTidiedManifests,
} from '../../setup/install'
import {packageManagerOf} from '../../setup/package-manager'
import {commandLineOf} from '../../setup/run-post-commands'
import {copyFolder} from '../../setup/setup-result'
import type {Written} from '../apply-plan'
import {isNew} from '../open/open-code-base'
import {reverseInstall} from '../open/reverse-install'
import type {RunRequest} from '../request'
import {formatWritten} from './format-written'

/** Installs and then formats, or says that an install is needed. */
export async function installIfDue(
  written: Written,
  isClean: boolean,
  request: RunRequest,
): Promise<{changes: Change[]; notices: Notice[]}> {
  const {plan, backup} = written
  const {codeDir} = request
  const isChanged = changesDependencies(plan.writes, codeDir)
  const mayInstall =
    plan.inputs.lastSteps?.installs && isClean && !workspaceOf(codeDir) && statOf(path.join(codeDir, PACKAGE_FILE))
  const installs = mayInstall && (isChanged || isNew(plan.inputs.codeBase))
  const cameInstalled = isClean && plan.wholeFolders?.has('node_modules')
  if (backup === undefined || !(installs || cameInstalled)) {
    return {changes: [], notices: isChanged ? [await noticeToInstall(codeDir, isNew(plan.inputs.codeBase))] : []}
  }
  const listAll = (): string[] => listProjectFiles(codeDir, readGitIgnore(codeDir), () => false)
  const earlier = new Set(listAll())
  const changes = installs ? await installOrReverse(written, backup, request) : []
  const made = listAll().filter((file) => !earlier.has(file))
  const formatted = await formatWritten(plan, {backup, madeByInstall: made}, request)
  return {changes: [...changes, ...formatted.changes], notices: formatted.notices}
}

/** Returns the changes of lock files. */
async function installOrReverse(written: Written, backup: string, request: RunRequest): Promise<Change[]> {
  const {codeDir, apply} = request
  const {writes, inputs} = written.plan
  const earlier = readManagersFiles(codeDir)
  amendBackup(
    backup,
    earlier.map((file) => ({...file, before: file.after})),
  )
  const advice = `To finish, run:${[`${await packageManagerOf(codeDir)} install`, ...(inputs.lastSteps?.programs ?? []).map(commandLineOf)].map((line) => `\n  ${line}`).join('')}`
  markUnfinished(backup, advice)
  try {
    await install(request).finally(() => amendBackup(backup, readTidiedManifests(codeDir, writes)))
  } catch (error) {
    if (!(error instanceof InputError || error instanceof InterruptedError)) throw error
    const edited = await reverseInstall(codeDir, backup, apply)
    error.message +=
      edited.length > 0
        ? `\nThe new files are still in place, since ${edited.join(', ')} changed during the install. ${advice}`
        : `\nThe run was reversed.${clearLeftovers(written, request)} To write the files without the install, add --noSetup.`
    throw error
  }
  const later = readManagersFiles(codeDir)
  amendBackup(backup, later)
  markUnfinished(backup, undefined)
  return later.flatMap(({path: file, after}) => {
    const before = earlier.find((one) => one.path === file)?.after
    const isListed = writes.some((write) => write.path === file)
    return isPackageLock(file) && !isListed && !sameBytes(before, after)
      ? {action: before ? 'update' : 'create', path: file}
      : []
  })
}

/** Removes what tools made, and a new code base's folder. Returns a sentence on what a person should know of that. */
function clearLeftovers({found}: Written, {codeDir, release}: RunRequest): string {
  release()
  const made = fs.readdirSync(codeDir).filter((name) => !found.names.includes(name))
  const isTools = (name: string): boolean => isToolFile(name) || name === '.yarn'
  for (const name of made.filter(isTools)) fs.rmSync(path.join(codeDir, name), {force: true, recursive: true})
  if (found.absent.length === 0) {
    return found.names.includes('node_modules') ? ' Install again to restore node_modules.' : ''
  }

  // A script may have made the other files, but so may a person.
  const rescued =
    listFiles(codeDir).length > 0 ? cacheDir('rescued', `${path.basename(codeDir)}-${Date.now()}`) : undefined
  if (rescued) copyFolder(codeDir, rescued)
  fs.rmSync(codeDir, {force: true, recursive: true})
  for (const folder of found.absent) removeIfEmpty(folder)
  return rescued ? ` The files that appeared during the install are now in ${rescued}.` : ''
}
