import {entriesOf} from '../common/data'
import {InputError, InterruptedError} from '../common/errors'
import {shellWord} from '../common/names'
import type {Notice} from '../common/report'
import {shownPath} from '../disk/native-paths'
import {runProgram} from '../programs/run-program'
import type {Runner} from '../programs/runner'
import type {LastSteps, PostProgram} from './post-commands'

/** For a POSIX shell in the current directory. */
export function commandLineOf({file, args, cwd, env, hide}: PostProgram): string {
  const word = (text: string): string => shellWord(hide?.(text) ?? text)
  const variables = entriesOf(env).map(([name, value = '']) => `${shellWord(name)}=${word(value)}`)
  const line = [...variables, ...[file, ...args].map(word)].join(' ').replace(/[^\P{Cc}\n\t]/gu, '?')
  return shownPath(cwd) === '' ? line : `(cd ${shellWord(shownPath(cwd))} && ${line})`
}

export function noticesOfSkipped(skipped: LastSteps['skipped']): Notice[] {
  return skipped.map(({program, reason}) => ({
    message:
      `"${program.title}"${program.since ? `, for version ${program.since},` : ''} was not run, since ${reason}. ` +
      `To run it yourself: ${commandLineOf(program)}`,
  }))
}

/** Runs the `postCommands`. */
export async function runPostCommands(
  programs: readonly PostProgram[],
  host: Runner,
  onStart: (title: string) => void,
): Promise<void> {
  for (const [index, program] of programs.entries()) {
    onStart(program.title)
    try {
      await runProgram(program, host)
    } catch (error) {
      if (!(error instanceof InputError || error instanceof InterruptedError)) throw error
      const rest = programs.slice(index).map((left) => `\n  ${commandLineOf(left)}`)
      error.message += `\nThe generated files are in place. To finish, run:${rest.join('')}`
      throw error
    }
  }
}
