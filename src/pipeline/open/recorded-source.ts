import fs from 'node:fs'
import {statePath} from '../../apply/state-dir'
import {InputError} from '../../common/errors'
import type {FetchedTemplate} from '../../sources/fetch-template'
import {findTemplate, type TemplateSource} from '../../sources/find-template'
import {isPlain} from '../../template/plain-starter'
import {lockOf} from './baseline'
import {type OpenCodeBase, readableTemplateOf} from './open-code-base'

// A local path is of no use on another machine, so it is kept out of the lock.
const LOCAL_SOURCE = 'source'

export function recordedSourceOf(codeBase: OpenCodeBase): TemplateSource {
  const recorded = lockOf(codeBase).template.source
  const source = recorded ?? localSourceOf(codeBase.dir)
  if (source === undefined) {
    throw new InputError(
      'No source of the template is recorded: it came from a local path, or before ns. Give it with -t to ns generate.',
    )
  }
  const installed = readableTemplateOf(codeBase)
  const wasPlain = installed !== undefined && !installed.layering && isPlain(installed)
  return {...findTemplate(source, {mayBeLocal: recorded === undefined}), wasPlain}
}

export function localSourceOf(codeDir: string): string | undefined {
  const file = statePath(codeDir, LOCAL_SOURCE)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}

export function rememberLocalSource(codeDir: string, {own: {localSource}}: FetchedTemplate): void {
  if (localSource === localSourceOf(codeDir)) return
  const file = statePath(codeDir, LOCAL_SOURCE)
  try {
    fs.rmSync(file, {force: true})
    if (localSource !== undefined) fs.writeFileSync(file, localSource)
  } catch {
    // The run has succeeded. Without this note, the next upgrade needs -t.
  }
}
