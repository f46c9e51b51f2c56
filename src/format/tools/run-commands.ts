import os from 'node:os'
import {WITHOUT_GIT_VARIABLES} from '../../programs/git'
import {firstLineOf, type FormatReply, type FormatRequest} from './formatter'

interface Commands {
  cwd: string
  /** Nothing for a file that is not this formatter's. */
  commandFor: (path: string) => string[] | undefined
  isSkipped?: (output: {stderr: string}) => boolean
}

const LONGEST_RUN_MS = 60_000

/** Runs one command for each text, from standard input to standard output and with no shell. */
export async function runCommands(
  requests: readonly FormatRequest[],
  {cwd, commandFor, isSkipped}: Commands,
): Promise<FormatReply[]> {
  const run = async ({path, text}: FormatRequest): Promise<FormatReply> => {
    const [program, ...args] = commandFor(path) ?? []
    if (program === undefined) return undefined
    const {execa} = await import('execa')
    const options = {cwd, input: text, env: WITHOUT_GIT_VARIABLES, timeout: LONGEST_RUN_MS}
    const {
      failed,
      code,
      stdout,
      stderr = '',
      shortMessage = '',
    } = await execa(program, args, {...options, reject: false, stripFinalNewline: false})
    if (isSkipped?.({stderr})) return undefined
    if (!failed) return {text: stdout}
    return {problem: code === 'ENOENT' ? 'it is not installed' : firstLineOf(stderr || shortMessage)}
  }
  const replies: FormatReply[] = []
  const waiting = requests.entries()
  const work = async (): Promise<void> => {
    for (const [index, request] of waiting) replies[index] = await run(request)
  }
  await Promise.all(Array.from({length: os.availableParallelism()}, work))
  return replies
}
