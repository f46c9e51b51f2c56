import {InputError} from '../../common/errors'
import {WITHOUT_GIT_VARIABLES} from '../../programs/git'

export type AskGit = (args: readonly string[], call?: GitCall) => Promise<string | undefined>

export interface GitCall {
  cwd?: string
  env?: Record<string, string | undefined>
  input?: string
  /** With `latin1`, each character of the answer is one byte. */
  encoding?: 'latin1' | 'utf8'
}

/** No settings of the user's or the system's: none of their line ends, filters, attributes or hooks. */
export function withoutSettings(emptyDir: string): Record<string, string | undefined> {
  return {
    ...{HOME: emptyDir, XDG_CONFIG_HOME: emptyDir, GIT_CONFIG_NOSYSTEM: '1', GIT_ATTR_NOSYSTEM: '1'},
    ...{GIT_CONFIG_GLOBAL: undefined, GIT_CONFIG_COUNT: undefined, GIT_CONFIG_PARAMETERS: undefined},
    ...{GIT_ATTR_SOURCE: undefined, GIT_GLOB_PATHSPECS: undefined, GIT_ICASE_PATHSPECS: undefined},
    ...{GIT_LITERAL_PATHSPECS: '1', GIT_NO_REPLACE_OBJECTS: '1'},
  }
}

/** Runs git on what was fetched. Exit code 1 is its "no", and gives nothing. */
export async function askRepository(
  args: readonly string[],
  {cwd, env, input, encoding = 'utf8'}: GitCall,
): Promise<string | undefined> {
  const {execa} = await import('execa')
  const options = {
    cwd,
    env: {...WITHOUT_GIT_VARIABLES, ...env},
    input: input ?? '',
    encoding,
    maxBuffer: 2 ** 29 - 2 ** 8,
    reject: false,
  }
  const {failed, exitCode, stdout, stderr, shortMessage} = await execa('git', args, options)
  if (!failed) return stdout
  if (exitCode === 1 && stderr === '') return undefined
  throw new InputError(`git failed: ${stderr || shortMessage}`)
}
