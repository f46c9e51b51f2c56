import os from 'node:os'
import path from 'node:path'
import {mapConcurrently} from '../../common/concurrently'
import {PACKAGE_FILE} from '../../common/paths'
import {checkStart, UNSAFE_FOR_BATCH} from '../../programs/check-start'
import {WITHOUT_GIT_VARIABLES} from '../../programs/git'
import {firstLineOf, type FormatReply, type FormatRequest, type Installation} from './formatter'

interface Commands {
  cwd: string
  /** Nothing for a file that is not this formatter's. */
  commandFor: (path: string) => string[] | undefined
}

const NOT_INSTALLED = 'it is not installed'
const LONGEST_RUN_MS = 60_000

// Under Plug'n'Play a package lies in a zip file, which only Node can look into.
const LAUNCH = `
const [manifest, packageName, bin, ...rest] = process.argv.slice(1)
const from = require('node:module').createRequire(manifest)
const own = from.resolve(packageName + '/package.json')
const {bin: bins} = from(own)
process.argv = [process.argv[0], require('node:path').resolve(own, '..', bins[bin] ?? bins), ...rest]
require(process.argv[1])`

/** The words that start an installed package's program. */
export function launcherOf({packageName, root, folder, nodeFlags}: Installation, bin: string): string[] {
  if (folder) return [path.join(folder.slice(0, -packageName.length), '.bin', bin)]
  return [process.execPath, ...nodeFlags, '--eval', LAUNCH, '--', path.join(root, PACKAGE_FILE), packageName, bin]
}

/** Runs a formatter's program, with no shell. `problem` is set if it failed. */
export async function runFormatter(
  [program = '', ...args]: readonly string[],
  {cwd, input = ''}: {cwd: string; input?: string},
): Promise<{stdout: string; stderr: string; problem?: string}> {
  const {execa} = await import('execa')
  const start = await checkStart(program, args, {cwd})
  if (start !== 'fine') return {stdout: '', stderr: '', problem: start === 'missing' ? NOT_INSTALLED : UNSAFE_FOR_BATCH}
  const options = {cwd, input, env: WITHOUT_GIT_VARIABLES, timeout: LONGEST_RUN_MS}
  const result = await execa(program, args, {...options, reject: false, stripFinalNewline: false})
  const {failed, code, stdout = '', stderr = '', shortMessage = ''} = result
  const problem = code === 'ENOENT' ? NOT_INSTALLED : firstLineOf(stderr || shortMessage)
  return {stdout, stderr, problem: failed ? problem : undefined}
}

/** Runs one command for each text, from standard input to standard output. */
export function runCommands(requests: readonly FormatRequest[], {cwd, commandFor}: Commands): Promise<FormatReply[]> {
  return mapConcurrently(requests, os.availableParallelism(), async ({path: file, text}) => {
    const command = commandFor(file)
    if (!command) return undefined
    const {stdout, problem} = await runFormatter(command, {cwd, input: text})
    return problem === undefined ? {text: stdout} : {problem}
  })
}
