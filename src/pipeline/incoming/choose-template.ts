import fs from 'node:fs'
import {statePath} from '../../apply/state-dir'
import {notACodeBase} from '../../codebase/load-code-base'
import {InputError} from '../../common/errors'
import {type FetchedTemplate, fetchTemplate} from '../../sources/fetch-template'
import {findTemplate} from '../../sources/find-template'
import type {OpenCodeBase} from '../open-code-base'
import type {GenerateOptions} from '../options'
import type {Workspace} from '../workspace'

// A local path is of no use on another machine, so it is kept out of the lock.
const LOCAL_SOURCE = 'source'

/** The template that `-t` or `--upgrade` brings, if either is given. */
export async function fetchIncoming(
  codeBase: OpenCodeBase,
  options: GenerateOptions,
  workspace: Workspace,
): Promise<FetchedTemplate | undefined> {
  if (!codeBase.settings && options.template === undefined) throw notACodeBase(codeBase.dir)
  if (options.template !== undefined) return fetchTemplate(findTemplate(options.template), workspace)
  if (!options.upgrade) return undefined
  const recorded = codeBase.locks[0]?.source
  const source = recorded ?? localSourceOf(codeBase.dir)
  if (source === undefined) {
    throw new InputError('The lock records no source for the template: it came from a local path. Give it with -t.')
  }
  return fetchTemplate(findTemplate(source, {mayBeLocal: recorded === undefined}), workspace)
}

function localSourceOf(codeDir: string): string | undefined {
  const file = statePath(codeDir, LOCAL_SOURCE)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}

export function rememberLocalSource(codeDir: string, {localSource}: FetchedTemplate): void {
  if (localSource === localSourceOf(codeDir)) return
  const file = statePath(codeDir, LOCAL_SOURCE)
  try {
    fs.rmSync(file, {force: true})
    if (localSource !== undefined) fs.writeFileSync(file, localSource)
  } catch {
    // The run has succeeded. Without this note, the next upgrade needs -t.
  }
}
