import path from 'node:path'
import {type SettingsFile} from '../codebase/load-code-base'
import {repositoryOf, workspaceOf} from '../codebase/surroundings'
import {own} from '../common/data'
import {InputError} from '../common/errors'
import {baseName} from '../common/paths'
import {resolvePath} from '../disk/native-paths'
import {describeCommands} from '../format/find-formatters'
import {checkSettings} from '../render/prepare-render'
import {installerFor, npmrcVariables} from '../setup/package-manager'
import {describeSetup, installedPackagesOf, runSetup} from '../setup/run-setup'
import {copyFolder, hasBaseApp, readSetupResult, saveBaseApp, type SetupResult} from '../setup/setup-result'
import type {FetchedTemplate} from '../sources/fetch-template'
import type {Spec} from '../template/config-schema'
import {helperFilesOf} from '../template/load-helpers'
import {startSession} from '../template/start-session'
import {firstPresent, INIT_FILES, type Template} from '../template/template'
import {isNew, type OpenCodeBase} from './open-code-base'
import type {GenerateOptions} from './options'
import {
  answerQuestions,
  openQuestions,
  readGivenAnswers,
  startingSettings,
  withAnswers,
} from './settings/complete-settings'
import {withFlow} from './settings/flow-edits'
import type {Workspace} from './workspace'

export interface Preparation {
  codeBase: OpenCodeBase
  template: Template
  incoming?: FetchedTemplate
  options: GenerateOptions
}

/** All that may ask or run something before the plan: trust, questions, setup. */
export async function askAndSetUp(
  preparation: Preparation,
  workspace: Workspace,
): Promise<{settings: SettingsFile; setup?: SetupResult}> {
  const {codeBase, template, incoming, options} = preparation
  const {host, codeDir, notices} = workspace
  let settings = codeBase.settings ?? startingSettings(template, codeDir, options.ns)
  if (options.flow) settings = await withFlow(settings, options.flow, {notices, replacesAll: true})
  const given = readGivenAnswers(options.set, {template, settings, isNew: !codeBase.settings})
  notices.push(...given.notices)
  if (!incoming) return {settings: await withAnswers(settings, given.answers)}

  checkSettings(template, settings)
  const answered = {...settings.data.general, ...given.answers}
  const questions = openQuestions(template, answered).filter(addedSince(codeBase))
  const baseApp = options.baseApp === undefined ? undefined : resolvePath(options.baseApp)
  const copiesBaseApp = !options.dryRun && baseApp !== undefined && hasBaseApp(baseApp)
  const runsSetup = !options.dryRun && !options.noSetup && !copiesBaseApp
  const manager =
    runsSetup && installedPackagesOf(template.config.data).length > 0 ? await installerFor(codeDir) : 'npm'
  const commands = runsSetup ? describeSetup(template.config.data, manager) : []
  const needsSession = questions.length > 0 || commands.length > 0
  const formatters = codeBase.settings || options.ns ? [] : describeCommands(settings.data)
  if (!incoming.isTrusted && !options.trust) {
    await confirmTrust(template, {needsSession, commands: [...commands, ...formatters]}, workspace)
  }

  const session = needsSession ? await startSession(template, isNew(codeBase) ? 'new' : 'generate', codeDir) : {}
  const {answers, unanswered} = await answerQuestions(questions, {answered, session, prompts: host.prompts})
  if (unanswered.length > 0) {
    const flags = unanswered.map((name) => `--set ${name}=VALUE`).join(' ')
    throw new InputError(
      `An answer is required for ${unanswered.join(', ')}, and there is no default. Give it with: ${flags}`,
    )
  }
  settings = await withAnswers(settings, {...given.answers, ...answers})
  if (!runsSetup && !copiesBaseApp) return {settings}

  const dir = path.join(workspace.makeScratch(), path.basename(codeDir))
  const place = {dir, manager, env: npmrcVariables(codeDir, workspace.makeScratch)}
  if (copiesBaseApp) copyFolder(baseApp, dir)
  else await runSetup(template.config.data, place, {session, answers: settings.data.general ?? {}}, host)
  if (baseApp !== undefined && !copiesBaseApp) await saveBaseApp(dir, baseApp)
  return {settings, setup: fitToSurroundings(readSetupResult(dir), codeDir)}
}

/** A repository takes no second one inside it, and a workspace installs for all of its packages in one place. */
function fitToSurroundings(setup: SetupResult, codeDir: string): SetupResult {
  const [isInRepository, isInWorkspace] = [repositoryOf(codeDir) !== undefined, workspaceOf(codeDir) !== undefined]
  const isWanted = ([folder]: [string, string]): boolean =>
    baseName(folder) === '.git' ? !isInRepository : !isInWorkspace
  return {
    ...setup,
    isLeftUninstalled: isInWorkspace && setup.wholeFolders.has('node_modules'),
    packageLocks: isInWorkspace ? new Map() : setup.packageLocks,
    wholeFolders: new Map([...setup.wholeFolders].filter(isWanted)),
  }
}

/** An upgrade asks only what the old template did not. With no old template to read, all is asked. */
function addedSince(codeBase: OpenCodeBase): (question: [string, Spec]) => boolean {
  try {
    const {general} = codeBase.installed().config.data
    return ([name]) => own(general, name) === undefined
  } catch (error) {
    if (error instanceof InputError) return () => true
    throw error
  }
}

async function confirmTrust(
  template: Template,
  run: {needsSession: boolean; commands: string[]},
  {host}: Workspace,
): Promise<void> {
  const init = run.needsSession ? firstPresent(template, INIT_FILES) : undefined
  const code = [...helperFilesOf(template), ...(init ? [init] : []), ...run.commands]
  if (code.length === 0) return
  // A control character could hide part of the list on a terminal.
  const list = code.map((line) => `  ${line.replace(/\p{Cc}/gu, '?')}`).join('\n')
  const facts = `The template ${template.label} would run this code on your machine:\n${list}\n`
  if (!(await host.prompts?.confirm(`${facts}Run it?`))) {
    throw new InputError(`${facts}If you trust it, run ns again with --trust.`)
  }
}
