import {Errors, run, settings} from '@oclif/core'
import {commands as helpCommands} from '@oclif/plugin-help'
import {findCodeBase} from './codebase/load-code-base'
import {Adopt} from './commands/adopt'
import {Autocomplete, AutocompleteScript} from './commands/autocomplete'
import {Backport} from './commands/backport'
import {Check} from './commands/check'
import {Context} from './commands/context'
import {Diff} from './commands/diff'
import {FileDiffs} from './commands/filediffs'
import {Generate} from './commands/generate'
import {Import} from './commands/import'
import {New} from './commands/new'
import {NewTemplate} from './commands/newtemplate'
import {Outdated} from './commands/outdated'
import {Settings} from './commands/settings'
import {preventShellGuess} from './commands/shell-guess'
import {Status} from './commands/status'
import {Templates} from './commands/templates'
import {Test} from './commands/test'
import {Undo} from './commands/undo'
import {Upgrade} from './commands/upgrade'
import {withoutCredentials} from './common/credentials'
import {own} from './common/data'
import {messageOf} from './common/errors'
import {nearest} from './common/suggest'
import {print} from './ui/terminal'
import {printError} from './ui/text-report'

export {GroupedHelp} from './commands/grouped-help'

/** oclif finds the commands here, through `oclif.commands` in package.json. */
export const COMMANDS = {
  new: New,
  upgrade: Upgrade,
  diff: Diff,
  status: Status,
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
  backport: Backport,
  filediffs: FileDiffs,
  context: Context,
  autocomplete: Autocomplete,
  'autocomplete:script': AutocompleteScript,
  ...helpCommands,
}

/** Words that other tools have for these commands. */
const SYNONYMS: Record<string, string> = {create: 'new', init: 'new', link: 'adopt', pull: 'upgrade', sync: 'upgrade'}

function guessCommand(given: string): string | undefined {
  const ids = Object.keys(COMMANDS).filter((id) => !id.includes(':'))
  if (ids.includes(given) || !/^\w/.test(given)) return undefined
  return own(SYNONYMS, given) ?? ids.find((id) => id.startsWith(given)) ?? nearest(given.toLowerCase(), ids)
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
  if (argv.length === 0 && findCodeBase() !== undefined) argv.push('status')
  try {
    await run(argv, {root, devPlugins: false, userPlugins: false})
  } catch (error) {
    if (!(error instanceof Errors.CLIError)) throw error
    const guess = guessCommand(argv[argv[0] === 'help' ? 1 : 0] ?? '')
    const hint = guess === undefined ? '' : ` Did you mean "${guess}"?`
    printError({message: `${withoutCredentials(error.message).replace(/\.$/, '')}.${hint} See: ns help`})
    process.exitCode = 2
  }
}
