import {setTimeout} from 'node:timers/promises'
import {InputError, InterruptedError} from '../common/errors'
import {checkStart, MissingProgramError, UNSAFE_FOR_BATCH} from './check-start'
import {WITHOUT_GIT_VARIABLES} from './git'
import type {Runner} from './runner'

export interface Program {
  title: string
  file: string
  args: readonly string[]
  cwd?: string
  env?: Record<string, string | undefined>
  isInteractive?: boolean
  /** Takes the secrets out of a text about it. Absent if it is given none. */
  hide?: (text: string) => string
}

const MOST_LINES_SHOWN = 40
const SIGNAL_DELAY = 20

/** Runs a program, never through a shell, and returns its standard output. A failure gives the title and the output. */
export async function runProgram(
  {title, file, args, cwd, env, isInteractive, hide}: Program,
  host: Runner,
): Promise<string> {
  const {execa} = await import('execa')
  const start = await checkStart(file, args, {cwd, env})
  const missing = (): Error => new MissingProgramError(hide?.(file) ?? file, `"${title}" failed. `)
  if (start === 'missing') throw missing()
  if (start === 'unsafe') {
    throw new InputError(`"${title}" was not run: ${UNSAFE_FOR_BATCH}. Change the answer that has it.`)
  }
  const terminal = isInteractive ? host.terminal : undefined
  const run = (): Promise<string> =>
    host.shield(async (cancelSignal) => {
      const stdio = terminal ? (['inherit', terminal, 'inherit'] as const) : (['ignore', 'pipe', 'pipe'] as const)
      const result = await execa(file, args, {
        cwd,
        env: {...WITHOUT_GIT_VARIABLES, ...env},
        stdio,
        cancelSignal,
        all: true,
        reject: false,
      })
      // Ctrl-C goes to the program too, whose end may be heard of first. Unshielded, ns would then die on the spot.
      if (result.failed && !cancelSignal.aborted) await setTimeout(SIGNAL_DELAY)
      if (cancelSignal.aborted) throw new InterruptedError()
      if (!result.failed) return result.stdout ?? ''
      if (result.code === 'ENOENT') throw missing()
      const output = (result.all ?? '').split('\n').slice(-MOST_LINES_SHOWN).join('\n')
      // The short message has the command line, quoted in a way that `hide` would not know.
      const cause = hide ? `It ended with ${result.signal ?? `exit code ${result.exitCode}`}.` : result.shortMessage
      const message = `"${title}" failed. ${cause}\n${output}`.trimEnd()
      throw new InputError(hide?.(message) ?? message)
    })
  return terminal ? run() : host.step(title, run)
}
