import {setTimeout} from 'node:timers/promises'
import {InputError, InterruptedError} from '../common/errors'
import {WITHOUT_GIT_VARIABLES} from './git'
import type {Runner} from './runner'

export interface Program {
  title: string
  file: string
  args: readonly string[]
  cwd?: string
  env?: Record<string, string | undefined>
  isInteractive?: boolean
}

const MOST_LINES_SHOWN = 40
const SIGNAL_DELAY = 20

/** Runs a program, never through a shell, and returns its standard output. A failure gives the title and the output. */
export async function runProgram({title, file, args, cwd, env, isInteractive}: Program, host: Runner): Promise<string> {
  const {execa} = await import('execa')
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
      const output = (result.all ?? '').split('\n').slice(-MOST_LINES_SHOWN).join('\n')
      const cause = result.code === 'ENOENT' ? `The program "${file}" was not found. Install it.` : result.shortMessage
      throw new InputError(`"${title}" failed. ${cause}\n${output}`.trimEnd())
    })
  return terminal ? run() : host.step(title, run)
}
