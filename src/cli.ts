import {Errors, run, settings} from '@oclif/core'
import {commands as helpCommands} from '@oclif/plugin-help'
import {findCodeBase} from './codebase/load-code-base'
import {Adopt} from './commands/adopt'
import {Autocomplete, AutocompleteScript} from './commands/autocomplete'
import {Check} from './commands/check'
import {Context} from './commands/context'
import {FileDiffs} from './commands/filediffs'
import {Generate} from './commands/generate'
import {Import} from './commands/import'
import {New} from './commands/new'
import {NewTemplate} from './commands/newtemplate'
import {Outdated} from './commands/outdated'
import {Settings} from './commands/settings'
import {preventShellGuess, restoreShell} from './commands/shell-guess'
import {Templates} from './commands/templates'
import {Test} from './commands/test'
import {Undo} from './commands/undo'
import {withoutCredentials} from './common/credentials'
import {messageOf} from './common/errors'
import {nearMiss} from './common/suggest'
import {SILENT_HOST} from './pipeline/host'
import {print} from './ui/terminal'
import {printError} from './ui/text-report'

/** oclif finds the commands here, through `oclif.commands` in package.json. */
export const COMMANDS = {
  new: New,
  generate: Generate,
  check: Check,
  test: Test,
  undo: Undo,
  outdated: Outdated,
  adopt: Adopt,
  settings: Settings,
  import: Import,
  templates: Templates,
  newtemplate: NewTemplate,
  filediffs: FileDiffs,
  context: Context,
  autocomplete: Autocomplete,
  'autocomplete:script': AutocompleteScript,
  ...helpCommands,
}

/** It only informs, and so exits 0 whatever it finds. */
async function showStatus(codeDir: string): Promise<void> {
  restoreShell()
  const [{statusOf}, {printStatus}] = [await import('./use-cases/status'), await import('./ui/status-report')]
  printStatus(await statusOf(codeDir, SILENT_HOST))
}

export async function main(root: string): Promise<void> {
  // Otherwise oclif looks for TypeScript sources whenever NODE_ENV is "test" or "development".
  settings.enableAutoTranspile = false
  preventShellGuess()
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', () => undefined)
  // Node would also print the error's fields, which may hold a whole command line.
  process.on('uncaughtException', (error) => {
    print([withoutCredentials(error.stack ?? messageOf(error))], process.stderr)
    process.exit(1)
  })
  const argv = process.argv.slice(2)
  const codeDir = argv.length === 0 ? findCodeBase() : undefined
  if (codeDir !== undefined) return showStatus(codeDir)
  try {
    await run(argv, {root, devPlugins: false, userPlugins: false})
  } catch (error) {
    if (!(error instanceof Errors.CLIError)) throw error
    const guess = nearMiss(argv[0] ?? '', Object.keys(COMMANDS))
    const hint = guess === undefined || guess === argv[0] ? '' : ` Did you mean "${guess}"?`
    printError({message: `${withoutCredentials(error.message).replace(/\.$/, '')}.${hint} See: ns help`})
    process.exitCode = 2
  }
}
