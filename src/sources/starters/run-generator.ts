import fs from 'node:fs'
import path from 'node:path'
import {stripVTControlCharacters} from 'node:util'
import {packageJsonIn} from '../../codebase/surroundings'
import {isData} from '../../common/data'
import {InputError, InterruptedError} from '../../common/errors'
import {baseName, isInToolFolder, PACKAGE_FILE} from '../../common/paths'
import {isFolder, listFiles} from '../../disk/read-disk'
import {WITHOUT_GIT_VARIABLES} from '../../programs/git'
import {npmrcVariables} from '../../programs/npm'
import {runProgram} from '../../programs/run-program'
import type {FetchContext} from '../fetched'

export interface GeneratorCommand {
  name: string
  version: string
  args: string[]
  /** Where it is to leave the project, from the folder that it runs in. */
  folder: string
}

const SECOND = 1000
/** How long it may print nothing: after a question, and otherwise, as during an install. */
const PATIENCE = {asking: 15 * SECOND, working: 600 * SECOND}
const MOST_LINES_SHOWN = 40
const GIVE_ANSWERS = 'It has no terminal, so give it every answer as an argument.'

/** Returns the folder of the project. */
export async function runGenerator(command: GeneratorCommand, context: FetchContext): Promise<string> {
  const {host, makeScratch} = context.downloads
  const title = `${command.name}@${command.version}`
  const [home, cwd] = [makeScratch(), makeScratch()]
  const file = await installCommand(command, home, context)
  const env = {...npmrcVariables(context.codeDir, makeScratch), ...WITHOUT_GIT_VARIABLES, ...sameEverywhere(home, cwd)}
  const {output, problem} = await host.step(`run ${title}`, () =>
    host.shield((signal) => run(file, command.args, {cwd, env}, signal)),
  )
  const dir = path.join(cwd, command.folder)
  const isEmpty = !isFolder(dir) || listFiles(dir, isInToolFolder).length === 0
  const fault = problem ?? (isEmpty ? `left nothing in $codeDir. ${GIVE_ANSWERS}` : undefined)
  if (fault === undefined) return dir
  const shown = output.trimEnd().split('\n').slice(-MOST_LINES_SHOWN).join('\n')
  throw new InputError(`The generator ${title} ${fault}\n${shown}`.trimEnd())
}

/** `npm exec` would hand the arguments to a shell, so the package is installed and its program started directly. */
async function installCommand({name, version}: GeneratorCommand, home: string, context: FetchContext): Promise<string> {
  fs.writeFileSync(path.join(home, PACKAGE_FILE), '{}')
  const args = [
    'install',
    '--prefix',
    home,
    '--no-audit',
    '--no-fund',
    '--loglevel=error',
    '--no-update-notifier',
    '--prefer-online',
  ]
  const {host, makeScratch} = context.downloads
  const env = npmrcVariables(context.codeDir, makeScratch)
  await runProgram(
    {title: `fetch ${name}@${version}`, file: 'npm', args: [...args, `${name}@${version}`], cwd: home, env},
    host,
  )
  const {bin} = packageJsonIn(path.join(home, 'node_modules', name))
  const programs = typeof bin === 'string' ? {[baseName(name)]: bin} : isData(bin) ? bin : {}
  const [first] = Object.keys(programs)
  const chosen =
    new Set(Object.values(programs)).size === 1 ? first : Object.keys(programs).find((one) => one === baseName(name))
  if (chosen === undefined) {
    throw new InputError(`${name}@${version} is not a generator: it has no command that npx would run.`)
  }
  return path.join(home, 'node_modules/.bin', baseName(chosen))
}

/** Generators look at these to choose a package manager, and to prefer their defaults to a user's saved answers. */
function sameEverywhere(home: string, cwd: string): Record<string, string | undefined> {
  const pathName = Object.keys(process.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH'
  return {
    ...{CI: 'true', NO_COLOR: '1', PWD: cwd, INIT_CWD: cwd, npm_config_user_agent: undefined, npm_execpath: undefined},
    [pathName]: [path.join(home, 'node_modules/.bin'), process.env[pathName]].join(path.delimiter),
  }
}

async function run(
  file: string,
  args: readonly string[],
  place: {cwd: string; env: Record<string, string | undefined>},
  signal: AbortSignal,
): Promise<{output: string; problem?: string}> {
  const {execa} = await import('execa')
  // In a session of its own it cannot open the terminal, and what it starts can be ended with it.
  const detached = process.platform !== 'win32'
  const child = execa(file, args, {...place, stdin: 'ignore', all: true, buffer: false, reject: false, detached})
  let [output, hasWaited] = ['', false]
  let timer: NodeJS.Timeout | undefined
  const end = (): void => {
    try {
      if (child.pid) process.kill(detached ? -child.pid : child.pid, 'SIGKILL')
    } catch {
      // It has ended already.
    }
  }
  const hear = (chunk: unknown): void => {
    output = stripVTControlCharacters(output + String(chunk)).slice(-(2 ** 16))
    clearTimeout(timer)
    timer = setTimeout(() => ((hasWaited = true), end()), PATIENCE[mayAsk(output) ? 'asking' : 'working'])
  }
  hear('')
  child.all.on('data', hear)
  signal.addEventListener('abort', end)
  const {failed, exitCode, shortMessage} = await child
  clearTimeout(timer)
  if (signal.aborted) throw new InterruptedError()
  // At the end of its input a prompt may give up with exit code 0, and leave half a project.
  if (hasWaited || (mayAsk(output) && !/\n\s*$/.test(output))) {
    return {output, problem: `waits for input. ${GIVE_ANSWERS}`}
  }
  return {
    output,
    problem: failed ? (exitCode ? `failed with exit code ${exitCode}.` : `failed. ${shortMessage}`) : undefined,
  }
}

function mayAsk(output: string): boolean {
  return /\?(?: |$)|[:>›»]$|\(y\/n\)/i.test(output.trimEnd().split('\n').at(-1) ?? '')
}
