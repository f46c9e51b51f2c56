import path from 'node:path'
import {InputError} from '../common/errors'

export class MissingProgramError extends InputError {
  constructor(file: string, lead = '') {
    super(`${lead}The program "${file}" was not found. Install it.`)
  }
}

interface Place {
  cwd?: string
  env?: Record<string, string | undefined>
}

/**
 * On Windows, whatever is no .exe is started by cmd.exe. That hides whether the program exists, and a batch file reads
 * its arguments as commands once a quote is among them. Elsewhere, starting the program tells all that there is to know.
 */
export async function checkStart(
  file: string,
  args: readonly string[],
  {cwd = '.', env}: Place,
): Promise<'fine' | 'missing' | 'unsafe'> {
  if (process.platform !== 'win32') return 'fine'
  const {default: which} = await import('which')
  const folders = Object.entries({...process.env, ...env}).findLast(([name]) => /^path$/i.test(name))?.[1] ?? ''
  const given = /[\\/]/.test(file) ? path.resolve(cwd, file) : file
  // A script with a #! line needs no extension.
  const found = await which(given, {
    nothrow: true,
    path: `${cwd};${folders}`,
    pathExt: `${process.env.PATHEXT ?? '.EXE;.CMD;.BAT;.COM'};`,
  })
  if (found === null) return 'missing'
  const words = args.join(' ')
  const isRisky = /[\r\n]/.test(words) || (words.includes('"') && /[&|<>^%]/.test(words))
  return isRisky && /\.(?:bat|cmd)$/i.test(found) ? 'unsafe' : 'fine'
}

export const UNSAFE_FOR_BATCH = 'a batch file cannot be given a line break, or a quote together with one of & | < > ^ %'
