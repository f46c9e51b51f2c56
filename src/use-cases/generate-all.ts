import fs from 'node:fs'
import path from 'node:path'
import {toLf} from '../common/encoding'
import {InputError, messageOf} from '../common/errors'
import {relativeWithin, resolvePath, shownPath} from '../disk/native-paths'
import type {Host} from '../pipeline/host'
import {withDownloads} from '../sources/downloads'
import {generate, type RunOptions} from './generate'
import {onEach, type Outcome, type Show} from './outcome'

/** Generates each code base, with one fetch of each source for all of them, and writes the summary. */
export async function generateAll(
  codeDirs: readonly string[],
  options: RunOptions,
  host: Host,
  show?: Show,
): Promise<Outcome[]> {
  const file = options.summary === undefined ? undefined : resolvePath(options.summary)
  // Once the code bases are written, it is too late to refuse.
  if (file !== undefined) writing(file, () => checkWritable(file, codeDirs))
  const outcomes = await withDownloads(host, (downloads) =>
    onEach(codeDirs, (dir) => generate(dir, options, host, downloads), show),
  )
  if (file === undefined) return outcomes
  const {summarise} = await import('./summary/summarise')
  writing(file, () => {
    fs.mkdirSync(path.dirname(file), {recursive: true})
    fs.writeFileSync(file, summarise(outcomes, {isDryRun: options.dryRun || options.diff}))
  })
  return outcomes
}

function checkWritable(file: string, codeDirs: readonly string[]): void {
  let present = file
  while (!fs.existsSync(present)) present = path.dirname(present)
  const isFolder = fs.statSync(present).isDirectory()
  if (isFolder === (present === file)) {
    throw new Error(`${shownPath(present) || '.'} is a ${isFolder ? 'folder' : 'file'}`)
  }
  fs.accessSync(present, fs.constants.W_OK)
  // No backup would have it.
  const isProjects = present === file && codeDirs.some((dir) => relativeWithin(dir, file) !== undefined)
  if (isProjects && !/^(?:# Template upgrade\n|\s*$)/.test(toLf(fs.readFileSync(file, 'utf8')))) {
    throw new Error('this is a file of the code base, and would be overwritten')
  }
}

function writing(file: string, work: () => void): void {
  try {
    work()
  } catch (error) {
    throw new InputError(`Cannot write the summary: ${messageOf(error)}. Give --summary another file.`, {
      file: shownPath(file),
    })
  }
}
