import {Args, Command, Errors, Flags} from '@oclif/core'
import {findCodeBase} from '../codebase/load-code-base'
import {withoutCredentials} from '../common/credentials'
import {InputError, InterruptedError} from '../common/errors'
import {resolvePath} from '../disk/native-paths'
import {templateRootOf} from '../sources/find-template'
import {print, reserveOutput} from '../ui/terminal'
import {printError, printOutcome, type ReportStyle} from '../ui/text-report'
import {exitCodeOf, onEach, type Outcome, reportedError, type Show, toReport} from '../use-cases/outcome'
import {restoreShell} from './shell-guess'

const INTERRUPTED = 130

// Without ignoreStdin, oclif would take a missing argument from standard input.
export const optional = {ignoreStdin: true} as const
export const required = {ignoreStdin: true, required: true} as const
export const repeatable = {multiple: true, multipleNonGreedy: true} as const

export const codeArgument = {
  code: Args.string({...optional, description: 'The code base. By default, the one that holds the current directory.'}),
}

/** Before a file. To oclif it is required, since a lone argument lands here: see `codeAndFileOf`. */
export const leadingCodeArgument = {
  code: Args.string({...required, description: 'The code base. It may be left out inside one.'}),
}

export const jsonFlag = {
  json: Flags.boolean({description: 'Print one JSON document, and nothing else on standard output.'}),
}

export const trustFlag = {
  trust: Flags.boolean({description: 'Let a fetched template or a generator run code.'}),
}

export const modelFlag = {
  model: Flags.string({
    char: 'm',
    charAliases: ['s'],
    aliases: ['sample', 'sampleDir', 'modelDir'],
    required: true,
    helpValue: 'DIR',
    description: 'The model project.',
  }),
}

/** The older spellings of the CODE argument. */
export const codeFlags = {
  appDir: Flags.string({char: 'a', aliases: ['app-dir'], hidden: true}),
  codeDir: Flags.string({char: 'c', aliases: ['code-dir'], hidden: true}),
}

export function codeDirsOf(
  args: readonly unknown[],
  {appDir, codeDir}: {appDir?: string; codeDir?: string},
): [string, ...string[]] {
  const [first = findCodeBase(), ...others] = new Set(
    [...args, appDir, codeDir].filter((dir) => typeof dir === 'string').map(resolvePath),
  )
  if (first === undefined) {
    throw new InputError('The current directory is not in a code base (none above it has meta/ns.yml). Give its path.')
  }
  return [first, ...others]
}

/** As `codeDirsOf`, but with no argument the current directory may also be a template. */
export function checkedDirsOf(args: readonly unknown[], flags: Parameters<typeof codeDirsOf>[1]): string[] {
  const isInTemplate = args.length === 0 && !flags.appDir && !flags.codeDir && !findCodeBase() && templateRootOf('.')
  return codeDirsOf(isInTemplate ? ['.'] : args, flags)
}

/** Reads `CODE FILE`, where a lone argument is the file. */
export function codeAndFileOf(
  first: string,
  second: string | undefined,
  flags: Parameters<typeof codeDirsOf>[1],
): [string, string] {
  return second === undefined ? [codeDirsOf([], flags)[0], first] : [resolvePath(first), second]
}

export function splitAssignment(assignment: string): [key: string, value: string] {
  const mark = assignment.indexOf('=')
  if (mark < 1) throw new InputError(`--set needs KEY=VALUE, not "${assignment}".`)
  return [assignment.slice(0, mark), assignment.slice(mark + 1)]
}

/** Turns outcomes and errors into output and exit codes, for every command. */
export abstract class BaseCommand extends Command {
  protected printJson?: (document: unknown) => void

  // The flag is looked for by hand, so that even a usage error is answered in JSON.
  protected override async init(): Promise<void> {
    if (this.argv.includes('--json')) this.printJson = reserveOutput()
    restoreShell()
    await super.init()
  }

  /** Runs a use case on each directory, and reports. */
  protected async report(
    dirs: readonly string[],
    style: ReportStyle,
    useCase: (dir: string) => Promise<Outcome>,
  ): Promise<Outcome[]> {
    const outcomes = await onEach(dirs, useCase, this.showing(dirs, style))
    this.finish(outcomes)
    return outcomes
  }

  protected showing(dirs: readonly string[], style: ReportStyle): Show | undefined {
    return this.printJson ? undefined : (outcome) => printOutcome(outcome, {...style, isAmongOthers: dirs.length > 1})
  }

  protected finish(outcomes: readonly Outcome[]): void {
    this.printJson?.(toReport(outcomes))
    process.exitCode = exitCodeOf(outcomes)
  }

  protected override catch(thrown: Error): Promise<void> {
    const isInterrupted = thrown instanceof InterruptedError
    const usage = {
      message: withoutCredentials(thrown.message).replace('See more help with --help', `See: ns help ${this.id}`),
    }
    const error = thrown instanceof Errors.CLIError || isInterrupted ? usage : reportedError(thrown)
    if (!error) return Promise.reject(thrown)
    if (this.printJson) this.printJson({ok: false, error})
    else if (isInterrupted) print([error.message], process.stderr)
    else printError(error)
    process.exitCode = isInterrupted ? INTERRUPTED : 2
    return Promise.resolve()
  }
}
